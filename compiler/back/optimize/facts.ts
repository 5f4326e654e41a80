/**
 * What the simplifier knows of the values that it has named, and the rules that use it to take casts, fields and
 * accesses apart at compile time. An atom is a constant or a variable.
 */

import { calculate } from "../../ir/calculi/arithmetic.js";
import { injection, isIdentity, projection } from "../../ir/calculi/canonical.js";
import type { Label } from "../../ir/calculi/label.js";
import { ctorBuiltBy, type Operator } from "../../ir/calculi/operation.js";
import { isScalarOperator } from "../../ir/calculi/primitives.js";
import { passes } from "../../ir/types/kind-test.js";
import { STRING } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { cached, last } from "../../support/collections.js";
import {
  type CoreCast,
  type CoreStep,
  type CoreTerm,
  type CoreTermOf,
  type CoreVariable,
  castInside,
  castOf,
  coerce,
  constant,
  define,
  isAtom,
  operate,
  partsOfCoreCast,
  unit,
  use,
} from "../core/term.js";
import { type CoreType, coreType, DYN, elementOf } from "../core/types.js";
import { onlyWraps } from "./effects.js";

/** The steps that come before the term being made. */
export type Steps = CoreStep[];

/** A tuple's cast is spelt out field by field if it has at most this many, to this depth. */
const MOST_FIELDS = 8;
const MOST_DEPTH = 3;

const KEPT_OPERATORS: ReadonlySet<Operator> = new Set(["tuple", "construct", "vector-length"]);

/** Whether a rule below could use the fact that a variable names this term. */
function isWorthKnowing(term: CoreTerm): boolean {
  if (term.kind === "operate") return KEPT_OPERATORS.has(term.operator);
  if (term.kind === "field") return !term.label && !term.ctor;
  return term.kind === "cast" && isAtom(term.subject) && onlyWraps(term.cast);
}

export class Facts {
  /** Variables that name a tuple of atoms, a field or the length of an atom, or an atom under a coercion that only wraps it. */
  private readonly definitions = new Map<CoreVariable, CoreTerm>();
  /** The Dyns that have passed a projection on the way here, with its result. */
  private readonly projected = new Map<CoreVariable, CoreTerm>();
  /** The vector that each counter of a `repeat` stays inside. */
  private readonly ranges = new Map<CoreVariable, CoreVariable>();
  private readonly trail: CoreVariable[] = [];

  /** Runs `make` for a term that may not be evaluated, so that later terms do not rely on its checks. */
  within<T>(make: () => T): T {
    const mark = this.trail.length;
    const result = make();
    for (const variable of this.trail.splice(mark)) this.projected.delete(variable);
    return result;
  }

  learn(variable: CoreVariable, term: CoreTerm): void {
    if (isWorthKnowing(term)) this.definitions.set(variable, term);
  }

  learnRange(counter: CoreVariable, from: CoreTerm, to: CoreTerm): void {
    const length = this.definitionOf(to);
    if (length?.kind !== "operate" || length.operator !== "vector-length") return;
    const [vector] = length.args;
    const startsInside = from.kind === "constant" && typeof from.value === "bigint" && from.value >= 0n;
    if (startsInside && vector.kind === "variable") this.ranges.set(counter, vector.variable);
  }

  private isInRange(vector: CoreTerm | undefined, index: CoreTerm | undefined): boolean {
    return (
      vector?.kind === "variable" && index?.kind === "variable" && this.ranges.get(index.variable) === vector.variable
    );
  }

  /** An atom for a term's value. */
  name(term: CoreTerm, steps: Steps, name = "t"): CoreTerm {
    if (isAtom(term)) return term;
    const variable = { name, type: term.type };
    steps.push(define(variable, term));
    this.learn(variable, term);
    return use(variable, term.span);
  }

  private definitionOf(atom: CoreTerm): CoreTerm | undefined {
    return atom.kind === "variable" ? this.definitions.get(atom.variable) : undefined;
  }

  /** The value that an atom is known to wrap or tag, and the coercion. */
  wrapping(atom: CoreTerm): CoreTermOf<"cast"> | undefined {
    const definition = this.definitionOf(atom);
    return definition?.kind === "cast" ? definition : undefined;
  }

  /** term⟨s⟩. A coercion stays whole around a call, which may be a tail call. */
  cast(term: CoreTerm, cast: CoreCast, steps: Steps, depth = 0): CoreTerm {
    const { coercion: s, span } = cast;
    if (isIdentity(s)) return term;
    if (term.kind === "cast") return this.cast(term.subject, castInside(castOf(term), cast), steps, depth);
    if (term.kind === "apply") return coerce(term, cast);
    const atom = this.name(term, steps);
    const wrapped = this.wrapping(atom);
    if (wrapped) return this.cast(wrapped, cast, steps, depth);
    if (s.kind === "drop") {
      this.name(this.cast(atom, { coercion: s.parts[0], to: coreType(s.input), span }, steps, depth), steps);
      return this.cast(unit(span), { ...cast, coercion: s.parts[1] }, steps, depth);
    }
    if (s.kind === "project" && atom.kind === "variable") {
      const content = this.project(atom, coreType(s.ground), s.label, span, steps);
      const onlyChecks = s.parts[0] === injection(s.ground);
      return onlyChecks ? atom : this.cast(content, { ...cast, coercion: s.parts[0] }, steps, depth);
    }
    const g = s.kind === "inject" ? s.parts[0] : s;
    if (g.kind !== "Tuple" || isIdentity(g) || g.parts.length > MOST_FIELDS || depth >= MOST_DEPTH)
      return coerce(atom, cast);
    if (s.kind !== "inject") return this.castFields(atom, cast, steps, depth);
    const tuple = this.castFields(atom, { coercion: g, to: coreType(s.ground), span }, steps, depth);
    return coerce(this.name(tuple, steps), { coercion: injection(s.ground), to: DYN, span });
  }

  private castFields(tuple: CoreTerm, cast: CoreCast, steps: Steps, depth: number): CoreTerm {
    const { to, span } = cast;
    const fields = partsOfCoreCast(cast, tuple.type).map((part, index) => {
      const field = this.field({ kind: "field", type: tuple.type.parts[index], span, subject: tuple, index });
      return this.name(this.cast(field, part, steps, depth + 1), steps);
    });
    return operate({ operator: "tuple" }, fields, to, span);
  }

  /** A check that has passed is not made again. */
  private project(dyn: CoreTermOf<"variable">, ground: CoreType, label: Label, span: Span, steps: Steps): CoreTerm {
    const { variable } = dyn;
    const check = (): CoreTerm =>
      this.name(coerce(dyn, { coercion: projection(ground, label), to: ground, span }), steps, variable.name);
    const known = cached(this.projected, variable, () => {
      this.trail.push(variable);
      return check();
    });
    return known.type === ground ? known : check();
  }

  /** The value under the tag of a Dyn, if it was tagged or checked on the way here. */
  private contentOf(dyn: CoreTerm): CoreTerm | undefined {
    if (dyn.kind !== "variable") return undefined;
    return this.wrapping(dyn)?.subject ?? this.projected.get(dyn.variable);
  }

  /** @param term has an atom as its subject */
  field(term: CoreTermOf<"field">): CoreTerm {
    const { subject, index, type, span } = term;
    if (term.ctor) {
      const made = this.definitionOf(subject);
      return made?.kind === "operate" && ctorBuiltBy(made) === term.ctor ? made.args[index] : term;
    }
    const tuple = term.label ? this.contentOf(subject) : subject;
    if (tuple?.type.kind !== "Tuple" || index >= tuple.type.parts.length) return term;
    const made = this.definitionOf(tuple);
    return made?.kind === "operate" ? made.args[index] : { kind: "field", type, span, subject: tuple, index };
  }

  /** The variable whose field at this index an atom is known to be. */
  private ownerOf(field: CoreTerm, index: number): CoreVariable | undefined {
    const read = this.definitionOf(field);
    if (read?.kind !== "field" || read.index !== index) return undefined;
    return read.subject.kind === "variable" ? read.subject.variable : undefined;
  }

  /** The tuple that these fields came from in order, if there is one. A copy of it could not be told from it. */
  private originalOf({ args, type, span }: CoreTermOf<"operate">): CoreTerm | undefined {
    const owners = args.map((field, index) => this.ownerOf(field, index));
    const [first] = owners;
    return first?.type === type && owners.every((owner) => owner === first) ? use(first, span) : undefined;
  }

  /** @param term has atoms as its operands */
  operation(term: CoreTermOf<"operate">, steps: Steps): CoreTerm {
    const { args, type, span } = term;
    switch (term.operator) {
      case "tag": {
        const made = this.definitionOf(args[0]);
        const ctor = made?.kind === "operate" ? ctorBuiltBy(made) : undefined;
        return ctor ? constant(type, BigInt(ctor.tag), span) : term;
      }
      case "is?": {
        const tagged = this.wrapping(args[0]);
        return tagged ? constant(type, passes(term.test, tagged.subject.type), span) : term;
      }
      case "tuple":
        return this.originalOf(term) ?? term;
      case "unbox":
      case "vector-ref":
      case "box-set!":
      case "vector-set!":
      case "vector-length": {
        const proxy = this.wrapping(args[0]);
        if (proxy) return this.bypass(term, proxy, steps);
        return this.isInRange(args[0], args[1]) ? { ...term, isInRange: true } : term;
      }
      default:
        return folded(term);
    }
  }

  /** An access through a proxy that was made in sight, with the proxy's casts done here instead. */
  private bypass(access: CoreTermOf<"operate">, proxy: CoreTermOf<"cast">, steps: Steps): CoreTerm {
    const { operator, type, span } = access;
    const [write, read] = proxy.cast.parts;
    const element = elementOf(proxy.subject.type);
    const args = access.args.with(0, proxy.subject);
    if (operator === "vector-length") return { ...access, args };
    if (operator === "unbox" || operator === "vector-ref")
      return this.cast({ ...access, args, type: element }, { coercion: read, to: type, span }, steps);
    const value = this.name(this.cast(last(args), { coercion: write, to: element, span }, steps), steps);
    return { ...access, args: args.with(-1, value) };
  }
}

/** A primitive's result, if its operands are constants. */
function folded(term: CoreTermOf<"operate">): CoreTerm {
  const { operator, args, type, span } = term;
  // Strings are left alone, since folding their appends could double the size of the program at each one.
  if (!isScalarOperator(operator) || type === STRING) return term;
  const values = args.filter((arg) => arg.kind === "constant").map(({ value }) => value);
  const result = values.length === args.length ? calculate(operator, values) : undefined;
  return result === undefined ? term : constant(type, result, span);
}
