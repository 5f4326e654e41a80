/**
 * The coercion table holds each coercion once, so two coercions are equal exactly when their words are, and a loop
 * that keeps composing soon meets only coercions that it has seen. The compiler lays out the program's own
 * coercions; this file adds nodes to them, and finds nodes by content through an index chained by their links.
 */
import {
  immediateInjection,
  immediateProjection,
  isImmediate,
  nodeOf,
  nodePart,
  nodeSize,
  partCount,
} from "./coercion";
import {
  CONTROL_COERCIONS,
  CONTROL_COERCIONS_END,
  CONTROL_INTERNED,
  CONTROL_OWN_COERCIONS_END,
  KIND_MASK,
  KIND_POINTER,
  NODE_DETAIL,
  NODE_FORM,
  NODE_GROUND,
  NODE_INJECT,
  NODE_LABEL,
  NODE_LINK,
  NODE_PROJECT,
  VECTOR_ELEMENTS,
} from "./layout";
import { mix, newTable, slotOf, TABLES, tableLength } from "./table";

const INDEX = TABLES;
export const FIRST_NODE: u32 = VECTOR_ELEMENTS;

/** The nodes from here on are not in the index yet. */
let unindexed: u32 = FIRST_NODE;

/** Of the extended runtime's table, only this many bytes at the end are searched for a cycle. */
const RECENT: u32 = 1024;
let recent: u32 = FIRST_NODE;

/**
 * Nodes that survive a collection in more bytes than this are left out of the index. Only checks that cannot merge
 * pile up so, and those are never made again.
 */
const MOST_INDEXED_SURVIVORS: u32 = 1 << 18;
/** The bytes left out, which come just after the program's own nodes. */
let skipped: u32 = 0;

/** @param survivors the bytes of added nodes that a collection has kept */
export function forgetIndex(survivors: u32): void {
  store<usize>(INDEX, 0);
  skipped = survivors > MOST_INDEXED_SURVIVORS ? survivors : 0;
  unindexed = FIRST_NODE;
  recent = skipped > 0 ? endOfNodes() : FIRST_NODE;
}

/**
 * Where the search for a cycle starts. With seals the table is long, and a cycle that is stored twice is soon
 * collected. A steady loop still finds its own, since those are the last that were made.
 */
export function firstCandidate(): u32 {
  while (EXTENDED && recent + RECENT < endOfNodes()) recent += nodeSize(nodeOf(recent));
  return EXTENDED ? recent : FIRST_NODE;
}

export function endOfNodes(): u32 {
  return load<u32>(CONTROL_COERCIONS_END);
}

/** Whether two nodes agree in all but their parts. */
export function sameHead(a: usize, b: usize): bool {
  return (
    load<u64>(a, NODE_FORM) === load<u64>(b, NODE_FORM) &&
    load<u32>(a, NODE_LABEL) === load<u32>(b, NODE_LABEL) &&
    load<u32>(a, NODE_DETAIL) === load<u32>(b, NODE_DETAIL)
  );
}

function sameNode(a: usize, b: usize): bool {
  let same = sameHead(a, b);
  for (let i: u32 = 0; same && i < partCount(a); i++) same = nodePart(a, i) === nodePart(b, i);
  return same;
}

function bucketOf(node: usize): usize {
  let hash = mix(load<u32>(node, NODE_GROUND), load<u32>(node, NODE_LABEL) << 8);
  if (EXTENDED) hash = mix(hash, load<u32>(node, NODE_DETAIL));
  for (let i: u32 = 0; i < partCount(node); i++) hash = mix(hash, nodePart(node, i));
  const index = load<usize>(INDEX);
  return slotOf(index, hash & (tableLength(index) - 1));
}

function updateIndex(): void {
  const wanted = (EXTENDED ? endOfNodes() - skipped : endOfNodes()) / 32 + 16;
  if (tableLength(load<usize>(INDEX)) < wanted) {
    store<usize>(INDEX, newTable(1 << (33 - clz(wanted))));
    unindexed = FIRST_NODE;
  }
  for (; unindexed < endOfNodes(); unindexed += nodeSize(nodeOf(unindexed))) {
    if (EXTENDED && unindexed === load<u32>(CONTROL_OWN_COERCIONS_END)) unindexed += skipped;
    if (EXTENDED && unindexed === endOfNodes()) return;
    const bucket = bucketOf(nodeOf(unindexed));
    store<u32>(nodeOf(unindexed), load<u32>(bucket), NODE_LINK);
    store<u32>(bucket, unindexed);
  }
}

/** Adds a copy of a draft to the table. Its parts may still change until the next `intern`. */
export function append(draft: usize): u32 {
  const word = endOfNodes();
  const size = nodeSize(draft);
  const old = load<usize>(CONTROL_COERCIONS);
  if (word + size > FIRST_NODE + 4 * tableLength(old)) {
    const table = newTable((word + size) / 2);
    memory.copy(table + FIRST_NODE, old + FIRST_NODE, word - FIRST_NODE);
    store<usize>(CONTROL_COERCIONS, table);
  }
  memory.copy(nodeOf(word), draft, size);
  store<u32>(CONTROL_COERCIONS_END, word + size);
  store<u32>(CONTROL_INTERNED, load<u32>(CONTROL_INTERNED) + 1);
  return word;
}

/** The word for a draft whose parts are all finished. */
export function intern(draft: usize): u32 {
  const form = load<u32>(draft, NODE_FORM);
  const ground = load<u32>(draft, NODE_GROUND);
  if ((ground & KIND_MASK) < <u32>KIND_POINTER) {
    if (form === NODE_INJECT) return immediateInjection(ground);
    const rest = nodePart(draft, 0);
    if (form === NODE_PROJECT && (rest === 0 || isImmediate(rest))) {
      return immediateProjection(ground, load<u32>(draft, NODE_LABEL), rest);
    }
  }
  updateIndex();
  for (let c = load<u32>(bucketOf(draft)); c !== 0; c = load<u32>(nodeOf(c), NODE_LINK)) {
    if (sameNode(nodeOf(c), draft)) return c;
  }
  return append(draft);
}
