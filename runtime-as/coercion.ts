/** Coercion words and their nodes. An immediate reads like the nodes that it stands for. */
import {
  COERCION_IMMEDIATE,
  COERCION_INJECTS,
  COERCION_KIND_SHIFT,
  COERCION_LABEL_SHIFT,
  COERCION_PROJECTS,
  CONTROL_COERCIONS,
  GROUND_SEALED,
  KIND_DATA,
  KIND_MASK,
  KIND_TUPLE,
  NODE_COUNT,
  NODE_DETAIL,
  NODE_DROP,
  NODE_FORM,
  NODE_GROUND,
  NODE_INJECT,
  NODE_LABEL,
  NODE_PARTS,
  NODE_PROJECT,
} from "./layout";
import { baseOf, DRAFTS } from "./scratch";

export const IDENTITY: u32 = 0;
/** A word whose low bits are these is an offset into the drafts of the composition in progress. */
export const DRAFT: u32 = 2;

export function isImmediate(c: u32): bool {
  return (c & COERCION_IMMEDIATE) !== 0;
}

/** Tuples and datatype values are cast at once, and have no part that runs backwards. */
export function isEager(ground: u32): bool {
  return (ground & KIND_MASK) === KIND_TUPLE || (ground & KIND_MASK) === KIND_DATA;
}

export function isSeal(ground: u32): bool {
  return EXTENDED && <u8>ground === GROUND_SEALED;
}

export function isDraft(c: u32): bool {
  return (c & 3) === DRAFT;
}

/** The address of a finished node. It is good until the table grows or the heap is collected. */
export function nodeOf(c: u32): usize {
  return load<usize>(CONTROL_COERCIONS) + c;
}

export function draftOf(c: u32): usize {
  return baseOf(DRAFTS) + c - DRAFT;
}

export function partCount(node: usize): u32 {
  return load<u32>(node, NODE_COUNT);
}

export function nodeSize(node: usize): u32 {
  return NODE_PARTS + 4 * partCount(node);
}

export function nodePart(node: usize, i: u32): u32 {
  return load<u32>(node + 4 * i, NODE_PARTS);
}

export function immediateKind(c: u32): u32 {
  return (c >> COERCION_KIND_SHIFT) & KIND_MASK;
}

export function immediateInjection(kind: u32): u32 {
  return (kind << COERCION_KIND_SHIFT) | COERCION_INJECTS | COERCION_IMMEDIATE;
}

/** G?p ; rest, where the rest is the identity or G! */
export function immediateProjection(kind: u32, label: u32, rest: u32): u32 {
  return (
    (label << COERCION_LABEL_SHIFT) | (kind << COERCION_KIND_SHIFT) | COERCION_PROJECTS | COERCION_IMMEDIATE | rest
  );
}

export function formOf(c: u32): u32 {
  if (!isImmediate(c)) return load<u32>(nodeOf(c), NODE_FORM);
  return c & COERCION_PROJECTS ? NODE_PROJECT : NODE_INJECT;
}

export function groundOf(c: u32): u32 {
  return isImmediate(c) ? immediateKind(c) : load<u32>(nodeOf(c), NODE_GROUND);
}

export function labelOf(c: u32): u32 {
  return isImmediate(c) ? c >> COERCION_LABEL_SHIFT : load<u32>(nodeOf(c), NODE_LABEL);
}

export function detailOf(c: u32): u32 {
  return load<u32>(nodeOf(c), NODE_DETAIL);
}

/** The i of (G?p ; i), or the g of (g ; G!) or of (g ; ⊥). */
export function innerOf(c: u32): u32 {
  if (!isImmediate(c)) return nodePart(nodeOf(c), 0);
  return c & COERCION_PROJECTS && c & COERCION_INJECTS ? immediateInjection(immediateKind(c)) : IDENTITY;
}

export function isForm(c: u32, form: u32): bool {
  return c !== IDENTITY && !isImmediate(c) && formOf(c) === form;
}

export function isDrop(c: u32): bool {
  return isForm(c, NODE_DROP);
}

export function partOf(c: u32, i: u32): u32 {
  return nodePart(nodeOf(c), i);
}

export function lastPartOf(c: u32): u32 {
  return partOf(c, partCount(nodeOf(c)) - 1);
}
