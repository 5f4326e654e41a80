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
  partOf,
} from "../coercions/coercion";
import { groundPart, sourceKind } from "../coercions/ends";
import { partForField, targetShape } from "../coercions/fields";
import { collectHolding, collectIfFull } from "../collector/collect";
import { beginGuard, endGuard } from "../extensions/contracts/enforce";
import { isGuarded, isGuardForm, viewOf } from "../extensions/contracts/guards";
import { shelve, unapplied, unshelve } from "../extensions/extended/shelf";
import { applyInstantiation, generalise } from "../extensions/polymorphism/quantifiers";
import { hasSealOf, isSeal, seal, unseal } from "../extensions/polymorphism/seals";
import {
  GROUND_SEALED,
  KIND_INT,
  NODE_DROP,
  NODE_FAIL,
  NODE_GENERALISE,
  NODE_INSTANTIATE,
  NODE_PROJECT,
  NODE_STRUCTURE,
} from "../layout";
import { isFull } from "../memory/heap";
import { contentOf, groundOfDyn, inject, isSmallInt } from "../values/dyn";
import { headerOf } from "../values/objects";
import { restoreCoercion, restorePointer, saveCoercion, savePointer } from "../values/saving";
import { fieldCount } from "../values/shapes";
import { blame, failProjection } from "./blame";
import {
  fieldOf,
  hasSteps,
  popStep,
  pushStep,
  STEP_COERCION,
  STEP_COPY,
  STEP_FIELD,
  STEP_SOURCE,
  startCopy,
  withField,
} from "./copies";
import { wrap } from "./proxies";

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

/** Whether a g, which may be the identity, has to go into the fields of a value. */
function castsFields(g: u32, word: u64): bool {
  return g !== IDENTITY && isEager(nodeGround(nodeOf(g))) && fieldCount(headerOf(<usize>word)) > 0;
}

/** Applies a coercion with no prefix, whose g goes into no fields. */
function applyAtOnce(i: u32, g: u32, word: u64): u64 {
  if (i === IDENTITY) return word;
  if (isImmediate(i)) return applyImmediate(i, word);
  const needsProxy = g !== IDENTITY && !isEager(nodeGround(nodeOf(g)));
  return conclude(i, needsProxy ? <u64>wrap(g, <usize>word) : word);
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
      if (source !== 0) pushStep(source, copy, outer, field);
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
      continue;
    }
    // A drop is never on a field, so nothing is left to do after it.
    if (form === NODE_DROP) return applyDrop(c, word);

    const g = form === NO_NODE ? IDENTITY : groundPart(c);
    if (castsFields(g, word)) {
      // Down, to the first field.
      if (source !== 0) inline.always(pushStep(source, copy, outer, field));
      source = <usize>word;
      copy = startCopy(source, targetShape(nodeOf(g), source));
      outer = c;
      field = 0;
    } else {
      word = applyAtOnce(c, g, word);
      if (source === 0) return word;
      // Up, out of each object that this completes, to the next field of one that has more.
      while (true) {
        copy = inline.always(withField(source, copy, field, word));
        field++;
        if (field < fieldCount(headerOf(source))) break;
        word = conclude(outer, copy);
        if (EXTENDED) shelf = unshelve(shelf);
        if (!hasSteps()) return word;
        const step = popStep();
        source = load<usize>(step, STEP_SOURCE);
        copy = load<usize>(step, STEP_COPY);
        outer = load<u32>(step, STEP_COERCION);
        field = load<u32>(step, STEP_FIELD);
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
  const isProxy = nodeForm(node) === NODE_STRUCTURE && !isEager(nodeGround(node));
  return isProxy ? <u64>wrap(c, <usize>word) : applyNode(c, word);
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
