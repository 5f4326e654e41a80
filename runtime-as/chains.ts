/**
 * The two ends of a coercion. Before its g come guards, projections and instantiations, outermost first, and after it
 * injections, generalisations and a failure, innermost first. In the basic runtime each end has at most one.
 */
import {
  detailOf,
  formOf,
  groundOf,
  IDENTITY,
  immediateKind,
  innerOf,
  isDrop,
  isImmediate,
  isSeal,
  labelOf,
  lastPartOf,
} from "./coercion";
import { failProjection, groundOf as groundOfDyn, inject, project } from "./dyn";
import { blame } from "./failure";
import { isGuarded, isTest, restOf, viewOf } from "./guards";
import {
  COERCION_INJECTS,
  GROUND_SEALED,
  GUARD_INPUT,
  GUARD_OUTPUT,
  KIND_DYN,
  KIND_MASK,
  KIND_POINTER,
  KIND_UNIT,
  NODE_CONVERT,
  NODE_DROP,
  NODE_FAIL,
  NODE_GENERALISE,
  NODE_INJECT,
  NODE_INSTANTIATE,
  NODE_PROJECT,
  NODE_STRUCTURE,
  SEALED_CONTENT,
} from "./layout";
import { generalise, hasSealOf, seal } from "./seals";

/** Whether a coercion is a node that starts with a projection, an instantiation or a guard. */
export function hasPrefix(c: u32): bool {
  return (
    c !== IDENTITY && !isImmediate(c) && (formOf(c) === NODE_PROJECT || formOf(c) === NODE_INSTANTIATE || isGuarded(c))
  );
}

/** Whether a drop comes after all that a coercion starts with. A line of conversions can be long, so each says so itself. */
export function endsInDrop(coercion: u32): bool {
  let c = coercion;
  for (; hasPrefix(c); c = lastPartOf(c)) if (formOf(c) === NODE_CONVERT) return labelOf(c) !== 0;
  return isDrop(c);
}

export function passesProjection(c: u32, dyn: u64): bool {
  return isSeal(groundOf(c)) ? hasSealOf(c, dyn) : groundOfDyn(dyn) === groundOf(c);
}

/** Applies just the G?p of (G?p ; i). */
export function applyProjection(c: u32, dyn: u64): u64 {
  if (!EXTENDED || !isSeal(groundOf(c))) return project(dyn, groundOf(c), labelOf(c));
  if (!hasSealOf(c, dyn)) failProjection(dyn, GROUND_SEALED, labelOf(c));
  return load<u64>(<usize>dyn, SEALED_CONTENT);
}

/** The g of a coercion with no prefix. */
export function groundPart(i: u32): u32 {
  if (i === IDENTITY || formOf(i) === NODE_STRUCTURE) return i;
  return EXTENDED ? groundPart(innerOf(i)) : innerOf(i);
}

/** Does what is left of a coercion once its g has been applied. */
export function conclude(i: u32, value: u64): u64 {
  if (i === IDENTITY) return value;
  const form = formOf(i);
  const word = EXTENDED && form !== NODE_STRUCTURE ? conclude(innerOf(i), value) : value;
  if (form === NODE_FAIL) blame(labelOf(i), detailOf(i), groundOf(i), word);
  if (EXTENDED && form === NODE_GENERALISE) return generalise(i, word);
  if (form !== NODE_INJECT) return word;
  return EXTENDED && isSeal(groundOf(i)) ? seal(i, word) : inject(groundOf(i), word);
}

/** The kind of word that a node has on the side of its first part, where that part is the identity. */
export function innerKind(c: u32): u32 {
  if (formOf(c) >= <u32>NODE_INSTANTIATE) return detailOf(c);
  return isSeal(groundOf(c)) ? KIND_DYN : groundOf(c) & KIND_MASK;
}

/** The kind of word that a coercion other than the identity takes. */
export function sourceKind(c: u32): u32 {
  const form = formOf(c);
  if (form === NODE_PROJECT) return KIND_DYN;
  // A value that is dropped unread need not be kept.
  if (form === NODE_DROP) return innerOf(c) === IDENTITY ? KIND_UNIT : sourceKind(innerOf(c));
  if (!EXTENDED) return groundOf(c) & KIND_MASK;
  if (isGuarded(c)) return viewOf(c) === IDENTITY ? load<u32>(groundOf(c), GUARD_INPUT) : sourceKind(viewOf(c));
  if (form === NODE_STRUCTURE || form === NODE_INSTANTIATE) return KIND_POINTER;
  return innerOf(c) === IDENTITY ? innerKind(c) : sourceKind(innerOf(c));
}

/** The kind of word that a coercion other than the identity gives. */
export function targetKind(coercion: u32): u32 {
  let c = coercion;
  for (; isGuarded(c); c = restOf(c)) {
    if (restOf(c) === IDENTITY) return isTest(c) ? sourceKind(c) : load<u32>(groundOf(c), GUARD_OUTPUT);
  }
  if (isImmediate(c)) return c & COERCION_INJECTS ? KIND_DYN : immediateKind(c);
  if (isDrop(c)) return lastPartOf(c) === IDENTITY ? KIND_UNIT : targetKind(lastPartOf(c));
  if (!hasPrefix(c)) return formOf(c) === NODE_INJECT ? KIND_DYN : KIND_POINTER;
  return innerOf(c) === IDENTITY ? innerKind(c) : targetKind(innerOf(c));
}
