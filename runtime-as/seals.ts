/**
 * Keys, and the values that they make: sealed ones, and generalised ones that wait for their keys.
 * A key is only a number, so it needs no collecting. Key 0 is that of Dyn, and seals nothing.
 */
import { detailOf, groundOf as groundOfCoercion, labelOf } from "./coercion";
import { groundOf, tagged } from "./dyn";
import { allocate } from "./heap";
import {
  CLOSURE_CODE,
  CONTROL_GENERALISED_ENTRIES,
  FORM_GENERALISED,
  FORM_SEALED,
  GENERALISED_SIZE,
  GENERALISED_VALUE,
  GROUND_KEY_SHIFT,
  GROUND_SEALED,
  KIND_DYN,
  PROXY_COERCION,
  SEALED_CONTENT,
  SEALED_KEY,
  SEALED_SEALER,
  SEALED_SIZE,
} from "./layout";

const SEALED_SHAPE = memory.data<u32>([FORM_SEALED, SEALED_SIZE, 0, 0, SEALED_CONTENT, SEALED_CONTENT + 8, 0]);

// By what the value is: neither a pointer nor a Dyn, a pointer, or a Dyn.
const PLAIN_SHAPE = memory.data<u32>([FORM_GENERALISED, GENERALISED_SIZE, 0, 0, 0, 0, 0]);
const POINTER_SHAPE = memory.data<u32>([
  FORM_GENERALISED,
  GENERALISED_SIZE,
  GENERALISED_VALUE,
  GENERALISED_VALUE + 4,
  0,
  0,
  0,
]);
const DYN_SHAPE = memory.data<u32>([
  FORM_GENERALISED,
  GENERALISED_SIZE,
  0,
  0,
  GENERALISED_VALUE,
  GENERALISED_VALUE + 8,
  0,
]);

/** The numbers below this name the variables of coercions. A node has room for 56 bits, which is two years of nanoseconds. */
let nextKey: u64 = (<u64>1) << 32;

export function newKey(): u64 {
  return nextKey++;
}

export function keyLike(key: u64): u64 {
  return key === 0 ? 0 : newKey();
}

/** The key of X! or X?p. */
function keyOf(c: u32): u64 {
  return ((<u64>(groundOfCoercion(c) >> GROUND_KEY_SHIFT)) << 32) | detailOf(c);
}

export function seal(c: u32, content: u64): u64 {
  const sealed = allocate(SEALED_SIZE);
  store<usize>(sealed, SEALED_SHAPE);
  store<u32>(sealed, labelOf(c), SEALED_SEALER);
  store<u64>(sealed, content, SEALED_CONTENT);
  store<u64>(sealed, keyOf(c), SEALED_KEY);
  return tagged(GROUND_SEALED, <u32>sealed);
}

export function hasSealOf(c: u32, dyn: u64): bool {
  return groundOf(dyn) === GROUND_SEALED && load<u64>(<usize>dyn, SEALED_KEY) === keyOf(c);
}

/** V⟨gen X. t⟩, which is a closure whose parameters are keys. */
export function generalise(c: u32, word: u64): usize {
  const kind = detailOf(c);
  const closure = allocate(GENERALISED_SIZE);
  store<usize>(closure, kind < <u32>KIND_DYN ? PLAIN_SHAPE : kind === KIND_DYN ? DYN_SHAPE : POINTER_SHAPE);
  store<u32>(closure, load<u32>(CONTROL_GENERALISED_ENTRIES) + groundOfCoercion(c), CLOSURE_CODE);
  store<u32>(closure, c, PROXY_COERCION);
  store<u64>(closure, word, GENERALISED_VALUE);
  return closure;
}
