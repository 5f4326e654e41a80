/**
 * The two ends of a coercion, for each form that there is. Before its g comes a prefix: guards, projections and
 * instantiations, outermost first. After it come injections, generalisations and a failure, innermost first.
 * Without the extensions, each end has at most one of these.
 */

import {
  guardInputKind,
  guardOutputKind,
  isGuarded,
  isGuardForm,
  isTest,
  restOf,
} from "../extensions/contracts/guards";
import { isSeal } from "../extensions/polymorphism/seals";
import {
  KIND_DYN,
  KIND_POINTER,
  KIND_UNIT,
  NODE_DROP,
  NODE_GENERALISE,
  NODE_INJECT,
  NODE_INSTANTIATE,
  NODE_PROJECT,
  NODE_STRUCTURE,
} from "../layout";
import { kindOfGround } from "../memory/kinds";
import {
  detailOf,
  formIfNode,
  formOf,
  groundOf,
  IDENTITY,
  immediateInjects,
  immediateKind,
  innerOf,
  isImmediate,
  isNode,
  lastPartOf,
  nodeForm,
  nodeOf,
  partOf,
} from "./coercion";

/** Whether a coercion is a node that starts with a projection, an instantiation or a guard. */
export function hasPrefix(c: u32): bool {
  const form = formIfNode(c);
  return form === NODE_PROJECT || (EXTENDED && (form === NODE_INSTANTIATE || isGuardForm(form)));
}

/** Whether a coercion ends by wrapping up what its first part gives, which cannot fail. */
export function endsByWrapping(c: u32): bool {
  return formOf(c) === NODE_INJECT || (EXTENDED && formOf(c) === NODE_GENERALISE);
}

/** The g of a node with no prefix. */
export function groundPart(i: u32): u32 {
  if (nodeForm(nodeOf(i)) === NODE_STRUCTURE) return i;
  const inner = partOf(i, 0);
  if (!EXTENDED) return inner;
  return isNode(inner) ? groundPart(inner) : IDENTITY;
}

/** The kind of word that a coercion has on the side of its first part, where that part is the identity. */
export function innerKind(c: u32): u32 {
  if (EXTENDED) {
    const form = formOf(c);
    if (form === NODE_INSTANTIATE || form === NODE_GENERALISE) return detailOf(c);
    if (isGuardForm(form)) return guardInputKind(c);
    if (isSeal(groundOf(c))) return KIND_DYN;
  }
  return kindOfGround(groundOf(c));
}

/** The kind of word that a coercion other than the identity takes. */
export function sourceKind(c: u32): u32 {
  const form = formOf(c);
  if (form === NODE_PROJECT) return KIND_DYN;
  // A value that is dropped unread need not be kept.
  if (form === NODE_DROP) return innerOf(c) === IDENTITY ? KIND_UNIT : sourceKind(innerOf(c));
  if (!EXTENDED) return kindOfGround(groundOf(c));
  if (form === NODE_STRUCTURE || form === NODE_INSTANTIATE) return KIND_POINTER;
  return innerOf(c) === IDENTITY ? innerKind(c) : sourceKind(innerOf(c));
}

/** The kind of word that a coercion other than the identity gives. */
export function targetKind(coercion: u32): u32 {
  let c = coercion;
  for (; EXTENDED && isGuarded(c); c = restOf(c)) {
    if (restOf(c) === IDENTITY) return isTest(c) ? sourceKind(c) : guardOutputKind(c);
  }
  if (isImmediate(c)) return immediateInjects(c) ? KIND_DYN : immediateKind(c);
  const form = formOf(c);
  if (form === NODE_DROP) return lastPartOf(c) === IDENTITY ? KIND_UNIT : targetKind(lastPartOf(c));
  if (!hasPrefix(c)) return form === NODE_INJECT ? KIND_DYN : KIND_POINTER;
  return innerOf(c) === IDENTITY ? innerKind(c) : targetKind(innerOf(c));
}
