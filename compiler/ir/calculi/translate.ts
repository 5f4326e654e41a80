/** The translations from λB to λC (Figure 6), on to λS (Figure 8) and on to λT (Figure 10). Each keeps types. */

import { layersOf, representation } from "../../extensions/contracts/types.js";
import { type ContractStep, contractStep, type Role } from "../../extensions/contracts/types-casts.js";
import {
  generalises,
  groundUnderAll,
  groupFor,
  instantiates,
  openAtDyn,
  unusedGroup,
} from "../../extensions/polymorphism/types.js";
import { cached, present } from "../../support/collections.js";
import { headOf, type Layer } from "../../support/regular.js";
import { open } from "../types/binders.js";
import { groundOf } from "../types/ground.js";
import { onePerPart } from "../types/slots.js";
import { BOOL, BOTTOM, DYN, isCompound, isQuantified, type Type, type TypeHead, types, UNIT } from "../types/type.js";
import { type Cast, partsOfCast, sealerOf } from "./blame.js";
import {
  type Canonical,
  canonicals,
  failure,
  identity,
  injection,
  isIdentity,
  isKeyed,
  projection,
} from "./canonical.js";
import { type Coercion, type CoercionHead, type CommonHead, coercions, type GuardHead } from "./coercion.js";
import { compose } from "./compose.js";
import { isEager, isStructure, structureOf } from "./structure.js";
import { mapCasts, type Term } from "./term.js";
import type { Threesome } from "./threesome.js";

/** A cast, and how many of the tests that it starts with have been made. */
type Seed = Cast & { readonly tested?: number };

function guardHead(kind: GuardHead["kind"], role: Role, type: Type, { guards, label }: Cast): GuardHead {
  const [outer, own] = [type.parts[0], type].map(representation);
  const [input, output] = role === "leave" ? [own, outer] : [outer, role === "test" ? BOOL : own];
  return { kind, guard: present(guards, "guards")(type, role, label), label, input, output };
}

/** The result is canonical as it stands, which a cyclic coercion needs. */
function contractRule(seed: Seed, step: ContractStep): Coercion | Layer<CoercionHead, Seed> {
  const { from, to, tested = 0 } = seed;
  const tests: Type[] = [];
  let core = to;
  for (; contractStep(from, core)?.action?.role === "test"; core = core.parts[0]) tests.unshift(core);
  const enters =
    core.contract?.cancels &&
    !layersOf(from).some((layer) => layer === core || (core.contract?.isAny && layer.parts[1] === core.parts[1]));
  const all = [
    ...(enters ? [{ type: core, view: core.parts[0] }] : []),
    ...tests.map((type) => ({ type, view: core })),
  ];
  const done = (source: Type, target: Type): Seed => ({
    ...seed,
    from: source,
    to: target,
    tested: Number.POSITIVE_INFINITY,
  });
  const next = all.at(tested);
  if (next) {
    const rest = tested + 1 < all.length ? { ...seed, tested: tested + 1 } : done(from, core);
    return { head: guardHead("test", "test", next.type, seed), seeds: [done(from, next.view), rest] };
  }
  if (core !== to) return coercionRule(done(from, core));
  if (!step.action) return coercionRule(done(step.from, step.to));
  const { role, type } = step.action;
  const [rest, same] = [done(step.from, step.to), done(type, type)];
  const seeds = role === "leave" ? [same, rest] : [{ ...rest, tested: 0 }, same];
  return { head: guardHead("convert", role, type, seed), seeds };
}

function coercionRule(seed: Seed): Coercion | Layer<CoercionHead, Seed> {
  const { tested: _, ...cast } = seed;
  const { from, to, label } = cast;
  if (from === to && (!isCompound(from) || isQuantified(from) || cast.guards))
    return coercions.make({ kind: "id", type: representation(from) });
  if (cast.drops && to === UNIT) {
    const identities = [from, UNIT].map((type) => coercions.make({ kind: "id", type: representation(type) }));
    return coercions.make({ kind: "drop", input: representation(from) }, identities);
  }
  const step = contractStep(from, to);
  if (step) return contractRule(seed, step);
  if (instantiates(from, to)) return { head: { kind: "instantiate" }, seeds: [{ ...cast, from: openAtDyn(from) }] };
  const ground = from === DYN ? groundUnderAll(to) : to === DYN ? groundOf(from) : undefined;
  if (!ground && generalises(from, to)) {
    const group = unusedGroup(from, to);
    const seeds = [from, open(to, groupFor(to, group)), openAtDyn(to)].map((target) => ({ ...cast, to: target }));
    return { head: { kind: "generalise", ground: representation(from), group }, seeds };
  }
  if (!ground) return { head: structureOf(from), seeds: partsOfCast(cast) };
  if (from === ground) return coercions.make({ kind: "inject", ground, sealer: sealerOf(cast) });
  if (to === ground) return coercions.make({ kind: "project", ground, label });
  const throughGround = [
    { ...cast, to: ground },
    { ...cast, from: ground },
  ];
  return { head: { kind: "sequence" }, seeds: throughGround };
}

/** |A ⇒p B|BC */
export function castToCoercion(cast: Cast): Coercion {
  return coercions.unfold<Seed>(
    cast,
    ({ from, to, label, tested }) => `${from.id},${to.id},${label.id},${tested}`,
    coercionRule,
  );
}

/** c₁ ; … ; cₙ, where none is itself a sequence. */
type Chain = readonly Coercion[];

function chainOf(c: Coercion): Chain {
  return c.kind === "sequence" ? c.parts.flatMap(chainOf) : [c];
}

function singleRule(c: Coercion): Canonical | Layer<CommonHead, Chain> {
  if (c.kind === "id") return identity(c.type);
  if (c.kind === "project") return projection(c.ground, c.label);
  if (c.kind === "inject") return injection(c.ground, c.sealer);
  if (c.kind === "fail") return failure(c.ground, c.label, c.expected);
  return c.kind === "sequence" ? coercionToCanonical(c) : { head: headOf<CommonHead>(c), seeds: c.parts.map(chainOf) };
}

function canonicalRule([first, ...rest]: Chain): Canonical | Layer<CommonHead, Chain> {
  if (rest.length === 0) return singleRule(first);
  // A chain that is canonical already needs no composition. That matters on a cycle, which has no finished operand.
  if (first.kind === "project") return { head: headOf<CommonHead>(first), seeds: [rest] };
  const [end] = rest;
  if (rest.length === 1 && isStructure(first) && (end.kind === "inject" || end.kind === "fail")) {
    return { head: headOf<CommonHead>(end), seeds: end.kind === "inject" || isEager(first) ? [[first]] : [] };
  }
  // |c ; d| = |c| ⨟ |d|
  return [first, ...rest].map(coercionToCanonical).reduce(compose);
}

/** |c|CS */
export function coercionToCanonical(coercion: Coercion): Canonical {
  return canonicals.unfold(chainOf(coercion), (chain) => chain.map((c) => c.id).join(), canonicalRule);
}

function mediatingRule(s: Canonical): Type | Layer<TypeHead, Canonical> {
  switch (s.kind) {
    case "id":
      return s.type;
    case "inject":
    case "project":
      return mediatingRule(s.parts[0]);
    case "fail":
      return BOTTOM;
    case "instantiate":
    case "generalise":
    case "test":
    case "convert":
    case "drop":
      throw new Error(`λT has no ${s.kind}`);
    default:
      // What flows in and what flows out go through the same type.
      return { head: structureOf(s), seeds: onePerPart(s, s.parts) };
  }
}

const mediatingTypes = new WeakMap<Canonical, Type>();

/** ‖s‖ */
export function mediatingType(coercion: Canonical): Type {
  return cached(mediatingTypes, coercion, () => types.unfold(coercion, (s) => s, mediatingRule));
}

export function termToC(term: Term<Cast>): Term<Coercion> {
  return mapCasts<Cast, Coercion>(term, (subject, cast, type) => {
    return { kind: "cast", type, subject, cast: castToCoercion(cast) };
  });
}

/** M⟨s⟩, merged with a coercion that M already has, and left out if it does nothing. */
export function coerce(subject: Term<Canonical>, cast: Canonical, type: Type): Term<Canonical> {
  if (subject.kind === "cast") return coerce(subject.subject, compose(subject.cast, cast), type);
  return isIdentity(cast) ? subject : { kind: "cast", type, subject, cast };
}

export function termToS(term: Term<Coercion>): Term<Canonical> {
  return mapCasts<Coercion, Canonical>(term, (subject, coercion, type) => {
    const cast = coercionToCanonical(coercion);
    const staysApart = subject.kind === "cast" && (isKeyed(subject.cast) || isKeyed(cast));
    return staysApart ? { kind: "cast", type, subject, cast } : coerce(subject, cast, type);
  });
}

export function termToT(term: Term<Canonical>): Term<Threesome> {
  return mapCasts<Canonical, Threesome>(term, (subject, cast, type) => {
    return { kind: "cast", type, subject, cast: { from: subject.type, through: mediatingType(cast), to: type } };
  });
}
