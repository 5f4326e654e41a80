/** Refuses the programs that transient checks or monotonic references cannot give a meaning to. */
import { type Boundary, signatureOf } from "../ir/boundary/boundary.js";
import type { Cast } from "../ir/calculi/blame.js";
import { BULLET } from "../ir/calculi/label.js";
import { castsIn, crossedTypes, fieldsAtHost } from "../ir/calculi/survey.js";
import { bindersOf, forEachTerm, type Term } from "../ir/calculi/term.js";
import type { Features } from "../ir/features.js";
import { freeIn } from "../ir/types/binders.js";
import { showType } from "../ir/types/show.js";
import { DYN, isMonotonic, isQuantified, type Type } from "../ir/types/type.js";
import { typesCrossed, typesHeld } from "../ir/types/within.js";
import type { Dialect } from "../options.js";
import { reject } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";
import { cached } from "../support/collections.js";
import { nodesOf } from "../support/regular.js";
import { hasContracts } from "./contracts/types.js";
import { withCopiedGenerics } from "./polymorphism/copy.js";

/** A program that the checker has accepted. */
export interface Admitted {
  readonly term: Term<Cast>;
  readonly boundary: Boundary;
  readonly features: Features;
  readonly semantics: Dialect["semantics"];
}

/** Finds a wanted type among those that a program's values hold. Its place is a cast's if possible, and otherwise the last that has one. */
function findType(root: Term<Cast>, isWanted: (type: Type) => boolean): { type: Type; span?: Span } | undefined {
  const places: (readonly [Type, Span | undefined])[] = [];
  forEachTerm(root, (term) => {
    for (const { type, span } of bindersOf(term)) places.push([type, span]);
    places.push([term.type, "span" in term ? term.span : undefined]);
  });
  const casts = castsIn(root).filter(({ label }) => label !== BULLET);
  const ends = casts.flatMap(({ from, to, label }) => [from, to].map((end) => [end, label.span] as const));
  const candidates = [...ends, ...places.reverse()];
  const known = new Map<Type, Type | null>();
  const found = candidates.flatMap(([whole, span]) => {
    const type = cached(known, whole, () => [...typesHeld([whole])].find(isWanted) ?? null);
    return type ? { type, span } : [];
  });
  return found.find(({ span }) => span) ?? found.at(0);
}

const COPIED = "is at top level, is called by its name, and neither casts nor displays a value of its type variables";

function admitTransient({ term, features }: Admitted): Term<Cast> {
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
  const left = findType(copied, (type) => isQuantified(type) || type.variable !== undefined);
  if (!left) return copied;
  const message = `transient semantics has no seals, which ${showType(left.type)} needs here`;
  return reject(left.span ?? polymorphism, message, `A polymorphic function works if it ${COPIED}. ${note}`);
}

const UNLIMITED = "A proxied box or vector, which is what Ref and Vect are by default, has no such limit.";

/** A host can only be given what is all there at once, so that it never holds a cell or runs a cast of one. */
function admitPorts(boundary: Boundary, firstUse: Span): void {
  const isLive = (type: Type): boolean =>
    type === DYN || type.kind === "Function" || isQuantified(type) || isMonotonic(type);
  for (const port of boundary.exports.concat(boundary.externs)) {
    const { params, result } = signatureOf(port);
    if (![...typesHeld([...params, result])].some(isLive)) continue;
    const message = `${port.name} could pass a cell, a function or a Dyn to a host, which a program that casts monotonic cells cannot do`;
    reject(port.label.span, message, UNLIMITED);
  }
  if ([...typesHeld(fieldsAtHost(boundary))].some(isMonotonic)) {
    reject(firstUse, "a datatype cannot hold a monotonic cell in a program that passes handles to a host", UNLIMITED);
  }
}

/** A cell's own type must be known without a seal or a guard. That matters only once some cell is cast. */
function admitMonotonic({ term, boundary }: Admitted, firstUse: Span): Term<Cast> {
  const crossed = new Set([...crossedTypes(term), ...typesCrossed(fieldsAtHost(boundary))].filter(isMonotonic));
  if (crossed.size === 0) return term;
  admitPorts(boundary, firstUse);
  const holds = (type: Type, isWanted: (part: Type) => boolean): boolean =>
    isMonotonic(type) && nodesOf(type).some(isWanted);
  const unfit = [...crossed].find((type) => hasContracts(type) || holds(type, isQuantified));
  if (unfit) {
    const message = `${showType(unfit)} cannot be cast, since it holds a contract or a polymorphic type`;
    reject(findType(term, (type) => type === unfit)?.span ?? firstUse, message, UNLIMITED);
  }
  const copied = withCopiedGenerics(term);
  const open = findType(copied, (type) => isMonotonic(type) && freeIn(type).size > 0);
  if (!open) return copied;
  const message = "in a program that casts monotonic boxes or vectors, none can hold a type variable";
  return reject(open.span ?? firstUse, message, `A polymorphic function may have one if it ${COPIED}. ${UNLIMITED}`);
}

/** Gives the term to compile, or throws a CompileError. */
export function admit(program: Admitted): Term<Cast> {
  if (program.semantics === "transient") return admitTransient(program);
  const firstUse = program.features.firstUse("monotonic references");
  return firstUse ? admitMonotonic(program, firstUse) : program.term;
}
