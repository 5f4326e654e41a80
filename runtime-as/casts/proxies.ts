/**
 * Casting a function, a box or a vector, or a datatype value whose cast can wait until its fields are read.
 *
 *   proxy   [ shape | code, or length 0 | target | coercion ]
 */
import {
  detailOf,
  IDENTITY,
  immediateInjects,
  immediateKind,
  immediateProjects,
  isImmediate,
  nodeGround,
  nodeOf,
  partOf,
  READ_PART,
  WRITE_PART,
} from "../coercions/coercion";
import { compose } from "../coercions/compose";
import { collectHolding } from "../collector/collect";
import {
  CLOSURE_CODE,
  KIND_FLOAT,
  KIND_INT,
  KIND_POINTER,
  PROXY_COERCION,
  PROXY_SIZE,
  PROXY_TARGET,
  WORD_SIZE,
} from "../layout";
import { arityOf, isReference } from "../memory/kinds";
import { initCoercion, initPointer, setBits32 } from "../memory/store";
import { coercionOfProxy, newObject, withoutProxy } from "../values/objects";
import { restore, save } from "../values/saving";
import { FLOAT_PROXY_SHAPE, fieldCount, fieldKind, INT_PROXY_SHAPE, PROXY_SHAPE } from "../values/shapes";

/** The shape for a box's or vector's proxy. Compiled code knows two of them, and does their casts itself. */
function referenceProxyShape(coercion: u32): usize {
  const write = partOf(coercion, WRITE_PART);
  const read = partOf(coercion, READ_PART);
  if (!isImmediate(write) || !isImmediate(read)) return PROXY_SHAPE;
  if (immediateKind(read) === KIND_INT) return INT_PROXY_SHAPE;
  const onlyChecks = immediateProjects(read) && immediateInjects(read);
  return immediateKind(read) === KIND_FLOAT && !onlyChecks ? FLOAT_PROXY_SHAPE : PROXY_SHAPE;
}

/** A proxy is never wrapped: its coercion is composed, around the same target. Never collects. */
export function wrap(g: u32, object: usize): usize {
  const target = withoutProxy(object);
  const coercion = target !== object ? compose(coercionOfProxy(object), g) : g;
  if (coercion === IDENTITY) return target;
  const ground = nodeGround(nodeOf(g));
  const proxy = newProxy(isReference(ground) ? referenceProxyShape(coercion) : PROXY_SHAPE, target, coercion);
  // The entry for the proxies of n arguments is at index n of the function table. A reference has arity 0.
  setBits32(proxy + CLOSURE_CODE, arityOf(ground));
  return proxy;
}

export function newProxy(shape: usize, target: usize, coercion: u32): usize {
  const proxy = newObject(shape, PROXY_SIZE);
  initPointer(proxy, PROXY_TARGET, target);
  initCoercion(proxy, PROXY_COERCION, coercion);
  return proxy;
}

// The entry of a function's proxy puts the call's arguments in an array of words, and has them updated in place.

/** A shape whose fields are the parameters that the proxy is called with. */
export function parametersOf(proxy: usize): usize {
  return detailOf(coercionOfProxy(proxy));
}

export function argumentAt(words: usize, i: u32): u64 {
  return load<u64>(words + i * WORD_SIZE);
}

export function setArgument(words: usize, i: u32, word: u64): void {
  store<u64>(words + i * WORD_SIZE, word);
}

/** Collects on entry to a proxy, whose casts never do, and gives the proxy's new address. */
export function collectInProxy(proxy: usize, words: usize): usize {
  const parameters = parametersOf(proxy);
  const count = fieldCount(parameters);
  for (let i: u32 = 0; i < count; i++) save(argumentAt(words, i), fieldKind(parameters, i));
  const moved = collectHolding(proxy, KIND_POINTER, 0);
  for (let i = count; i-- > 0; ) setArgument(words, i, restore(argumentAt(words, i), fieldKind(parameters, i)));
  return <usize>moved;
}
