/**
 * Collects the coercion table, in the extended runtime. Every instantiation may add coercions that mention its keys,
 * so there the table would grow without end. The program's own nodes keep their words. The others that can still be
 * reached are copied to just after those, and the words in objects and on the root stack are brought up to date.
 */
import { nodeSize, partCount } from "./coercion";
import { tagged } from "./dyn";
import { popRoot, pushRoot, reach, rootBase, rootTop } from "./heap";
import { endOfNodes, FIRST_NODE, forgetIndex } from "./intern";
import {
  CONTROL_COERCIONS,
  CONTROL_COERCIONS_END,
  CONTROL_OWN_COERCIONS_END,
  FORM_GENERALISED,
  FORM_PATH,
  FORM_PROXY,
  KIND_COERCION,
  NODE_FORM,
  NODE_LINK,
  NODE_PARTS,
  PATH_COERCION,
  PROXY_COERCION,
  SHAPE_FORM,
  VECTOR_LENGTH,
  WORD_SIZE,
} from "./layout";
import { forgetMemo } from "./memo";
import { objectSize, TABLE_SHAPE } from "./objects";

/** The form of a node that has been copied. Its link is then its new word. */
const MOVED: u32 = 0;

let table: usize = 0;
let end: u32 = 0;

/** A coercion that is needed after a possible collection waits on the root stack. */
export function saveCoercion(c: u32): void {
  pushRoot(tagged(KIND_COERCION, c));
}

export function restoreCoercion(): u32 {
  return <u32>popRoot();
}

function forward(slot: usize): void {
  const c = load<u32>(slot);
  if (c % 4 !== 0 || c < load<u32>(CONTROL_OWN_COERCIONS_END)) return;
  const node = load<usize>(CONTROL_COERCIONS) + c;
  if (load<u32>(node, NODE_FORM) !== MOVED) {
    memory.copy(table + end, node, nodeSize(node));
    store<u32>(node, MOVED, NODE_FORM);
    store<u32>(node, end, NODE_LINK);
    end += nodeSize(node);
  }
  store<u32>(slot, load<u32>(node, NODE_LINK));
}

/**
 * Adds the new table to the collector's copy, and gives the copy's new end.
 * @param slide how far above its final place the copy is
 */
export function reclaimCoercions(copy: usize, free: usize, slide: usize): usize {
  forgetMemo();
  forgetIndex();
  table = free;
  end = load<u32>(CONTROL_OWN_COERCIONS_END);
  reach(<u64>table + endOfNodes() + WORD_SIZE);
  memory.copy(table, load<usize>(CONTROL_COERCIONS), end);
  for (let root = rootBase; root < rootTop; root += WORD_SIZE) {
    if (load<u64>(root) >> 32 === tagged(KIND_COERCION, 0) >> 32) forward(root);
  }
  const hasOthers = endOfNodes() > load<u32>(CONTROL_OWN_COERCIONS_END);
  for (let object = copy; hasOthers && object < free; object += objectSize(object, load<usize>(object))) {
    const form = load<u32>(load<usize>(object), SHAPE_FORM);
    if (form === FORM_PROXY || form === FORM_GENERALISED) forward(object + PROXY_COERCION);
    else if (form === FORM_PATH) forward(object + PATH_COERCION);
  }
  for (let c = load<u32>(CONTROL_OWN_COERCIONS_END); c < end; c += nodeSize(table + c)) {
    for (let i: u32 = 0; i < partCount(table + c); i++) forward(table + c + NODE_PARTS + 4 * i);
  }
  store<usize>(table, TABLE_SHAPE);
  store<u32>(table, (end - FIRST_NODE) / 4, VECTOR_LENGTH);
  store<usize>(CONTROL_COERCIONS, table - slide);
  store<u32>(CONTROL_COERCIONS_END, end);
  return table + objectSize(table, TABLE_SHAPE);
}
