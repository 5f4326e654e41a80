/**
 * The coercion table holds each coercion once, so two coercions are equal exactly when their words are, and a loop
 * that keeps composing soon meets only coercions that it has seen. The compiler lays out the program's own
 * coercions; this file adds nodes to them, and finds nodes by content through an index chained by their links.
 *
 *   table   [ shape | length | the program's own nodes … | added nodes … | room … ]
 */
import { COERCIONS_MOVE } from "../build";
import {
  COERCION_LABEL_SHIFT,
  CONTROL_COERCIONS,
  CONTROL_COERCIONS_END,
  CONTROL_INTERNED,
  CONTROL_OWN_COERCIONS_END,
  HALF_WORD_SIZE,
  NODE_FORM,
  NODE_INJECT,
  NODE_PROJECT,
  VECTOR_ELEMENTS,
} from "../layout";
import { isPointer, kindOfGround } from "../memory/kinds";
import { setBits32, writeNode } from "../memory/store";
import { storedLength } from "../values/objects";
import { longerTable, mix, newTable, powerOfTwoAbove, slotOf, slotOffset } from "../values/table";
import {
  immediateInjection,
  immediateProjection,
  isNode,
  nodeDetail,
  nodeForm,
  nodeGround,
  nodeLabel,
  nodeLink,
  nodeOf,
  nodePart,
  nodePartCount,
  nodeSize,
  setNodeLink,
} from "./coercion";

/** A root: the table of buckets. Each holds the word of its first node. */
export const INDEX_ROOT = memory.data(HALF_WORD_SIZE, HALF_WORD_SIZE);
export const FIRST_NODE: u32 = VECTOR_ELEMENTS;
/** Most nodes have one or two parts, and so about this many bytes. */
const BYTES_PER_NODE: u32 = 32;
const LEAST_BUCKETS: u32 = 16;

/** The nodes from here on are not in the index yet. */
let unindexed: u32 = FIRST_NODE;

// The next four are for a table that is collected, which is one that may grow long.

/** Only this many bytes at the end are searched for a cycle. */
const RECENT_BYTES: u32 = 1024;
let firstRecent: u32 = FIRST_NODE;
/**
 * Nodes that survive a collection in more bytes than this are left out of the index. Only checks that cannot merge
 * pile up so, and those are never made again.
 */
const MOST_INDEXED_SURVIVORS: u32 = 1 << 18;
/** The bytes left out, which come just after the program's own nodes. */
let skipped: u32 = 0;

export function endOfNodes(): u32 {
  return load<u32>(CONTROL_COERCIONS_END);
}

/** Known only where the table is collected. */
export function endOfOwnNodes(): u32 {
  return load<u32>(CONTROL_OWN_COERCIONS_END);
}

export function nodeAfter(c: u32): u32 {
  return c + nodeSize(nodeOf(c));
}

/** After the table has been collected. */
export function forgetIndex(): void {
  const survivors = endOfNodes() - endOfOwnNodes();
  store<usize>(INDEX_ROOT, 0);
  skipped = survivors > MOST_INDEXED_SURVIVORS ? survivors : 0;
  unindexed = FIRST_NODE;
  firstRecent = skipped > 0 ? endOfNodes() : FIRST_NODE;
}

/**
 * Where the search for a cycle starts. Where the table is collected, a cycle that is stored twice soon goes.
 * A steady loop still finds its own, since those are the last that were made.
 */
export function firstCandidate(): u32 {
  if (!COERCIONS_MOVE) return FIRST_NODE;
  while (firstRecent + RECENT_BYTES < endOfNodes()) firstRecent = nodeAfter(firstRecent);
  return firstRecent;
}

/** Whether two nodes agree in all but their parts. One load takes in the form and the ground. */
export function sameHead(a: usize, b: usize): bool {
  return (
    load<u64>(a, NODE_FORM) === load<u64>(b, NODE_FORM) &&
    nodeLabel(a) === nodeLabel(b) &&
    nodeDetail(a) === nodeDetail(b)
  );
}

function sameNode(a: usize, b: usize): bool {
  let same = sameHead(a, b);
  for (let i: u32 = 0; same && i < nodePartCount(a); i++) same = nodePart(a, i) === nodePart(b, i);
  return same;
}

function bucketOf(node: usize): usize {
  let hash = mix(nodeGround(node), nodeLabel(node) << COERCION_LABEL_SHIFT);
  // Only a long table has many nodes that differ in their details alone.
  if (COERCIONS_MOVE) hash = mix(hash, nodeDetail(node));
  for (let i: u32 = 0; i < nodePartCount(node); i++) hash = mix(hash, nodePart(node, i));
  const index = load<usize>(INDEX_ROOT);
  return slotOf(index, hash & (storedLength(index) - 1));
}

function updateIndex(): void {
  const indexedBytes = COERCIONS_MOVE ? endOfNodes() - skipped : endOfNodes();
  const wanted = indexedBytes / BYTES_PER_NODE + LEAST_BUCKETS;
  if (storedLength(load<usize>(INDEX_ROOT)) < wanted) {
    store<usize>(INDEX_ROOT, newTable(2 * powerOfTwoAbove(wanted)));
    unindexed = FIRST_NODE;
  }
  for (; unindexed < endOfNodes(); unindexed = nodeAfter(unindexed)) {
    if (COERCIONS_MOVE && unindexed === endOfOwnNodes()) {
      unindexed += skipped;
      if (unindexed === endOfNodes()) return;
    }
    const bucket = bucketOf(nodeOf(unindexed));
    setNodeLink(nodeOf(unindexed), load<u32>(bucket));
    setBits32(bucket, unindexed);
  }
}

/** Adds a copy of a draft to the table. Its parts may still change until the next `intern`. */
export function append(draft: usize): u32 {
  const word = endOfNodes();
  const size = nodeSize(draft);
  const end = word + size;
  let table = load<usize>(CONTROL_COERCIONS);
  if (end > <u32>slotOffset(storedLength(table))) {
    table = longerTable(table, 2 * (end / HALF_WORD_SIZE));
    store<usize>(CONTROL_COERCIONS, table);
  }
  writeNode(table, word, draft, size);
  store<u32>(CONTROL_COERCIONS_END, end);
  store<u32>(CONTROL_INTERNED, load<u32>(CONTROL_INTERNED) + 1);
  return word;
}

/** The word for a draft whose parts are all finished. */
export function intern(draft: usize): u32 {
  const form = nodeForm(draft);
  const ground = nodeGround(draft);
  if (!isPointer(kindOfGround(ground))) {
    if (form === NODE_INJECT) return immediateInjection(ground);
    const rest = nodePart(draft, 0);
    if (form === NODE_PROJECT && !isNode(rest)) return immediateProjection(ground, nodeLabel(draft), rest);
  }
  updateIndex();
  for (let c = load<u32>(bucketOf(draft)); c !== 0; c = nodeLink(nodeOf(c))) {
    if (sameNode(nodeOf(c), draft)) return c;
  }
  return append(draft);
}
