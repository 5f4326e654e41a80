/**
 * Monotonic references (Siek, Vitousek, Cimini, Tobin-Hochstadt and Garcia, 2015). Takes λB with monotonic types and
 * no control; gives λB in which a cast to one is a guard, so it merges and passes through proxies as a contract does.
 * cells.ts says how a cell is held.
 */

import type { Cast } from "../../ir/calculi/blame.js";
import { accessOf, holderOf, isOnReference, withChangedTypes } from "../../ir/calculi/operation.js";
import { mapTypes } from "../../ir/calculi/substitute.js";
import { crossedTypes } from "../../ir/calculi/survey.js";
import {
  asLetrec,
  functionCount,
  functionsFirst,
  lambda,
  located,
  type Term,
  type TermOf,
  typesOf,
} from "../../ir/calculi/term.js";
import { castToCoercion } from "../../ir/calculi/translate.js";
import { childrenOf, forEachTerm, mapChildren } from "../../ir/calculi/walk.js";
import { groundOf } from "../../ir/types/ground.js";
import { isMonotonic, type Type } from "../../ir/types/type.js";
import { cached, present } from "../../support/collections.js";
import type { Guard, Guards } from "../contracts/guard.js";
import { representation } from "../contracts/types.js";
import { Accesses } from "./access.js";
import { CellTable } from "./cells.js";
import { type Caster, Narrower } from "./narrow.js";
import { CellTypes, cellType } from "./types.js";

type B = Term<Cast>;

/** The box or vector that an operation makes or uses, if it is monotonic. */
function cellUsedBy(term: B): Type | undefined {
  if (term.kind !== "operate" || !isOnReference(term) || !term.label) return undefined;
  return holderOf(term.operator, typesOf(term.args), term.type);
}

class Lowerer {
  readonly narrower: Narrower;
  readonly types: CellTypes;
  private readonly accesses: Accesses;

  constructor(program: B) {
    const crossed = new Set([...crossedTypes(program)].filter(isMonotonic));
    const made = new Set<Type>();
    forEachTerm(program, (term) => {
      const makesOne = term.kind === "operate" && isOnReference(term) && accessOf(term.operator) === "make";
      if (makesOne && crossed.has(term.type)) made.add(term.type);
    });
    const table = new CellTable(crossed, made);
    const cast: Caster = (term, from, to, label) => this.cast(term, { from, to, label }, []);
    this.types = new CellTypes(crossed, table.needsGuard);
    this.narrower = new Narrower(this.types, table, cast);
    this.accesses = new Accesses(this.types, table, cast);
  }

  /** Changes the types and the variables. `term` then takes the result side by side with the original. */
  retyped(program: B): B {
    return mapTypes(program, this.types.of);
  }

  term(original: B, retyped: B): B {
    const originals = childrenOf(original).values();
    const term = mapChildren(retyped, (child) => this.term(present(originals.next().value, "child"), child));
    switch (term.kind) {
      case "cast":
      case "keyed":
        return located(this.cast(term.subject, term.cast, term.kind === "keyed" ? term.keys : []), term.span);
      case "letrec":
        return { ...term, steps: functionsFirst(asLetrec(retyped).steps, term.steps) };
      case "field":
        return { ...term, ctor: term.ctor && this.types.ctor(term.ctor) };
      case "operate":
        return this.operation(term, cellUsedBy(original));
      default:
        return term;
    }
  }

  private operation(term: TermOf<Cast, "operate">, holder: Type | undefined): B {
    if (holder && this.types.crossed.has(holder) && isOnReference(term)) return this.accesses.lower(term, holder);
    const [adapter] = term.args;
    if (term.operator === "export" && adapter.kind === "lambda" && this.types.crossed.size > 0)
      return { ...term, args: [lambda(adapter.params, this.narrower.unlessSpoilt(adapter.body, term.port.label))] };
    return withChangedTypes(term, {
      ctor: (ctor) => this.types.ctor(ctor),
      ground: (ground) => (isMonotonic(ground) ? cellType(ground) : groundOf(this.types.of(ground))),
    });
  }

  /** @param given the guards that the cast has already, for its contracts */
  private cast(subject: B, written: Cast, given: readonly B[]): B {
    const keys = [...given];
    const known = new Map<string, Guard>();
    const guards: Guards = (marked, role, label) => {
      const type = this.types.marks.get(marked.contract);
      if (!type) return present(written.guards, "guards")(marked, role, label);
      const key = `cell ${type.id},${label.id}`;
      return cached(known, key, () => {
        const slot = keys.length;
        keys.push(this.narrower.guard(type, label));
        return { id: `${key},${slot}`, role, contract: present(marked.contract, "mark"), slot };
      });
    };
    const cast = { ...written, from: this.types.marked(written.from), to: this.types.marked(written.to), guards };
    const from = representation(cast.from);
    const to = representation(cast.to);
    // Translating a cast asks for each guard that it can come to need.
    if (from !== cast.from || to !== cast.to) castToCoercion(cast);
    if (keys.length > 0) return { kind: "keyed", type: to, keys, subject, cast };
    return from === to ? subject : { kind: "cast", type: to, subject, cast: { ...written, from, to } };
  }
}

export function withoutMonotonic(program: B): B {
  const lowerer = new Lowerer(program);
  const { steps, ...rest } = asLetrec(lowerer.term(program, lowerer.retyped(program)));
  const { narrower, types } = lowerer;
  if (types.crossed.size === 0) return { ...rest, steps };
  for (const next of narrower.work) next();
  return {
    ...rest,
    steps: narrower.functions.concat(steps.toSpliced(functionCount(steps), 0, ...narrower.state)),
  };
}
