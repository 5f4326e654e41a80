/** Applying a coercion to a value. The value is a word of the coercion's source type; the result, of its target. */

import { applyProjection, conclude, groundPart, hasPrefix, sourceKind } from "./chains";
import {
  formOf,
  groundOf,
  IDENTITY,
  immediateKind,
  innerOf,
  isDrop,
  isEager,
  isImmediate,
  lastPartOf,
  nodeOf,
  nodePart,
} from "./coercion";
import { collect, collectHolding, isFull, restore, save } from "./collector";
import { compose } from "./compose";
import { inject, isSmallInt, project } from "./dyn";
import { applyGuard, isGuarded, unapplied } from "./guards";
import { allocate } from "./heap";
import {
  CLOSURE_CODE,
  COERCION_INJECTS,
  COERCION_LABEL_SHIFT,
  COERCION_PROJECTS,
  GROUND_PACKAGE,
  KIND_BITS,
  KIND_DATA,
  KIND_FLOAT,
  KIND_FUNCTION,
  KIND_INT,
  KIND_MASK,
  KIND_POINTER,
  NODE_DETAIL,
  NODE_FORM,
  NODE_GROUND,
  NODE_PROJECT,
  NODE_STRUCTURE,
  PROXY_COERCION,
  PROXY_SIZE,
  PROXY_TARGET,
  SHAPE_COUNT,
  SHAPE_SIZE,
  SHAPE_TAG,
} from "./layout";
import {
  FLOAT_PROXY_SHAPE,
  fieldKind,
  fieldOffset,
  INT_PROXY_SHAPE,
  loadWord,
  PROXY_SHAPE,
  storeWord,
  withoutProxy,
} from "./objects";
import { pushStep, shelve, unshelve } from "./path";
import { instantiateAtDyn } from "./program";
import { restoreCoercion, saveCoercion } from "./reclaim";
import { PATH, pop, sizeOf } from "./scratch";

function applyImmediate(c: u32, word: u64): u64 {
  const kind = immediateKind(c);
  if (kind === KIND_INT && isSmallInt(word)) return word;
  if (!(c & COERCION_PROJECTS)) return inline.always(inject(kind, word));
  const content = inline.always(project(word, kind, c >> COERCION_LABEL_SHIFT));
  return c & COERCION_INJECTS ? word : content;
}

/** The shape for a box's or vector's proxy. Compiled code knows two of them, and does their casts itself. */
function referenceProxyShape(node: usize): usize {
  const write = nodePart(node, 0);
  const read = nodePart(node, 1);
  if (!isImmediate(write & read)) return PROXY_SHAPE;
  if (immediateKind(read) === KIND_INT) return INT_PROXY_SHAPE;
  const onlyChecks = read & COERCION_PROJECTS && read & COERCION_INJECTS;
  return immediateKind(read) === KIND_FLOAT && !onlyChecks ? FLOAT_PROXY_SHAPE : PROXY_SHAPE;
}

/** Casts a function, box or vector. A proxy is never wrapped: its coercion is composed, around the same target. */
function wrap(g: u32, object: usize): usize {
  const target = withoutProxy(object);
  const coercion = target !== object ? compose(load<u32>(object, PROXY_COERCION), g) : g;
  if (coercion === IDENTITY) return target;
  const ground = load<u32>(nodeOf(g), NODE_GROUND);
  const proxy = allocate(PROXY_SIZE);
  const isFunction = (ground & KIND_MASK) === KIND_FUNCTION || (EXTENDED && ground === GROUND_PACKAGE);
  store<usize>(proxy, isFunction ? PROXY_SHAPE : referenceProxyShape(nodeOf(coercion)));
  // The entry for the proxies of n arguments is at index n of the function table. Other arities are 0.
  store<u32>(proxy, ground >> KIND_BITS, CLOSURE_CODE);
  store<usize>(proxy, target, PROXY_TARGET);
  store<u32>(proxy, coercion, PROXY_COERCION);
  return proxy;
}

/** For a datatype's coercion, the entry for the constructor of `source`: [ target shape | first part ]. */
function entryFor(node: usize, source: usize): usize {
  return load<usize>(node, NODE_DETAIL) + load<usize>(load<usize>(source), SHAPE_TAG) * 8;
}

function isData(node: usize): bool {
  return (load<u32>(node, NODE_GROUND) & KIND_MASK) === KIND_DATA;
}

function targetShape(node: usize, source: usize): usize {
  return isData(node) ? load<usize>(entryFor(node, source)) : load<usize>(node, NODE_DETAIL);
}

export function partFor(node: usize, source: usize, field: u32): u32 {
  return nodePart(node, isData(node) ? load<u32>(entryFor(node, source), 4) + field : field);
}

function fieldOf(object: usize, field: u32): u64 {
  const shape = load<usize>(object);
  return loadWord(object + fieldOffset(shape, field), fieldKind(shape, field));
}

/** Gives the copy with `word` in a field. While nothing has changed, the source serves as its own copy. */
function withField(source: usize, copy: usize, field: u32, word: u64): usize {
  const shape = load<usize>(copy);
  let changed = copy;
  if (copy === source) {
    if (word === fieldOf(source, field)) return source;
    changed = allocate(load<usize>(shape, SHAPE_SIZE));
    memory.copy(changed, source, load<usize>(shape, SHAPE_SIZE));
  }
  storeWord(changed + fieldOffset(shape, field), fieldKind(shape, field), word);
  return changed;
}

function startCopy(source: usize, shape: usize): usize {
  if (shape === load<usize>(source)) return source;
  const copy = allocate(load<usize>(shape, SHAPE_SIZE));
  if (EXTENDED) memory.fill(copy, 0, load<usize>(shape, SHAPE_SIZE));
  store<usize>(copy, shape);
  return copy;
}

/** V⟨g ; drop ; t⟩ ⟶ (begin V⟨g⟩ ()⟨t⟩) */
function applyDrop(c: u32, word: u64): u64 {
  let rest = lastPartOf(c);
  if (EXTENDED) saveCoercion(rest);
  apply(innerOf(c), word);
  if (EXTENDED) rest = restoreCoercion();
  return apply(rest, 0);
}

/** Tuples and datatype values are cast depth first, with the path to the current field on a scratch stack. */
function applyNode(coercion: u32, value: u64): u64 {
  let c = coercion;
  let word = value;
  // The object being cast: its intermediate coercion, the original, the copy and the current field.
  let outer: u32 = IDENTITY;
  let source: usize = 0;
  let copy: usize = 0;
  let field: u32 = 0;
  // The part of the path that has moved to the heap.
  let shelved: usize = 0;
  do {
    let entered = false;
    while (EXTENDED && hasPrefix(c)) {
      if (formOf(c) === NODE_PROJECT) {
        word = applyProjection(c, word);
        c = innerOf(c);
        continue;
      }
      if (source !== 0) pushStep(outer, source, copy, field);
      save(shelve(shelved), KIND_POINTER);
      if (isGuarded(c)) {
        word = applyGuard(c, word);
        c = unapplied;
      } else {
        saveCoercion(c);
        word = instantiateAtDyn(<usize>word, groundOf(c));
        c = innerOf(restoreCoercion());
      }
      shelved = unshelve(<usize>restore(0, KIND_POINTER));
      if (source === 0) continue;
      field = pop(PATH);
      copy = pop(PATH);
      source = pop(PATH);
      outer = pop(PATH);
    }
    if (isImmediate(c)) word = applyImmediate(c, word);
    else if (c !== IDENTITY) {
      if (!EXTENDED && load<u32>(nodeOf(c), NODE_FORM) === NODE_PROJECT) {
        word = applyProjection(c, word);
        c = innerOf(c);
      }
      // A drop is never on a field, so nothing is left to do after it.
      if (isDrop(c)) return applyDrop(c, word);
      const g = groundPart(c);
      const object = <usize>word;
      if (g !== IDENTITY && !isEager(groundOf(g))) word = wrap(g, object);
      else entered = g !== IDENTITY && load<u32>(load<usize>(object), SHAPE_COUNT) > 0;
      if (entered) {
        if (source !== 0) inline.always(pushStep(outer, source, copy, field));
        outer = c;
        source = object;
        copy = startCopy(source, targetShape(nodeOf(g), source));
        field = 0;
      } else word = conclude(c, word);
    }
    while (!entered && source !== 0) {
      copy = inline.always(withField(source, copy, field, word));
      if (++field < load<u32>(load<usize>(source), SHAPE_COUNT)) break;
      word = conclude(outer, copy);
      if (EXTENDED) shelved = unshelve(shelved);
      if (sizeOf(PATH) === 0) return word;
      field = pop(PATH);
      copy = pop(PATH);
      source = pop(PATH);
      outer = pop(PATH);
    }
    if (source !== 0) {
      word = inline.always(fieldOf(source, field));
      c = inline.always(partFor(nodeOf(groundPart(outer)), source, field));
    }
  } while (source !== 0);
  return word;
}

/**
 * Does not collect when the heap is full, so its caller must make sure that a collection comes.
 * Only in the extended runtime can it collect at all, by calling the program.
 */
export function apply(c: u32, word: u64): u64 {
  if (c === IDENTITY) return word;
  if (isImmediate(c)) return inline.always(applyImmediate(c, word));
  const node = nodeOf(c);
  const isProxy = load<u32>(node, NODE_FORM) === NODE_STRUCTURE && !isEager(load<u32>(node, NODE_GROUND));
  return isProxy ? <u64>wrap(c, <usize>word) : applyNode(c, word);
}

/** Like `apply`, but collects first if the heap is full. */
export function coerce(c: u32, word: u64): u64 {
  if (c === IDENTITY || !isFull()) return inline.always(apply(c, word));
  if (!EXTENDED) return apply(c, collectHolding(word, sourceKind(c), 0));
  saveCoercion(c);
  const moved = collectHolding(word, sourceKind(c), 0);
  return apply(restoreCoercion(), moved);
}

/** The rest of an injection of an Int that is not a small one. May collect. */
export function injectBigInt(value: u64): u64 {
  if (isFull()) collect(0);
  return inject(KIND_INT, value);
}
