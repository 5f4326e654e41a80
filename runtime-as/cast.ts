/** Applying a coercion to a value. The value is a word of the coercion's source type; the result, of its target. */
import {
  formOf,
  groundOf,
  IDENTITY,
  immediateKind,
  innerOf,
  isEager,
  isImmediate,
  labelOf,
  nodeOf,
  nodePart,
} from "./coercion";
import { collect, collectHolding, isFull } from "./collector";
import { compose } from "./compose";
import { inject, isSmallInt, project } from "./dyn";
import { blame } from "./failure";
import { allocate } from "./heap";
import {
  CLOSURE_CODE,
  COERCION_INJECTS,
  COERCION_LABEL_SHIFT,
  COERCION_PROJECTS,
  KIND_BITS,
  KIND_DATA,
  KIND_DYN,
  KIND_FLOAT,
  KIND_FUNCTION,
  KIND_INT,
  KIND_MASK,
  NODE_DETAIL,
  NODE_FAIL,
  NODE_FORM,
  NODE_GROUND,
  NODE_INJECT,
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
import { PATH, pop, push, sizeOf } from "./scratch";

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
  const isFunction = (ground & KIND_MASK) === KIND_FUNCTION;
  store<usize>(proxy, isFunction ? PROXY_SHAPE : referenceProxyShape(nodeOf(coercion)));
  // The entry for the proxies of n arguments is at index n of the function table. Other arities are 0.
  store<u32>(proxy, ground >> KIND_BITS, CLOSURE_CODE);
  store<usize>(proxy, target, PROXY_TARGET);
  store<u32>(proxy, coercion, PROXY_COERCION);
  return proxy;
}

/** The g of g, of (g ; G!) or of (g ; ⊥). */
function groundPart(i: u32): u32 {
  return i === IDENTITY || formOf(i) === NODE_STRUCTURE ? i : innerOf(i);
}

/** Does what is left of the intermediate coercion `i` once its g has been applied. */
function conclude(i: u32, word: u64): u64 {
  if (i === IDENTITY) return word;
  const form = formOf(i);
  if (form === NODE_FAIL) blame(labelOf(i), load<u32>(nodeOf(i), NODE_DETAIL), groundOf(i), word);
  return form === NODE_INJECT ? inject(groundOf(i), word) : word;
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

function partFor(node: usize, source: usize, field: u32): u32 {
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
  store<usize>(copy, shape);
  return copy;
}

/** Never collects. Tuples and datatype values are cast depth first, with the path to the current field on a scratch stack. */
function applyNode(coercion: u32, value: u64): u64 {
  let c = coercion;
  let word = value;
  // The object being cast: its intermediate coercion, the original, the copy and the current field.
  let outer: u32 = IDENTITY;
  let source: usize = 0;
  let copy: usize = 0;
  let field: u32 = 0;
  do {
    let entered = false;
    if (isImmediate(c)) word = applyImmediate(c, word);
    else if (c !== IDENTITY) {
      if (load<u32>(nodeOf(c), NODE_FORM) === NODE_PROJECT) {
        word = project(word, groundOf(c), labelOf(c));
        c = innerOf(c);
      }
      const g = groundPart(c);
      const object = <usize>word;
      if (g !== IDENTITY && !isEager(groundOf(g))) word = wrap(g, object);
      else entered = g !== IDENTITY && load<u32>(load<usize>(object), SHAPE_COUNT) > 0;
      if (entered) {
        if (source !== 0) {
          push(PATH, outer);
          push(PATH, <u32>source);
          push(PATH, <u32>copy);
          push(PATH, field);
        }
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

/** Never collects, so its caller must make sure that a collection comes. */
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
  return apply(c, collectHolding(word, formOf(c) === NODE_PROJECT ? KIND_DYN : groundOf(c) & KIND_MASK, 0));
}

/** The rest of an injection of an Int that is not a small one. May collect. */
export function injectBigInt(value: u64): u64 {
  if (isFull()) collect(0);
  return inject(KIND_INT, value);
}
