/**
 * Collects the coercion table, in the extended runtime. Every instantiation may add coercions that mention its keys,
 * so there the table would grow without end. The program's own nodes keep their words. The others that can still be
 * reached are copied to just after those, and the words in objects and on the root stack are brought up to date.
 */
import { nodeOf, nodePart, nodeSize, partCount } from "./coercion";
import { endOfCopy, keepAlive } from "./collector";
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
  NODE_DETAIL,
  NODE_FORM,
  NODE_LINK,
  NODE_PARTS,
  NODE_TEST,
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

/** Whether any node has had a closure that is on the heap. */
let hasGuards = false;
/** Set in the form of a node whose guards have been kept alive. */
const MARKED: u32 = 0x100;
/** The marked nodes whose parts have not been looked at, chained by their links. */
let marked: u32 = 0;

export function noteGuard(closure: usize): u32 {
  hasGuards = true;
  return <u32>closure;
}

function isAdded(c: u32): bool {
  return c % 4 === 0 && c >= load<u32>(CONTROL_OWN_COERCIONS_END);
}

function mark(c: u32): void {
  if (!isAdded(c) || load<u32>(nodeOf(c), NODE_FORM) & MARKED) return;
  store<u32>(nodeOf(c), load<u32>(nodeOf(c), NODE_FORM) | MARKED, NODE_FORM);
  store<u32>(nodeOf(c), marked, NODE_LINK);
  marked = c;
}

function holdsCoercion(root: usize): bool {
  return load<u64>(root) >> 32 === tagged(KIND_COERCION, 0) >> 32;
}

/** Where an object keeps its coercion, or 0. */
function coercionIn(object: usize): usize {
  const form = load<u32>(load<usize>(object), SHAPE_FORM);
  if (form === FORM_PROXY || form === FORM_GENERALISED) return object + PROXY_COERCION;
  return form === FORM_PATH ? object + PATH_COERCION : 0;
}

/** Copies the closures of the coercions that can be reached, which may reach more coercions in their turn. */
export function traceGuards(copy: usize): void {
  if (!hasGuards) return;
  for (let root = rootBase; root < rootTop; root += WORD_SIZE) if (holdsCoercion(root)) mark(load<u32>(root));
  for (let object = copy; marked !== 0 || object < endOfCopy(); ) {
    if (marked === 0) {
      if (coercionIn(object) !== 0) mark(load<u32>(coercionIn(object)));
      object += objectSize(object, load<usize>(object));
      continue;
    }
    const node = nodeOf(marked);
    marked = load<u32>(node, NODE_LINK);
    for (let i: u32 = 0; i < partCount(node); i++) mark(nodePart(node, i));
    if (load<u32>(node, NODE_FORM) >= MARKED + NODE_TEST) keepAlive(node + NODE_DETAIL);
  }
}

function forward(slot: usize): void {
  const c = load<u32>(slot);
  if (!isAdded(c)) return;
  const node = nodeOf(c);
  if (load<u32>(node, NODE_FORM) !== MOVED) {
    memory.copy(table + end, node, nodeSize(node));
    store<u32>(table + end, load<u32>(node, NODE_FORM) & ~MARKED, NODE_FORM);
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
  table = free;
  end = load<u32>(CONTROL_OWN_COERCIONS_END);
  reach(<u64>table + endOfNodes() + WORD_SIZE);
  memory.copy(table, load<usize>(CONTROL_COERCIONS), end);
  for (let root = rootBase; root < rootTop; root += WORD_SIZE) if (holdsCoercion(root)) forward(root);
  const hasOthers = endOfNodes() > load<u32>(CONTROL_OWN_COERCIONS_END);
  for (let object = copy; hasOthers && object < free; object += objectSize(object, load<usize>(object))) {
    if (coercionIn(object) !== 0) forward(coercionIn(object));
  }
  for (let c = load<u32>(CONTROL_OWN_COERCIONS_END); c < end; c += nodeSize(table + c)) {
    for (let i: u32 = 0; i < partCount(table + c); i++) forward(table + c + NODE_PARTS + 4 * i);
  }
  store<usize>(table, TABLE_SHAPE);
  store<u32>(table, (end - FIRST_NODE) / 4, VECTOR_LENGTH);
  store<usize>(CONTROL_COERCIONS, table - slide);
  store<u32>(CONTROL_COERCIONS_END, end);
  forgetIndex(end - load<u32>(CONTROL_OWN_COERCIONS_END));
  return table + objectSize(table, TABLE_SHAPE);
}

/**
 * The room that compositions need after a collection. The table is full, so the first of them copies it to one of twice
 * the size, and the others fill that. With less, they would do little but start collections.
 */
export function roomToRegrow(): u64 {
  return 3 * <u64>(endOfNodes() - load<u32>(CONTROL_OWN_COERCIONS_END));
}
