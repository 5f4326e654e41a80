/** The part of calling a function proxy that does not depend on its arity. */
import { apply, coerce } from "./cast";
import { targetKind } from "./chains";
import { detailOf, groundOf, IDENTITY, labelOf, nodeOf, nodePart } from "./coercion";
import { collect, collectHolding, isFull, restore, save } from "./collector";
import { compose } from "./compose";
import { tagged } from "./dyn";
import { pushRoot, restoreRoots, rootBase, rootTop } from "./heap";
import {
  GENERALISED_VALUE,
  GROUND_PACKAGE,
  KIND_DYN,
  KIND_POINTER,
  PROXY_COERCION,
  SHAPE_COUNT,
  WITNESS_GROUP,
  WORD_SIZE,
} from "./layout";
import { fieldKind } from "./objects";
import { saveCoercion } from "./reclaim";
import { giveKey, withKeys } from "./substitute";

/**
 * Collects on entry to a proxy, whose casts never do, and gives the proxy's new address.
 * @param words the call's arguments, which are updated in place
 */
export function collectInProxy(proxy: usize, words: usize): usize {
  const params = <usize>detailOf(load<u32>(proxy, PROXY_COERCION));
  const count = load<u32>(params, SHAPE_COUNT);
  for (let i: u32 = 0; i < count; i++) save(load<u64>(words + 8 * i), fieldKind(params, i));
  const moved = collectHolding(proxy, KIND_POINTER, 0);
  for (let i = count; i-- > 0; ) store<u64>(words + 8 * i, restore(load<u64>(words + 8 * i), fieldKind(params, i)));
  return <usize>moved;
}

/** A word of any kind takes two roots, so that no number can be taken for a pointer. */
const HELD_SIZE: u32 = 2 * WORD_SIZE;

function hold(at: usize, word: u64, kind: u32): void {
  const isTraced = kind >= <u32>KIND_DYN;
  store<u64>(at, !isTraced ? <u64>(<u32>word) : kind === KIND_DYN ? word : tagged(KIND_POINTER, <u32>word));
  store<u64>(at, kind > <u32>KIND_DYN ? 0 : word >> 32, WORD_SIZE);
}

function held(at: usize): u64 {
  return (load<u64>(at, WORD_SIZE) << 32) | load<u32>(at);
}

/** The pending coercion for the call that `castArguments` has just made ready. */
export let resultCoercion: u32 = IDENTITY;

/**
 * All the casts of a call through a proxy, in the extended runtime. Gives the proxy's new address.
 * @param words the call's arguments, which are updated in place
 */
export function castArguments(proxy: usize, words: usize, pending: u32): usize {
  const params = <usize>detailOf(load<u32>(proxy, PROXY_COERCION));
  const count = load<u32>(params, SHAPE_COUNT);
  // The root stack may move, so places on it are kept as depths.
  const depth = rootTop - rootBase;
  const first = depth + 2 * WORD_SIZE;
  save(proxy, KIND_POINTER);
  saveCoercion(pending);
  for (let i: u32 = 0; i < count; i++) {
    pushRoot(0);
    pushRoot(0);
    hold(rootTop - HELD_SIZE, load<u64>(words + 8 * i), fieldKind(params, i));
  }
  if (isFull()) collect(0);
  for (let i: u32 = 0; i < count; i++) {
    const part = nodePart(nodeOf(load<u32>(load<usize>(rootBase + depth), PROXY_COERCION)), i);
    if (part === IDENTITY) continue;
    const kind = targetKind(part);
    const word = apply(part, held(rootBase + first + i * HELD_SIZE));
    hold(rootBase + first + i * HELD_SIZE, word, kind);
  }
  for (let i: u32 = 0; i < count; i++) store<u64>(words + 8 * i, held(rootBase + first + i * HELD_SIZE));
  const moved = load<usize>(rootBase + depth);
  const c = load<u32>(moved, PROXY_COERCION);
  let result = nodePart(nodeOf(c), count);
  if (groundOf(c) === GROUND_PACKAGE) {
    giveKey(load<u64>(words));
    result = withKeys(result, WITNESS_GROUP);
  }
  resultCoercion = compose(result, load<u32>(rootBase + depth, WORD_SIZE));
  restoreRoots(depth);
  return moved;
}

/** (V⟨gen X. t⟩) K ⟶ V⟨t[X := K]⟩, once the keys have been given. */
export function enterGeneralised(closure: usize, pending: u32): u64 {
  const c = load<u32>(closure, PROXY_COERCION);
  const body = withKeys(nodePart(nodeOf(c), 1), labelOf(c));
  return coerce(compose(body, pending), load<u64>(closure, GENERALISED_VALUE));
}
