/**
 * Takes λB whose types have contracts; gives λB in which they are only in casts, each with the guards that enforce it.
 * Which checks a cast makes is settled here, from its types as they are written.
 *
 *   (x : Int ⇒ (Refine [n : Int] (> n m)))     →     (keyed ((lambda (n) (> n m))) (x : Int ⇒ (Refine …)))
 *
 * A guard that captures nothing is made once, at top level.
 */

import type { Checker } from "../../../front/check/checker.js";
import type { TermB } from "../../../front/check/expectation.js";
import type { CheckedProgram } from "../../../front/check/program.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import { BULLET, type Label } from "../../../ir/calculi/label.js";
import { mapTypes } from "../../../ir/calculi/substitute.js";
import { type Definition, define, functionsFirst, type TermOf, use, type Variable } from "../../../ir/calculi/term.js";
import { castToCoercion } from "../../../ir/calculi/translate.js";
import { mapChildren } from "../../../ir/calculi/walk.js";
import { freeIn } from "../../../ir/types/binders.js";
import { functionType } from "../../../ir/types/type.js";
import { reject } from "../../../report/diagnostic.js";
import { cached, present } from "../../../support/collections.js";
import { threadAnswersIn } from "../../control/answers.js";
import { asCopy } from "../check/indices.js";
import type { Guard, Guards } from "../guard.js";
import { hasContracts, representation, UNKNOWN } from "../types.js";
import type { Site, Wanted } from "./build.js";
import { guardFor } from "./guards.js";
import { Marks } from "./marks.js";

/** Only a predicate that casts to ever new refinements of its own type gets this deep. */
const MOST_DEPTH = 100;

let guardCount = 0;

class Enforcer {
  private readonly shared = new Map<string, Variable>();
  private readonly definitions: Definition<Cast>[] = [];
  /** The functions that capture something and are still being made, and whether each has asked for itself. */
  private open = new Map<string, { readonly variable: Variable; recurs: boolean }>();

  program(checked: TermB, checker: Checker): TermB {
    const term = this.term(checked, checker);
    if (term.kind !== "letrec") throw new Error("a program is a letrec");
    return { ...term, steps: this.definitions.concat(term.steps) };
  }

  /** @param checker has the environment in which the indices in the term's types have their meaning */
  private term(original: TermB, checker: Checker): TermB {
    const copy = asCopy(original, checker);
    // Most copies are made only now, so the answers of each are threaded here.
    if (copy) return this.term(threadAnswersIn(copy.body, checker), checker.within(copy.environment));
    if (original.kind === "keyed") return original;
    const term = mapChildren(original, (child) => this.term(child, checker));
    if (term.kind === "cast") return this.cast(term, checker);
    return term.kind === "letrec" && original.kind === "letrec"
      ? { ...term, steps: functionsFirst(original.steps, term.steps) }
      : term;
  }

  private cast(term: TermOf<Cast, "cast">, checker: Checker): TermB {
    const { subject, cast: written, type, span } = term;
    if (!hasContracts(written.from) && !hasContracts(written.to)) return term;
    const marks = new Marks();
    const keys: TermB[] = [];
    const known = new Map<string, Guard>();
    const guards: Guards = (marked, role, label) => {
      const contract = present(marked.contract, "contract");
      const source = present(marks.written.get(contract), "written type");
      // A predicate blames nothing itself, so it serves every label.
      const blamed = source.kind === "Refine" && role === "test" ? "any" : label.id;
      return cached(known, `${contract.id},${role},${blamed}`, () => {
        const once: Site["once"] = (wanted, make) => this.once(wanted, make, checker, label);
        keys.push(guardFor(source, role, { checker, label, once }));
        return { id: `${guardCount++}`, role, contract, slot: keys.length - 1 };
      });
    };
    if (written.label !== BULLET) {
      const cast = { ...written, from: marks.of(written.from), to: marks.of(written.to), guards };
      // Translating a cast asks for each guard that it can come to need.
      castToCoercion(cast);
      if (keys.length > 0) return { kind: "keyed", type, keys, subject, cast, span };
    }
    const from = representation(written.from);
    const to = representation(written.to);
    return from === to ? subject : { ...term, cast: { ...written, from, to } };
  }

  private once(
    { name, about, label, params, result }: Wanted,
    make: () => TermB,
    checker: Checker,
    asker: Label,
  ): TermB {
    const key = `${name},${about.map(({ id }) => id)},${label?.id}`;
    const known = this.shared.get(key);
    const pending = this.open.get(key);
    if (pending) pending.recurs = true;
    const found = known ?? pending?.variable;
    if (found) return use(found);
    const variable = { name, type: functionType(params, result) };
    if (about.every((type) => [...freeIn(type)].every((x) => x === UNKNOWN))) {
      const outer = this.open;
      this.open = new Map();
      this.shared.set(key, variable);
      this.definitions.push(define(variable, this.term(make(), checker)));
      this.open = outer;
      return use(variable);
    }
    if (this.open.size >= MOST_DEPTH)
      reject(asker.span, `the contracts of this cast need each other more than ${MOST_DEPTH} deep`);
    const own = { variable, recurs: false };
    this.open.set(key, own);
    const made = this.term(make(), checker);
    this.open.delete(key);
    return own.recurs
      ? { kind: "letrec", type: variable.type, steps: [define(variable, made)], body: use(variable) }
      : made;
  }
}

export function withContractsEnforced(program: CheckedProgram): CheckedProgram {
  const { term, checker } = program;
  if (!checker.whole.features.firstUse("contracts")) return program;
  return { ...program, term: mapTypes(new Enforcer().program(term, checker), representation) };
}
