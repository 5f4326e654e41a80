/** Refuses the programs that transient checks or monotonic references cannot give a meaning to. */
import { type Boundary, usesHandles } from "../boundary/boundary.js";
import type { Cast } from "../calculi/blame.js";
import { BULLET } from "../calculi/label.js";
import { bindersOf, forEachTerm, type Term } from "../calculi/term.js";
import type { Dialect } from "../options.js";
import { reject } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";
import { cached } from "../support/collections.js";
import { nodesOf } from "../support/regular.js";
import type { Features } from "../syntax/features.js";
import { hasContracts } from "../types/contracts.js";
import { typesCrossed, typesHeld } from "../types/rewrite.js";
import { showType } from "../types/show.js";
import { isMonotonic, isQuantified, type Type } from "../types/type.js";
import { withCopiedGenerics } from "./generics.js";
import { crossedTypes, fieldsAtHost } from "./survey.js";

/** A program that the checker has accepted. */
export interface Checked {
  readonly term: Term<Cast>;
  readonly boundary: Boundary;
  readonly features: Features;
  readonly semantics: Dialect["semantics"];
}

/** Something that a type of the program holds, and the best place that is known for it. */
function findType(root: Term<Cast>, isWanted: (type: Type) => boolean): { type: Type; span?: Span } | undefined {
  const known = new Map<Type, Type | null>();
  let found: { type: Type; span?: Span } | undefined;
  const note = (whole: Type, span?: Span): void => {
    const type = !found?.span && cached(known, whole, () => [...typesHeld([whole])].find(isWanted) ?? null);
    if (type) found = { type, span: span?.source.name.startsWith("prelude/") ? undefined : span };
  };
  forEachTerm(root, (term) => {
    for (const { type, span } of bindersOf(term)) note(type, span);
    const isCast = term.kind === "cast" || term.kind === "keyed";
    if (isCast) note(term.subject.type, term.cast.label === BULLET ? undefined : term.cast.label.span);
    note(
      term.type,
      isCast && term.cast.label !== BULLET ? term.cast.label.span : "span" in term ? term.span : undefined,
    );
  });
  return found;
}

function admitTransient({ term, features }: Checked): Term<Cast> {
  const note = "Leave out --semantics transient, and the program gets guarded casts.";
  for (const feature of ["contracts", "control", "monotonic references"] as const) {
    const span = features.firstUse(feature);
    if (span)
      reject(
        span,
        `transient semantics has no ${feature === "control" ? "shift or reset" : feature}, which this uses`,
        note,
      );
  }
  const polymorphism = features.firstUse("polymorphism");
  if (!polymorphism) return term;
  const copied = withCopiedGenerics(term);
  const left = findType(copied, isQuantified);
  if (!left) return copied;
  const works = "A fully typed polymorphic function works if it is at top level and is called by its name.";
  return reject(
    left.span ?? polymorphism,
    `transient semantics has no seals, which ${showType(left.type)} needs here`,
    `${works} ${note}`,
  );
}

/** A cell's own type must be known without a seal or a guard. That matters only once some cell is cast. */
function admitMonotonic({ term, boundary }: Checked, firstUse: Span): Term<Cast> {
  const crossed = [...crossedTypes(term), ...typesCrossed(fieldsAtHost(boundary))].filter(isMonotonic);
  if (crossed.length === 0) return term;
  const note = "Use a Ref or a Vect here, without --references monotonic.";
  if (usesHandles(boundary)) {
    const message = "a program that passes handles to a host cannot also cast a monotonic box or vector";
    reject(findType(term, (type) => crossed.includes(type))?.span ?? firstUse, message, note);
  }
  const holds = (type: Type, isWanted: (part: Type) => boolean): boolean =>
    isMonotonic(type) && nodesOf(type).some(isWanted);
  const unfit = crossed.find((type) => hasContracts(type) || holds(type, isQuantified));
  const copied = withCopiedGenerics(term);
  const open = findType(
    copied,
    (type) => holds(type, ({ kind }) => kind === "Variable" || kind === "Bound") && !holds(type, isQuantified),
  );
  if (open) {
    const works = "A fully typed polymorphic function may have one if it is at top level and is called by its name.";
    reject(
      open.span ?? firstUse,
      "in a program that casts monotonic boxes or vectors, none can hold a type variable",
      `${works} ${note}`,
    );
  }
  if (!unfit) return copied;
  let span = firstUse;
  forEachTerm(term, (each) => {
    const cast = (each.kind === "cast" || each.kind === "keyed") && each.cast;
    if (span === firstUse && cast && cast.label !== BULLET && typesCrossed([cast.from, cast.to]).has(unfit))
      span = cast.label.span;
  });
  return reject(span, `${showType(unfit)} cannot be cast, since it holds a contract or a polymorphic type`, note);
}

/** Gives the term to compile, or throws a CompileError. */
export function admit(program: Checked): Term<Cast> {
  if (program.semantics === "transient") return admitTransient(program);
  const firstUse = program.features.firstUse("monotonic references");
  return firstUse ? admitMonotonic(program, firstUse) : program.term;
}
