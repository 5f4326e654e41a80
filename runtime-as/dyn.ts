/** The Dyn word. layout.ts has its picture; compiler/wasm/dyn.ts emits the same tests in line. */
import { blame } from "./failure";
import { allocate } from "./heap";
import {
  BIG_INT_SIZE,
  BIG_INT_VALUE,
  DYN_FLOAT_BIAS,
  DYN_INT_BITS,
  DYN_TAG_BASE,
  DYN_TAG_COUNT,
  GROUND_SEALED,
  GROUND_SEALER_SHIFT,
  KIND_BIG_INT,
  KIND_FLOAT,
  KIND_INT,
  KIND_MASK,
  KIND_POINTER,
  SEALED_SEALER,
} from "./layout";
import { BIG_INT_SHAPE } from "./objects";

const FLOAT_BIAS: u64 = (<u64>DYN_FLOAT_BIAS) << 32;

export function isSmallInt(word: u64): bool {
  return (word + ((<u64>1) << (DYN_INT_BITS - 1))) >> DYN_INT_BITS === 0;
}

/** The ground type in a tagged word. For an Int or a Float, something past the last tag. */
function tagOf(dyn: u64): u32 {
  return <u32>(dyn >> 32) - DYN_TAG_BASE;
}

export function tagged(ground: u32, payload: u32): u64 {
  return ((<u64>(DYN_TAG_BASE + ground)) << 32) | payload;
}

export function holdsPointer(dyn: u64): bool {
  return tagOf(dyn) < <u32>DYN_TAG_COUNT && (tagOf(dyn) & KIND_MASK) >= <u32>KIND_POINTER;
}

export function groundOf(dyn: u64): u32 {
  const tag = tagOf(dyn);
  if (tag < <u32>DYN_TAG_COUNT) return tag === KIND_BIG_INT ? KIND_INT : tag;
  return isSmallInt(dyn) ? KIND_INT : KIND_FLOAT;
}

export function inject(ground: u32, word: u64): u64 {
  if (ground === KIND_FLOAT) return word + FLOAT_BIAS;
  if (ground !== KIND_INT) return tagged(ground, <u32>word);
  if (isSmallInt(word)) return word;
  const big = allocate(BIG_INT_SIZE);
  store<usize>(big, BIG_INT_SHAPE);
  store<u64>(big, word, BIG_INT_VALUE);
  return tagged(KIND_BIG_INT, <u32>big);
}

/** The word that a Dyn of this ground type holds. */
export function contentOf(ground: u32, dyn: u64): u64 {
  if (ground === KIND_FLOAT) return dyn - FLOAT_BIAS;
  if (ground !== KIND_INT) return <u64>(<u32>dyn);
  return isSmallInt(dyn) ? dyn : load<u64>(<usize>dyn, BIG_INT_VALUE);
}

export function failProjection(dyn: u64, ground: u32, label: u32): void {
  const got = groundOf(dyn);
  const sealer = EXTENDED && got === GROUND_SEALED ? load<u32>(<usize>dyn, SEALED_SEALER) : 0;
  blame(label, ground, got | (sealer << GROUND_SEALER_SHIFT), contentOf(got, dyn));
}

export function project(dyn: u64, ground: u32, label: u32): u64 {
  if (groundOf(dyn) !== ground) failProjection(dyn, ground, label);
  return contentOf(ground, dyn);
}

/** The rest of a projection to Int, for a Dyn that is not a small one. */
export function projectBigInt(dyn: u64, label: u32): u64 {
  return project(dyn, KIND_INT, label);
}
