/**
 * Collects the coercion table. Every instantiation may add coercions that mention its keys, so the table would grow
 * without end. The program's own nodes keep their words. The others that can still be reached are copied to just after
 * those, and the words in objects and on the root stack are brought up to date.
 *
 * This is part of the collector, and stores into objects directly.
 */
import {
  isImmediate,
  nodeForm,
  nodeLink,
  nodeOf,
  nodePartAddress,
  nodePartCount,
  nodeSize,
} from "../../coercions/coercion";
import { endOfNodes, endOfOwnNodes, FIRST_NODE, forgetIndex } from "../../coercions/intern";
import { forgetMemo } from "../../coercions/memo";
import { addToCopy, copiedObjectAfter, copyEnd, copyStart, roomInCopy } from "../../collector/copy";
import {
  CONTROL_COERCIONS,
  CONTROL_COERCIONS_END,
  FORM_GENERALISED,
  FORM_PATH,
  FORM_PROXY,
  HALF_WORD_SIZE,
  KIND_COERCION,
  NODE_FORM,
  NODE_LINK,
  PATH_COERCION,
  PROXY_COERCION,
  VECTOR_LENGTH,
  WORD_SIZE,
} from "../../layout";
import { rootBase, rootTop } from "../../memory/roots";
import { tagOfDyn } from "../../values/dyn";
import { headerOf } from "../../values/objects";
import { formOfShape, TABLE_SHAPE } from "../../values/shapes";

/** The form of a node that has been copied. Its link is then its new word. */
const NODE_MOVED: u32 = 0;
/** May be set in the form of a node during a collection. The node's copy does not have it. */
export const NODE_MARKED: u32 = 0x100;

// The new table, and the end of the nodes that it has so far.
let table: usize = 0;
let end: u32 = 0;

/** Whether a coercion is a node that is not one of the program's own. */
export function isAdded(c: u32): bool {
  return !isImmediate(c) && c >= endOfOwnNodes();
}

export function holdsCoercion(root: usize): bool {
  return tagOfDyn(load<u64>(root)) === KIND_COERCION;
}

/** Where an object keeps its coercion, or null. */
export function coercionSlotOf(object: usize): usize {
  const form = formOfShape(headerOf(object));
  if (form === FORM_PROXY || form === FORM_GENERALISED) return object + PROXY_COERCION;
  return form === FORM_PATH ? object + PATH_COERCION : 0;
}

function forwardCoercion(slot: usize): void {
  const c = load<u32>(slot);
  if (!isAdded(c)) return;
  const node = nodeOf(c);
  if (nodeForm(node) !== NODE_MOVED) {
    memory.copy(table + end, node, nodeSize(node));
    store<u32>(table + end, nodeForm(node) & ~NODE_MARKED, NODE_FORM);
    store<u32>(node, NODE_MOVED, NODE_FORM);
    store<u32>(node, end, NODE_LINK);
    end += nodeSize(node);
  }
  store<u32>(slot, nodeLink(node));
}

function copyAddedNodes(): void {
  for (let root = rootBase; root < rootTop; root += WORD_SIZE) {
    if (holdsCoercion(root)) forwardCoercion(root);
  }
  for (let object = copyStart; object < copyEnd; object = copiedObjectAfter(object)) {
    const slot = coercionSlotOf(object);
    if (slot !== 0) forwardCoercion(slot);
  }
  for (let node = table + endOfOwnNodes(); node < table + end; node += nodeSize(node)) {
    for (let i: u32 = 0; i < nodePartCount(node); i++) forwardCoercion(nodePartAddress(node, i));
  }
}

/** Adds the new table to the collector's copy. */
export function reclaimCoercions(): void {
  forgetMemo();
  // One word more leaves room to round the size up.
  table = roomInCopy(endOfNodes() + WORD_SIZE);
  end = endOfOwnNodes();
  memory.copy(table, load<usize>(CONTROL_COERCIONS), end);
  if (endOfNodes() > end) copyAddedNodes();
  store<usize>(table, TABLE_SHAPE);
  store<u32>(table, (end - FIRST_NODE) / HALF_WORD_SIZE, VECTOR_LENGTH);
  store<usize>(CONTROL_COERCIONS, addToCopy(table));
  store<u32>(CONTROL_COERCIONS_END, end);
  forgetIndex();
}

/**
 * The room that compositions need after a collection. The table is full, so the first of them copies it to one of twice
 * the size, and the others fill that. With less, they would do little but start collections.
 */
export function roomToRegrow(): u64 {
  return 3 * <u64>(endOfNodes() - endOfOwnNodes());
}
