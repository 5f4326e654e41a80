/**
 * Takes λB whose types have contracts; gives λB in which they are only in casts, each with the guards that enforce it.
 * Which checks a cast makes is settled here, from its types as they are written.
 *
 *   (x : Int ⇒ (Refine [n : Int] (> n m)))     →     (keyed ((lambda (n) (> n m))) (x : Int ⇒ (Refine …)))
 *
 * A guard that captures nothing is made once, at top level.
 */

import type { TermB } from "../../../front/check/context.js";
import type { Environment } from "../../../front/check/environment.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import { BULLET, type Label } from "../../../ir/calculi/label.js";
import {
  type Definition,
  define,
  functionsFirst,
  mapChildren,
  type TermOf,
  use,
  type Variable,
} from "../../../ir/calculi/term.js";
import { castToCoercion } from "../../../ir/calculi/translate.js";
import { freeIn } from "../../../ir/types/binders.js";
import { functionType, type Type } from "../../../ir/types/type.js";
import { reject } from "../../../report/diagnostic.js";
import { cached, present } from "../../../support/collections.js";
import { asCopy, type Indices } from "../check/indices.js";
import type { Guard, Guards } from "../guard.js";
import { hasContracts, representation, UNKNOWN } from "../types.js";
import { guardFor } from "./guards.js";
import { Marks } from "./marks.js";

/** A function that is to be made only once. */
export interface Wanted {
  readonly name: string;
  /** With the name, these tell it from others. It captures what they mention. */
  readonly about: readonly Type[];
  readonly label?: Label;
  readonly params: readonly Type[];
  readonly result: Type;
}

/** Where a guard is being made. */
export interface Site {
  readonly environment: Environment;
  readonly indices: Indices;
  readonly label: Label;
  /** @param make gives a `lambda`, which may ask for this same function */
  readonly once: (wanted: Wanted, make: () => TermB) => TermB;
}

/** Only a predicate that casts to ever new refinements of its own type gets this deep. */
const MOST_DEPTH = 100;

let guardCount = 0;

export class Enforcer {
  private readonly shared = new Map<string, Variable>();
  private readonly definitions: Definition<Cast>[] = [];
  /** The functions that capture something and are still being made, and whether each has asked for itself. */
  private open = new Map<string, { readonly variable: Variable; recurs: boolean }>();

  constructor(
    private readonly indices: Indices,
    private readonly root: Environment,
    /** Does to a copy of an expression in a type what has been done to the program since it was checked. */
    private readonly prepare: (term: TermB) => TermB,
  ) {}

  program(term: TermOf<Cast, "letrec">): TermB {
    const { steps, ...rest } = this.term(term, this.root) as TermOf<Cast, "letrec">;
    return { ...rest, steps: this.definitions.concat(steps) };
  }

  private term(original: TermB, environment: Environment): TermB {
    const copy = asCopy(original);
    if (copy) return this.term(this.prepare(copy.body), copy.environment);
    if (original.kind === "keyed") return original;
    const term = mapChildren(original, (child) => this.term(child, environment));
    if (term.kind === "cast") return this.cast(term, environment);
    return term.kind === "letrec" && original.kind === "letrec"
      ? { ...term, steps: functionsFirst(original.steps, term.steps) }
      : term;
  }

  private cast(term: TermOf<Cast, "cast">, environment: Environment): TermB {
    const { subject, cast: written, type } = term;
    if (!hasContracts(written.from) && !hasContracts(written.to)) return term;
    const [marks, keys, known] = [new Marks(), [] as TermB[], new Map<string, Guard>()];
    const guards: Guards = (marked, role, label) => {
      const contract = present(marked.contract, "contract");
      const source = present(marks.written.get(contract), "written type");
      const isShared = source.kind === "Refine" && role === "test";
      return cached(known, `${contract.id},${role},${isShared || label.id}`, () => {
        const once: Site["once"] = (wanted, make) => this.once(wanted, make, environment, label);
        const slot = keys.push(guardFor(source, role, { environment, indices: this.indices, label, once })) - 1;
        return { id: `${guardCount++}`, role, contract, slot };
      });
    };
    if (written.label !== BULLET) {
      const cast = { ...written, from: marks.of(written.from), to: marks.of(written.to), guards };
      // Translating a cast asks for each guard that it can come to need.
      castToCoercion(cast);
      if (keys.length > 0) return { kind: "keyed", type, keys, subject, cast };
    }
    const [from, to] = [written.from, written.to].map(representation);
    return from === to ? subject : { ...term, cast: { ...written, from, to } };
  }

  private once(
    { name, about, label, params, result }: Wanted,
    make: () => TermB,
    environment: Environment,
    asker: Label,
  ): TermB {
    const key = `${name},${about.map(({ id }) => id)},${label?.id}`;
    const [known, pending] = [this.shared.get(key), this.open.get(key)];
    if (pending) pending.recurs = true;
    const found = known ?? pending?.variable;
    if (found) return use(found);
    const variable = { name, type: functionType(params, result) };
    if (about.every((type) => [...freeIn(type)].every((x) => x === UNKNOWN))) {
      const outer = this.open;
      this.open = new Map();
      this.shared.set(key, variable);
      this.definitions.push(define(variable, this.term(make(), environment)));
      this.open = outer;
      return use(variable);
    }
    if (this.open.size >= MOST_DEPTH)
      reject(asker.span, `the contracts of this cast need each other more than ${MOST_DEPTH} deep`);
    const own = { variable, recurs: false };
    this.open.set(key, own);
    const made = this.term(make(), environment);
    this.open.delete(key);
    return own.recurs
      ? { kind: "letrec", type: variable.type, steps: [define(variable, made)], body: use(variable) }
      : made;
  }
}
