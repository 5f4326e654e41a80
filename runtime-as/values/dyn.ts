/** The Dyn word. layout.ts has its picture; compiler/back/wasm/dyn.ts emits the same tests in line. */
import {
  BIG_INT_SIZE,
  BIG_INT_VALUE,
  DYN_FLOAT_BIAS,
  DYN_INT_BITS,
  DYN_TAG_BASE,
  DYN_TAG_COUNT,
  KIND_BIG_INT,
  KIND_FLOAT,
  KIND_INT,
} from "../layout";
import { isPointer, kindOfGround } from "../memory/kinds";
import { setBits64 } from "../memory/store";
import { newObject } from "./objects";
import { BIG_INT_SHAPE } from "./shapes";

const FLOAT_BIAS: u64 = (<u64>DYN_FLOAT_BIAS) << 32;

export function isSmallInt(word: u64): bool {
  return (word + ((<u64>1) << (DYN_INT_BITS - 1))) >> DYN_INT_BITS === 0;
}

/** The ground type in a tagged word. For an Int or a Float, something past the last tag. */
export function tagOfDyn(dyn: u64): u32 {
  return <u32>(dyn >> 32) - DYN_TAG_BASE;
}

export function tagged(ground: u32, payload: u32): u64 {
  return ((<u64>(DYN_TAG_BASE + ground)) << 32) | payload;
}

export function holdsPointer(dyn: u64): bool {
  const tag = tagOfDyn(dyn);
  return tag < <u32>DYN_TAG_COUNT && isPointer(kindOfGround(tag));
}

export function groundOfDyn(dyn: u64): u32 {
  const tag = tagOfDyn(dyn);
  if (tag < <u32>DYN_TAG_COUNT) return tag === KIND_BIG_INT ? KIND_INT : tag;
  return isSmallInt(dyn) ? KIND_INT : KIND_FLOAT;
}

export function kindOfDyn(dyn: u64): u32 {
  return kindOfGround(groundOfDyn(dyn));
}

/** Never collects. */
export function inject(ground: u32, word: u64): u64 {
  if (ground === KIND_FLOAT) return word + FLOAT_BIAS;
  if (ground !== KIND_INT) return tagged(ground, <u32>word);
  if (isSmallInt(word)) return word;
  const big = newObject(BIG_INT_SHAPE, BIG_INT_SIZE);
  setBits64(big + BIG_INT_VALUE, word);
  return tagged(KIND_BIG_INT, <u32>big);
}

/** The word that a Dyn of this ground type holds. */
export function contentOf(ground: u32, dyn: u64): u64 {
  if (ground === KIND_FLOAT) return dyn - FLOAT_BIAS;
  if (ground !== KIND_INT) return <u64>(<u32>dyn);
  return isSmallInt(dyn) ? dyn : load<u64>(<usize>dyn, BIG_INT_VALUE);
}
