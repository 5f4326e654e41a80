/**
 * Coercion words and their nodes; layout.ts has the pictures. An immediate reads like the nodes that it stands for.
 * A function named `node…` takes the address of a node or a draft, and the others take a word.
 */
import {
  COERCION_IMMEDIATE,
  COERCION_INJECTS,
  COERCION_KIND_SHIFT,
  COERCION_LABEL_SHIFT,
  COERCION_PROJECTS,
  CONTROL_COERCIONS,
  HALF_WORD_SIZE,
  KIND_DATA,
  KIND_MASK,
  KIND_TUPLE,
  NODE_CHECK,
  NODE_COUNT,
  NODE_DETAIL,
  NODE_FORM,
  NODE_GROUND,
  NODE_INJECT,
  NODE_LABEL,
  NODE_LINK,
  NODE_PARTS,
  NODE_PROJECT,
} from "../layout";
import { kindOfGround } from "../memory/kinds";
import { setBits32 } from "../memory/store";

export const IDENTITY: u32 = 0;
/** No node has this form. */
export const NO_NODE: u32 = 0;
export const UNKNOWN_TRAITS: u32 = 0;
export const ITS_OWN_CHECK: u32 = 0;

// The parts of a box's or a vector's coercion. In any structure that is not eager, all parts but the last flow in.
export const WRITE_PART: u32 = 0;
export const READ_PART: u32 = 1;

export function isImmediate(c: u32): bool {
  return (c & COERCION_IMMEDIATE) !== 0;
}

export function isNode(c: u32): bool {
  return c !== IDENTITY && !isImmediate(c);
}

/** Tuples and datatype values are cast at once, and have no part that runs backwards. */
export function isEager(ground: u32): bool {
  return kindOfGround(ground) === KIND_TUPLE || kindOfGround(ground) === KIND_DATA;
}

/** The address of a finished node. It is good until the table grows or the heap is collected. */
export function nodeOf(c: u32): usize {
  return load<usize>(CONTROL_COERCIONS) + c;
}

export function nodeForm(node: usize): u32 {
  return load<u32>(node, NODE_FORM);
}

export function nodeGround(node: usize): u32 {
  return load<u32>(node, NODE_GROUND);
}

export function nodeLabel(node: usize): u32 {
  return load<u32>(node, NODE_LABEL);
}

export function nodeDetail(node: usize): u32 {
  return load<u32>(node, NODE_DETAIL);
}

export function nodeLink(node: usize): u32 {
  return load<u32>(node, NODE_LINK);
}

export function nodePartCount(node: usize): u32 {
  return load<u32>(node, NODE_COUNT);
}

export function nodeSize(node: usize): u32 {
  return NODE_PARTS + nodePartCount(node) * HALF_WORD_SIZE;
}

export function nodePartAddress(node: usize, i: u32): usize {
  return node + i * HALF_WORD_SIZE + NODE_PARTS;
}

export function nodePart(node: usize, i: u32): u32 {
  return load<u32>(nodePartAddress(node, i));
}

export function setNodePart(node: usize, i: u32, part: u32): void {
  setBits32(nodePartAddress(node, i), part);
}

export function setNodeLink(node: usize, c: u32): void {
  setBits32(node + NODE_LINK, c);
}

export function immediateKind(c: u32): u32 {
  return (c >> COERCION_KIND_SHIFT) & KIND_MASK;
}

export function immediateLabel(c: u32): u32 {
  return c >> COERCION_LABEL_SHIFT;
}

export function immediateProjects(c: u32): bool {
  return (c & COERCION_PROJECTS) !== 0;
}

export function immediateInjects(c: u32): bool {
  return (c & COERCION_INJECTS) !== 0;
}

/** G! */
export function immediateInjection(kind: u32): u32 {
  return (kind << COERCION_KIND_SHIFT) | COERCION_INJECTS | COERCION_IMMEDIATE;
}

/** G?p ; rest, where the rest is the identity or G! */
export function immediateProjection(kind: u32, label: u32, rest: u32): u32 {
  const fields = (label << COERCION_LABEL_SHIFT) | (kind << COERCION_KIND_SHIFT);
  return fields | COERCION_PROJECTS | COERCION_IMMEDIATE | rest;
}

/** The form of a node, and NO_NODE for the identity or an immediate. */
export function formIfNode(c: u32): u32 {
  return isNode(c) ? nodeForm(nodeOf(c)) : NO_NODE;
}

// The rest are for any coercion but the identity.

export function formOf(c: u32): u32 {
  if (!isImmediate(c)) return nodeForm(nodeOf(c));
  return immediateProjects(c) ? NODE_PROJECT : NODE_INJECT;
}

export function groundOf(c: u32): u32 {
  return isImmediate(c) ? immediateKind(c) : nodeGround(nodeOf(c));
}

export function labelOf(c: u32): u32 {
  return isImmediate(c) ? immediateLabel(c) : nodeLabel(nodeOf(c));
}

/** The first part: the i of (G?p ; i), or the g of (g ; G!), of (g ; ⊥) or of (g ; drop ; t). */
export function innerOf(c: u32): u32 {
  if (!isImmediate(c)) return partOf(c, 0);
  return immediateProjects(c) && immediateInjects(c) ? immediateInjection(immediateKind(c)) : IDENTITY;
}

// And these are for a node.

export function detailOf(c: u32): u32 {
  return nodeDetail(nodeOf(c));
}

export function partCountOf(c: u32): u32 {
  return nodePartCount(nodeOf(c));
}

export function partOf(c: u32, i: u32): u32 {
  return nodePart(nodeOf(c), i);
}

export function lastPartOf(c: u32): u32 {
  return partOf(c, partCountOf(c) - 1);
}

/** One word for all of the program's nodes that differ only in whom they blame at once. */
export function checkOf(c: u32): u32 {
  const check = load<u32>(nodeOf(c), NODE_CHECK);
  return check === ITS_OWN_CHECK ? c : check;
}
