/**
 * What the simplifier knows of the values that it has named, and the rules that use it to take casts, fields and
 * accesses apart at compile time. An atom is a constant or a variable.
 */

import { calculate } from "../../ir/calculi/arithmetic.js";
import { type Canonical, injection, isIdentity, projection } from "../../ir/calculi/canonical.js";
import { compose } from "../../ir/calculi/compose.js";
import { ctorBuiltBy, isOnReference } from "../../ir/calculi/operation.js";
import { typedParts } from "../../ir/calculi/parts.js";
import { isScalarOperator } from "../../ir/calculi/primitives.js";
import {
  constant,
  define,
  operate,
  type Step,
  type Term,
  type TermOf,
  UNIT_TERM,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { coerce } from "../../ir/calculi/translate.js";
import { passes } from "../../ir/types/kind-test.js";
import { DYN, elementOf, STRING, type Type } from "../../ir/types/type.js";
import { cached, last } from "../../support/collections.js";
import { onlyWraps } from "./effects.js";

export type S = Term<Canonical>;
/** The steps that come before the term being made. */
export type Steps = Step<Canonical>[];

/** A tuple's cast is spelt out field by field if it has at most this many, to this depth. */
const MOST_FIELDS = 8;
const MOST_DEPTH = 3;

export function isAtom(term: S): boolean {
  return term.kind === "constant" || term.kind === "variable";
}

export class Facts {
  /** Variables that name a tuple of atoms, a field or the length of an atom, or an atom under a coercion that only wraps it. */
  private readonly definitions = new Map<Variable, S>();
  /** The Dyns that have passed a projection on the way here, with its result. */
  private readonly projected = new Map<Variable, S>();
  /** The vector that each counter of a `repeat` stays inside. */
  private readonly ranges = new Map<Variable, Variable>();
  private readonly trail: Variable[] = [];

  /** Runs `make` for a term that may not be evaluated, so that later terms do not rely on its checks. */
  within<T>(make: () => T): T {
    const mark = this.trail.length;
    const result = make();
    for (const variable of this.trail.splice(mark)) this.projected.delete(variable);
    return result;
  }

  learn(variable: Variable, term: S): void {
    const isKept = term.kind === "operate" && ["tuple", "construct", "vector-length"].includes(term.operator);
    const isField = term.kind === "field" && !term.label && !term.ctor;
    if (isKept || isField || (term.kind === "cast" && isAtom(term.subject) && onlyWraps(term.cast)))
      this.definitions.set(variable, term);
  }

  learnRange(counter: Variable, from: S, to: S): void {
    const length = this.definitionOf(to);
    const vector = length?.kind === "operate" && length.operator === "vector-length" && length.args[0];
    const startsInside = from.kind === "constant" && (from.value as bigint) >= 0n;
    if (startsInside && vector && vector.kind === "variable") this.ranges.set(counter, vector.variable);
  }

  private isInRange(vector: S | undefined, index: S | undefined): boolean {
    return (
      vector?.kind === "variable" && index?.kind === "variable" && this.ranges.get(index.variable) === vector.variable
    );
  }

  /** An atom for a term's value. */
  name(term: S, steps: Steps, name = "t"): S {
    if (isAtom(term)) return term;
    const variable = { name, type: term.type };
    steps.push(define(variable, term));
    this.learn(variable, term);
    return use(variable);
  }

  private definitionOf(atom: S): S | undefined {
    return atom.kind === "variable" ? this.definitions.get(atom.variable) : undefined;
  }

  /** The value that an atom is known to wrap or tag, and the coercion. */
  wrapping(atom: S): TermOf<Canonical, "cast"> | undefined {
    const definition = this.definitionOf(atom);
    return definition?.kind === "cast" ? definition : undefined;
  }

  /** term⟨s⟩. A coercion stays whole around a call, which may be a tail call. */
  cast(term: S, s: Canonical, to: Type, steps: Steps, depth = 0): S {
    if (isIdentity(s)) return term;
    if (term.kind === "cast") return this.cast(term.subject, compose(term.cast, s), to, steps, depth);
    if (term.kind === "apply") return coerce(term, s, to);
    const atom = this.name(term, steps);
    const wrapped = this.wrapping(atom);
    if (wrapped) return this.cast(wrapped, s, to, steps, depth);
    if (s.kind === "drop") {
      this.name(this.cast(atom, s.parts[0], s.input, steps, depth), steps);
      return this.cast(UNIT_TERM, s.parts[1], to, steps, depth);
    }
    if (s.kind === "project" && atom.kind === "variable") {
      const content = this.project(atom.variable, s, steps);
      return s.parts[0] === injection(s.ground) ? atom : this.cast(content, s.parts[0], to, steps, depth);
    }
    const g = s.kind === "inject" ? s.parts[0] : s;
    if (g.kind !== "Tuple" || isIdentity(g) || g.parts.length > MOST_FIELDS || depth >= MOST_DEPTH)
      return coerce(atom, s, to);
    const type = s.kind === "inject" ? s.ground : to;
    const fields = typedParts({ coercion: g, from: atom.type, to: type }).map((part, index) => {
      const field = this.field({ kind: "field", type: part.from, subject: atom, index });
      return this.name(this.cast(field, part.coercion, part.to, steps, depth + 1), steps);
    });
    const tuple = operate("tuple", fields, type);
    return s.kind === "inject" ? coerce(this.name(tuple, steps), injection(type), DYN) : tuple;
  }

  /** A check that has passed is not made again. */
  private project(dyn: Variable, { ground, label }: Canonical & { readonly kind: "project" }, steps: Steps): S {
    const check = (): S => this.name(coerce(use(dyn), projection(ground, label), ground), steps, dyn.name);
    const known = cached(this.projected, dyn, () => {
      this.trail.push(dyn);
      return check();
    });
    return known.type === ground ? known : check();
  }

  /** @param term has an atom as its subject */
  field(term: TermOf<Canonical, "field">): S {
    const { subject, index, label } = term;
    if (term.ctor) {
      const made = this.definitionOf(subject);
      return made?.kind === "operate" && ctorBuiltBy(made) === term.ctor ? made.args[index] : term;
    }
    const tuple = !label ? subject : subject.kind === "variable" ? this.projected.get(subject.variable) : undefined;
    const wrapped = label && this.wrapping(subject)?.subject;
    const known = wrapped || tuple;
    if (known?.type.kind !== "Tuple" || index >= known.type.parts.length) return term;
    const definition = this.definitionOf(known);
    return definition?.kind === "operate"
      ? definition.args[index]
      : { kind: "field", type: term.type, subject: known, index };
  }

  /** The tuple that these fields came from in order, if there is one. A copy of it could not be told from it. */
  private originalOf(fields: readonly S[], type: Type): S | undefined {
    const sources = fields.map((field, i) => {
      const definition = this.definitionOf(field);
      return (
        definition?.kind === "field" &&
        definition.index === i &&
        definition.subject.kind === "variable" &&
        definition.subject.variable
      );
    });
    const [first] = sources;
    return first && first.type === type && sources.every((source) => source === first) ? use(first) : undefined;
  }

  /** @param term has atoms as its operands */
  operation(term: TermOf<Canonical, "operate">, steps: Steps): S {
    const { operator, args, type } = term;
    if (isScalarOperator(operator)) {
      const values = args.flatMap((arg) => (arg.kind === "constant" ? [arg.value] : []));
      // Strings are left alone, since folding their appends could double the size of the program at each one.
      const result = values.length === args.length && type !== STRING ? calculate(operator, values) : undefined;
      return result === undefined ? term : constant(type, result);
    }
    const made = operator === "tag" ? this.definitionOf(args[0]) : undefined;
    if (made?.kind === "operate" && made.operator === "construct") return constant(type, BigInt(made.ctor.tag));
    if (term.operator === "is?") {
      const tagged = this.wrapping(args[0]);
      return tagged ? constant(type, passes(term.test, tagged.subject.type)) : term;
    }
    if (operator === "tuple") return this.originalOf(args, type) ?? term;
    if (!isOnReference(term)) return term;
    const isRead = operator === "unbox" || operator === "vector-ref";
    const isWrite = operator === "box-set!" || operator === "vector-set!";
    const proxy = (isRead || isWrite || operator === "vector-length") && this.wrapping(args[0]);
    if (!proxy) return this.isInRange(args[0], args[1]) && (isRead || isWrite) ? { ...term, isInRange: true } : term;
    // The proxy was made in sight, so its casts can be done here instead.
    const [write, read] = proxy.cast.parts;
    const element = elementOf(proxy.subject.type);
    const direct = args.with(0, proxy.subject);
    if (isRead) return this.cast({ ...term, args: direct, type: element }, read, type, steps);
    const value = isWrite && this.name(this.cast(last(args), write, element, steps), steps);
    return { ...term, args: value ? direct.with(-1, value) : direct };
  }
}
