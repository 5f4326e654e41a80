/**
 * Keys, and the values that they seal. A key is only a number, so it needs no collecting.
 *
 *   sealed   [ shape | sealer | content, a Dyn | key : 64 ]
 *
 * In X! and X?p, the key's low half is the node's detail, and its high half is in the ground, above GROUND_SEALED.
 * In a failure, which needs no key, the sealer is there instead.
 */
import { detailOf, labelOf, nodeGround, nodeOf } from "../../coercions/coercion";
import { nameOfSite } from "../../failure/stop";
import {
  FORM_SEALED,
  GROUND_KEY_SHIFT,
  GROUND_SEALED,
  GROUND_SEALER_SHIFT,
  KIND_SEALED,
  SEALED_CONTENT,
  SEALED_KEY,
  SEALED_SEALER,
  SEALED_SIZE,
} from "../../layout";
import { kindOfGround } from "../../memory/kinds";
import { initDyn, setBits32, setBits64 } from "../../memory/store";
import { writeAscii } from "../../system/output";
import { writeText } from "../../system/write";
import { tagged, tagOfDyn } from "../../values/dyn";
import { newObject } from "../../values/objects";

// biome-ignore format: one line shows which word is which
const SEALED_SHAPE = memory.data<u32>([
  FORM_SEALED, SEALED_SIZE, /* pointers */ 0, 0, /* Dyns */ SEALED_CONTENT, SEALED_KEY, /* fields */ 0,
]);

/** It seals nothing. */
export const DYN_KEY: u64 = 0;

/** The numbers below this name the variables of coercions. A node has room for 56 bits, which is two years of nanoseconds. */
let nextKey: u64 = (<u64>1) << 32;

export function newKey(): u64 {
  return nextKey++;
}

export function keyLike(key: u64): u64 {
  return key === DYN_KEY ? DYN_KEY : newKey();
}

export function isSeal(ground: u32): bool {
  return kindOfGround(ground) === KIND_SEALED;
}

export function groundWithKey(key: u64): u32 {
  return GROUND_SEALED | ((<u32>(key >> 32)) << GROUND_KEY_SHIFT);
}

/** The key of X! or X?p. */
export function keyOf(c: u32): u64 {
  return ((<u64>(nodeGround(nodeOf(c)) >> GROUND_KEY_SHIFT)) << 32) | detailOf(c);
}

/** V⟨X!⟩ */
export function seal(c: u32, content: u64): u64 {
  const sealed = newObject(SEALED_SHAPE, SEALED_SIZE);
  setBits32(sealed + SEALED_SEALER, labelOf(c));
  initDyn(sealed, SEALED_CONTENT, content);
  setBits64(sealed + SEALED_KEY, keyOf(c));
  return tagged(GROUND_SEALED, <u32>sealed);
}

export function hasSealOf(c: u32, dyn: u64): bool {
  return tagOfDyn(dyn) === GROUND_SEALED && load<u64>(<usize>dyn, SEALED_KEY) === keyOf(c);
}

export function unseal(dyn: u64): u64 {
  return load<u64>(<usize>dyn, SEALED_CONTENT);
}

export function sealerOf(dyn: u64): u32 {
  return load<u32>(<usize>dyn, SEALED_SEALER);
}

/** The ground type that a failure has for a sealed value. */
export function sealedBy(sealer: u32): u32 {
  return GROUND_SEALED | (sealer << GROUND_SEALER_SHIFT);
}

/** Ends the report of a failed cast of a sealed value, which is not shown. */
export function explainSealed(expected: u32, got: u32): void {
  if (expected === GROUND_SEALED) writeAscii(" by another instantiation");
  writeAscii("\nThe value is #<sealed>");
  const sealer = got >> GROUND_SEALER_SHIFT;
  if (sealer !== 0) writeText(nameOfSite(sealer - 1));
}
