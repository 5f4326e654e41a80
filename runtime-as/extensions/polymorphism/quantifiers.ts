/**
 * Applying `inst` and `gen`. The value V⟨gen X. u⟩ is a closure whose parameters are keys.
 *
 *   generalised   [ shape | code | unused | coercion | value, of either width ]
 */
import { detailOf, innerOf, nodeGround, nodeOf } from "../../coercions/coercion";
import {
  CLOSURE_CODE,
  CONTROL_GENERALISED_ENTRIES,
  FORM_GENERALISED,
  GENERALISED_SIZE,
  GENERALISED_VALUE,
  HALF_WORD_SIZE,
  KIND_DYN,
  PROXY_COERCION,
  WORD_SIZE,
} from "../../layout";
import { isTraced } from "../../memory/kinds";
import { initCoercion, initField, setBits32 } from "../../memory/store";
import { coercionOfProxy, loadByKind, newObject } from "../../values/objects";
import { restoreCoercion, saveCoercion } from "../../values/saving";
import { instantiateAtDyn } from "../extended/program";
import { leaveUnapplied } from "../extended/shelf";

// biome-ignore-all format: a line for each shape shows which word is which

// The parts of (s ; gen X. u) are s, u and s ⨟ u[X := ⋆].
export const GENERALISED_BEFORE: u32 = 0;
export const GENERALISED_BODY: u32 = 1;
export const GENERALISED_AT_DYN: u32 = 2;
export const GENERALISED_PARTS: u32 = 3;

const POINTER_END = GENERALISED_VALUE + HALF_WORD_SIZE;
const DYN_END = GENERALISED_VALUE + WORD_SIZE;

// By what the value is.
const HOLDING_BITS = memory.data<u32>([
  FORM_GENERALISED,
  GENERALISED_SIZE,
  /* pointers */ 0,
  0,
  /* Dyns */ 0,
  0,
  /* fields */ 0,
]);
const HOLDING_POINTER = memory.data<u32>([
  FORM_GENERALISED,
  GENERALISED_SIZE,
  /* pointers */ GENERALISED_VALUE,
  POINTER_END,
  /* Dyns */ 0,
  0,
  /* fields */ 0,
]);
const HOLDING_DYN = memory.data<u32>([
  FORM_GENERALISED,
  GENERALISED_SIZE,
  /* pointers */ 0,
  0,
  /* Dyns */ GENERALISED_VALUE,
  DYN_END,
  /* fields */ 0,
]);

/** Of an `inst` or a `gen`. */
export function keyCountOf(c: u32): u32 {
  return nodeGround(nodeOf(c));
}

function generalisedShape(kind: u32): usize {
  if (!isTraced(kind)) return HOLDING_BITS;
  return kind === KIND_DYN ? HOLDING_DYN : HOLDING_POINTER;
}

/** V⟨gen X. u⟩ */
export function generalise(c: u32, word: u64): usize {
  const kind = detailOf(c);
  const closure = newObject(generalisedShape(kind), GENERALISED_SIZE);
  setBits32(closure + CLOSURE_CODE, load<u32>(CONTROL_GENERALISED_ENTRIES) + keyCountOf(c));
  initCoercion(closure, PROXY_COERCION, c);
  initField(closure, GENERALISED_VALUE, kind, word);
  return closure;
}

/** The V of V⟨gen X. u⟩. */
export function generalisedValue(closure: usize): u64 {
  return loadByKind(closure + GENERALISED_VALUE, detailOf(coercionOfProxy(closure)));
}

/** Applies just the inst of (inst ; t), and leaves t in `unapplied`. May collect. */
export function applyInstantiation(c: u32, closure: u64): u64 {
  saveCoercion(c);
  const instance = instantiateAtDyn(<usize>closure, keyCountOf(c));
  leaveUnapplied(innerOf(restoreCoercion(c)));
  return instance;
}
