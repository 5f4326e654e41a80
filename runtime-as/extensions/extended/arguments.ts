/**
 * The casts of a call through a proxy, where any of them may collect. Meanwhile the call waits on the root stack:
 *
 *   [ proxy | pending coercion | arguments … ]
 *
 * An argument takes two roots, its low half and then its high, so that no number can be taken for a pointer. If it is
 * traced, the first is a whole root. The collector changes only the low half of that.
 */
import { apply } from "../../casts/apply";
import { argumentAt, parametersOf, setArgument } from "../../casts/proxies";
import { groundOf, IDENTITY, partOf } from "../../coercions/coercion";
import { compose } from "../../coercions/compose";
import { targetKind } from "../../coercions/ends";
import { collectIfFull } from "../../collector/collect";
import { GROUND_PACKAGE, WORD_SIZE } from "../../layout";
import { isPointer, isTraced } from "../../memory/kinds";
import { pushRoot, restoreRoots, rootBase, rootDepth } from "../../memory/roots";
import { coercionOfProxy } from "../../values/objects";
import { asRoot, saveCoercion, savePointer } from "../../values/saving";
import { fieldCount, fieldKind } from "../../values/shapes";
import { withWitness } from "./substitute";

const CALL_PROXY = 0;
const CALL_PENDING = WORD_SIZE;
const CALL_ARGUMENTS = 2 * WORD_SIZE;

const HELD_LOW = 0;
const HELD_HIGH = WORD_SIZE;
const HELD_SIZE = 2 * WORD_SIZE;

// The root stack may move at any cast, so each of these finds the call by its depth.

function heldProxy(call: usize): usize {
  return load<usize>(rootBase + call, CALL_PROXY);
}

function placeOfArgument(call: usize, i: u32): usize {
  return rootBase + call + i * HELD_SIZE + CALL_ARGUMENTS;
}

function holdArgument(call: usize, i: u32, word: u64, kind: u32): void {
  const place = placeOfArgument(call, i);
  store<u64>(place, isTraced(kind) ? asRoot(word, kind) : <u64>(<u32>word), HELD_LOW);
  store<u64>(place, isPointer(kind) ? 0 : word >> 32, HELD_HIGH);
}

function heldArgument(call: usize, i: u32): u64 {
  const place = placeOfArgument(call, i);
  return (load<u64>(place, HELD_HIGH) << 32) | load<u32>(place, HELD_LOW);
}

/** The pending coercion for the call that `castArguments` has just made ready. */
export let resultCoercion: u32 = IDENTITY;

/**
 * Gives the proxy's new address.
 * @param words the call's arguments, which are updated in place
 */
export function castArguments(proxy: usize, words: usize, pending: u32): usize {
  const parameters = parametersOf(proxy);
  const count = fieldCount(parameters);
  const call = rootDepth();
  savePointer(proxy);
  saveCoercion(pending);
  for (let i: u32 = 0; i < count; i++) {
    pushRoot(0);
    pushRoot(0);
    holdArgument(call, i, argumentAt(words, i), fieldKind(parameters, i));
  }
  collectIfFull();
  for (let i: u32 = 0; i < count; i++) {
    const part = partOf(coercionOfProxy(heldProxy(call)), i);
    if (part === IDENTITY) continue;
    const kind = targetKind(part);
    holdArgument(call, i, apply(part, heldArgument(call, i)), kind);
  }
  for (let i: u32 = 0; i < count; i++) setArgument(words, i, heldArgument(call, i));

  const moved = heldProxy(call);
  const c = coercionOfProxy(moved);
  let result = partOf(c, count);
  if (groundOf(c) === GROUND_PACKAGE) result = withWitness(result, argumentAt(words, 0));
  resultCoercion = compose(result, load<u32>(rootBase + call, CALL_PENDING));
  restoreRoots(call);
  return moved;
}
