/** The translations from λT back to λS (Lemma 26), to λC (section 4.1) and to λB (Figure 6). Each keeps types. */

import { headOf, type Layer } from "../../support/regular.js";
import { groundOf } from "../types/ground.js";
import { BOOL, BOTTOM, DYN, INT, isCompound, type Type, types } from "../types/type.js";
import { type Cast, castTerm } from "./blame.js";
import { type Canonical, canonicals, identity } from "./canonical.js";
import { type Coercion, type CoercionHead, type CommonHead, coercions } from "./coercion.js";
import { isExtensionHead } from "./extension-forms.js";
import { BULLET } from "./label.js";
import { height, labelsOf } from "./safety.js";
import { isEager, isStructure, structureOf, type Typed } from "./structure.js";
import type { Term } from "./term.js";
import { partsOfThreesome, type Threesome } from "./threesome.js";
import { castToCoercion } from "./translate.js";
import { typedPartsOfCoercion } from "./typing.js";
import { mapCasts } from "./walk.js";

/** The ground type that a value must have to get through. ⊥ does not say which two clashed, so any two will do. */
function groundOfThreesome({ from, through }: Threesome): Type {
  if (through !== BOTTOM) return groundOf(through);
  return from === DYN ? INT : groundOf(from);
}

function labelFreeRule(cast: Threesome): Canonical | Layer<CommonHead, Threesome> {
  const { from, through, to } = cast;
  if (through === DYN) return identity(DYN);
  const ground = groundOfThreesome(cast);
  if (from === DYN) return { head: { kind: "project", ground, label: BULLET }, seeds: [{ ...cast, from: ground }] };
  if (through === BOTTOM) {
    const head = { kind: "fail", ground, label: BULLET, expected: ground === INT ? BOOL : INT } as const;
    return { head, seeds: isEager(ground) ? [{ from, through: from, to: ground }] : [] };
  }
  if (to === DYN) return { head: { kind: "inject", ground }, seeds: [{ ...cast, to: ground }] };
  return isCompound(through) ? { head: structureOf(through), seeds: partsOfThreesome(cast) } : identity(through);
}

/** The label-free coercion whose mediating type is the threesome's. */
export function threesomeToCanonical(cast: Threesome): Canonical {
  return canonicals.unfold(cast, ({ from, through, to }) => `${from.id},${through.id},${to.id}`, labelFreeRule);
}

/** A coercion of λS, or just its G!, G?p or ⊥GpH. */
type Piece = readonly [s: Canonical, alone: boolean];

function sequenceRule([s, alone]: Piece): Layer<CoercionHead, Piece> {
  const head = headOf<CommonHead>(s);
  const seeds = s.parts.map((part): Piece => [part, false]);
  if (alone || seeds.length === 0) return { head, seeds: [] };
  if (isStructure(s)) return { head, seeds };
  return { head: { kind: "sequence" }, seeds: s.kind === "project" ? [[s, true], ...seeds] : [...seeds, [s, true]] };
}

/** |s|SC: the same coercion, with its semicolons read as λC's. */
export function canonicalToCoercion(root: Canonical): Coercion {
  return coercions.unfold<Piece>([root, false], ([s, alone]) => `${s.id},${alone}`, sequenceRule);
}

/** The one cast whose translation is this coercion, if there is one. */
function asOneCast({ coercion, from, to }: Typed<Coercion>): Cast | undefined {
  const [mentioned = BULLET] = labelsOf(coercion);
  const candidates = [mentioned, mentioned.complement].map((label) => ({ from, to, label }));
  return candidates.find((cast) => castToCoercion(cast) === coercion);
}

/** Casts one part of a function or tuple after another, leaving the rest as they are. */
function castPartByPart(typed: Typed<Coercion>, path: ReadonlySet<Coercion>): Cast[] {
  const { kind, parts: sources } = typed.from;
  const current = [...sources];
  const typeWith = (i: number, part: Type): Type => types.make(structureOf(typed.from), current.with(i, part));
  return typedPartsOfCoercion(typed).flatMap((part, i) => {
    const inward = kind === "Function" && i < sources.length - 1;
    const casts = castsFor(part, path);
    const outward = inward
      ? casts.toReversed().map((c) => ({ from: c.to, to: c.from, label: c.label.complement }))
      : casts;
    const lifted = outward.map(({ from, to, label }) => ({ from: typeWith(i, from), to: typeWith(i, to), label }));
    current[i] = typed.to.parts[i];
    return lifted;
  });
}

function castsFor(typed: Typed<Coercion>, path: ReadonlySet<Coercion>): Cast[] {
  const { coercion: c, from, to } = typed;
  switch (c.kind) {
    case "id":
    case "inject":
      return [{ from, to, label: BULLET }];
    case "project":
      return [{ from, to, label: c.label }];
    case "fail":
      return [
        { from, to: c.ground, label: BULLET },
        { from: c.ground, to: DYN, label: BULLET },
        { from: DYN, to: c.expected, label: c.label },
        { from: c.expected, to: DYN, label: BULLET },
        { from: DYN, to, label: BULLET },
      ];
    case "sequence":
      return typedPartsOfCoercion(typed).flatMap((part) => castsFor(part, path));
    default: {
      if (isExtensionHead(c)) throw new Error(`λC has no ${c.kind}`);
      const isTree = Number.isFinite(height(c));
      const isSeparable = c.parts.length === from.parts.length;
      if (isTree && isSeparable) return castPartByPart(typed, path);
      const cast = asOneCast(typed);
      if (cast) return [cast];
      if (!isSeparable || path.has(c)) throw new Error("no sequence of casts is known for this coercion");
      return castPartByPart(typed, new Set(path).add(c));
    }
  }
}

/**
 * |c|CB. Figure 6 casts a function's domain and range in turn, and a tuple goes likewise. A box's write and read
 * cannot be cast apart, and a cycle would never end, so each of those must be the translation of a single cast.
 * They always are in a term that came from λB.
 */
export function coercionToCasts(typed: Typed<Coercion>): Cast[] {
  return castsFor(typed, new Set());
}

export function termBackToS(term: Term<Threesome>): Term<Canonical> {
  return mapCasts<Threesome, Canonical>(term, (subject, cast, type) => {
    return { kind: "cast", type, subject, cast: threesomeToCanonical(cast) };
  });
}

export function termBackToB(term: Term<Coercion>): Term<Cast> {
  return mapCasts<Coercion, Cast>(term, (subject, coercion, to) =>
    coercionToCasts({ coercion, from: subject.type, to }).reduce(
      (inner, cast) => castTerm(inner, cast.to, cast.label),
      subject,
    ),
  );
}
