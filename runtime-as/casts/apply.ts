/** Applying a coercion to a value. The value is a word of the coercion's source type; the result, of its target. */

import {
  detailOf,
  formIfNode,
  formOf,
  groundOf,
  IDENTITY,
  immediateInjects,
  immediateKind,
  immediateLabel,
  immediateProjects,
  innerOf,
  isEager,
  isImmediate,
  labelOf,
  lastPartOf,
  NO_NODE,
  nodeForm,
  nodeGround,
  nodeLabel,
  nodeOf,
  nodePart,
  partOf,
} from "../coercions/coercion";
import { compose } from "../coercions/compose";
import { groundPart, sourceKind } from "../coercions/ends";
import { partForField, proxyShapeFor, targetShape } from "../coercions/fields";
import { canWait } from "../coercions/traits";
import { checkedCopyOf } from "../collector/checked";
import { collectHolding, collectIfFull } from "../collector/collect";
import { beginGuard, endGuard } from "../extensions/contracts/enforce";
import { isGuarded, isGuardForm, viewOf } from "../extensions/contracts/guards";
import { shelve, unapplied, unshelve } from "../extensions/extended/shelf";
import { applyInstantiation, generalise } from "../extensions/polymorphism/quantifiers";
import { hasSealOf, isSeal, seal, unseal } from "../extensions/polymorphism/seals";
import {
  FORM_PROXY,
  GROUND_SEALED,
  KIND_INT,
  NODE_DROP,
  NODE_FAIL,
  NODE_GENERALISE,
  NODE_INJECT,
  NODE_INSTANTIATE,
  NODE_PROJECT,
  NODE_STRUCTURE,
} from "../layout";
import { isFull } from "../memory/heap";
import { contentOf, groundOfDyn, inject, isSmallInt } from "../values/dyn";
import { coercionOfProxy, formOfObject, headerOf, withoutProxy } from "../values/objects";
import { restoreCoercion, restorePointer, saveCoercion, savePointer } from "../values/saving";
import { fieldCount } from "../values/shapes";
import { blame, failProjection } from "./blame";
import {
  fieldOf,
  finishCopy,
  hasSteps,
  popStep,
  pushStep,
  STEP_COERCION,
  STEP_COPY,
  STEP_FIELD,
  STEP_SOURCE,
  STEP_VISITED,
  startCopy,
  visited,
  withField,
} from "./copies";
import { newProxy, wrap } from "./proxies";

function project(dyn: u64, ground: u32, label: u32): u64 {
  if (groundOfDyn(dyn) !== ground) failProjection(dyn, ground, label);
  return contentOf(ground, dyn);
}

function applyImmediate(c: u32, word: u64): u64 {
  const kind = immediateKind(c);
  if (kind === KIND_INT && isSmallInt(word)) return word;
  if (!immediateProjects(c)) return inline.always(inject(kind, word));
  const content = inline.always(project(word, kind, immediateLabel(c)));
  return immediateInjects(c) ? word : content;
}

/** Applies just the G?p of a node (G?p ; i). */
function applyProjection(c: u32, dyn: u64): u64 {
  const node = nodeOf(c);
  if (!EXTENDED || !isSeal(nodeGround(node))) return project(dyn, nodeGround(node), nodeLabel(node));
  if (!hasSealOf(c, dyn)) failProjection(dyn, GROUND_SEALED, nodeLabel(node));
  return unseal(dyn);
}

/** Applies just the guard or the instantiation that a coercion starts with, and leaves the rest in `unapplied`. */
function applyCall(c: u32, word: u64): u64 {
  if (!isGuarded(c)) return applyInstantiation(c, word);
  const keptKind = beginGuard(c, word);
  const viewed = apply(viewOf(c), word);
  return endGuard(viewed, word, keptKind);
}

/** V⟨g ; drop ; t⟩ ⟶ (begin V⟨g⟩ ()⟨t⟩) */
function applyDrop(c: u32, word: u64): u64 {
  const rest = lastPartOf(c);
  saveCoercion(rest);
  apply(partOf(c, 0), word);
  return apply(restoreCoercion(rest), 0);
}

/** Does what is left of a coercion with no prefix, once its g has been applied. */
function conclude(i: u32, value: u64): u64 {
  const form = formOf(i);
  if (form === NODE_STRUCTURE) return value;
  const word = EXTENDED && innerOf(i) !== IDENTITY ? conclude(innerOf(i), value) : value;
  if (form === NODE_FAIL) blame(labelOf(i), detailOf(i), groundOf(i), word);
  if (EXTENDED && form === NODE_GENERALISE) return generalise(i, word);
  if (EXTENDED && isSeal(groundOf(i))) return seal(i, word);
  return inject(groundOf(i), word);
}

/** Whether a g, which may be the identity, is that of a tuple or a datatype. */
function isOnFields(g: u32): bool {
  return g !== IDENTITY && isEager(nodeGround(nodeOf(g)));
}

/** What a g gives for a tuple or a datatype value that is no proxy, or null if it has to go into the fields. */
function withoutVisiting(g: u32, object: usize): usize {
  if (fieldCount(headerOf(object)) === 0) return object;
  const shape = proxyShapeFor(nodeOf(g), object);
  return shape !== 0 && inline.always(canWait(g)) ? newProxy(shape, object, g) : checkedCopyOf(object, g);
}

/** Applies a coercion with no prefix, whose g is not that of a tuple or a datatype. */
function applyAtOnce(i: u32, g: u32, word: u64): u64 {
  if (i === IDENTITY) return word;
  if (isImmediate(i)) return applyImmediate(i, word);
  return conclude(i, g !== IDENTITY ? <u64>wrap(g, <usize>word) : word);
}

/** Goes through a value depth first, with no recursion. Each round takes one step of applying `c` to `word`. */
function applyNode(coercion: u32, value: u64): u64 {
  let c = coercion;
  let word = value;
  // The innermost step of the path: the object that `word` is a field of. At the top there is none.
  let source: usize = 0;
  let copy: usize = 0;
  let outer = IDENTITY;
  let field: u32 = 0;
  let before: u32 = 0;
  // The steps that have moved to the heap.
  let shelf: usize = 0;

  while (true) {
    const form = formIfNode(c);
    if (form === NODE_PROJECT) {
      word = applyProjection(c, word);
      c = partOf(c, 0);
      continue;
    }
    if (EXTENDED && (form === NODE_INSTANTIATE || isGuardForm(form))) {
      // The program may collect, or cast in its turn, so the whole path waits on the heap.
      if (source !== 0) pushStep(source, copy, outer, field, before);
      savePointer(shelve(shelf));
      word = applyCall(c, word);
      c = unapplied;
      shelf = unshelve(restorePointer());
      if (source === 0) continue;
      const step = popStep();
      source = load<usize>(step, STEP_SOURCE);
      copy = load<usize>(step, STEP_COPY);
      outer = load<u32>(step, STEP_COERCION);
      field = load<u32>(step, STEP_FIELD);
      before = load<u32>(step, STEP_VISITED);
      continue;
    }
    // A drop is never on a field, so nothing is left to do after it.
    if (form === NODE_DROP) return applyDrop(c, word);

    const g = form === NO_NODE ? IDENTITY : groundPart(c);
    const hasFields = isOnFields(g);
    if (hasFields && formOfObject(<usize>word) === FORM_PROXY) {
      // A proxy is never wrapped, so a value that is cast back is the one that went out.
      c = compose(coercionOfProxy(<usize>word), c);
      word = withoutProxy(<usize>word);
      continue;
    }
    const ready = hasFields ? withoutVisiting(g, <usize>word) : 0;
    if (hasFields && ready === 0) {
      // Down, to the first field.
      if (source !== 0) inline.always(pushStep(source, copy, outer, field, before));
      source = <usize>word;
      before = visited;
      copy = startCopy(source, targetShape(nodeOf(g), source));
      outer = c;
      field = 0;
    } else {
      word = hasFields ? conclude(c, ready) : applyAtOnce(c, g, word);
      if (source === 0) return word;
      // Up, out of each object that this completes, to the next field of one that has more.
      while (true) {
        copy = inline.always(withField(source, copy, field, word));
        field++;
        if (field < fieldCount(headerOf(source))) break;
        inline.always(finishCopy(source, outer, copy, before));
        word = conclude(outer, copy);
        if (EXTENDED) shelf = unshelve(shelf);
        if (!hasSteps()) return word;
        const step = popStep();
        source = load<usize>(step, STEP_SOURCE);
        copy = load<usize>(step, STEP_COPY);
        outer = load<u32>(step, STEP_COERCION);
        field = load<u32>(step, STEP_FIELD);
        before = load<u32>(step, STEP_VISITED);
      }
    }
    word = inline.always(fieldOf(source, field));
    c = inline.always(partForField(nodeOf(groundPart(outer)), source, field));
  }
}

/**
 * Does not collect when the heap is full, so its caller must make sure that a collection comes.
 * It collects only by calling the program, in a build where CASTS_MAY_COLLECT.
 */
export function apply(c: u32, word: u64): u64 {
  if (c === IDENTITY) return word;
  if (isImmediate(c)) return inline.always(applyImmediate(c, word));
  const node = nodeOf(c);
  const form = nodeForm(node);
  const ground = nodeGround(node);
  if (form === NODE_STRUCTURE) return isEager(ground) ? applyNode(c, word) : <u64>wrap(c, <usize>word);
  const isOneStep = nodePart(node, 0) === IDENTITY && !(EXTENDED && isSeal(ground));
  if (isOneStep && form === NODE_INJECT) return inline.always(inject(ground, word));
  if (isOneStep && form === NODE_PROJECT) return inline.always(project(word, ground, nodeLabel(node)));
  return applyNode(c, word);
}

/** Like `apply`, but collects first if the heap is full. */
export function coerce(c: u32, word: u64): u64 {
  if (c === IDENTITY || !isFull()) return inline.always(apply(c, word));
  saveCoercion(c);
  const moved = collectHolding(word, sourceKind(c), 0);
  return apply(restoreCoercion(c), moved);
}

/** The rest of an injection of an Int that is not a small one. May collect. */
export function injectBigInt(value: u64): u64 {
  collectIfFull();
  return inject(KIND_INT, value);
}

/** The rest of a projection to Int, for a Dyn that is not a small one. */
export function projectBigInt(dyn: u64, label: u32): u64 {
  return project(dyn, KIND_INT, label);
}
