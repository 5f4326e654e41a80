/**
 * Monotonic references (Siek, Vitousek, Cimini, Tobin-Hochstadt and Garcia, 2015). Takes λB with monotonic types and
 * no control; gives λB in which a cast to one is a guard, so it merges and passes through proxies as a contract does.
 * cells.ts says how a cell is held.
 */
import type { Cast } from "../../calculi/blame.js";
import type { Guard, Guards } from "../../calculi/guard.js";
import { mapTypes } from "../../calculi/substitute.js";
import {
  childrenOf,
  forEachTerm,
  functionCount,
  functionsFirst,
  lambda,
  mapChildren,
  type Term,
  type TermOf,
} from "../../calculi/term.js";
import { castToCoercion } from "../../calculi/translate.js";
import { cached, present } from "../../support/collections.js";
import { representation } from "../../types/contracts.js";
import { groundOf, isMonotonic, type Type } from "../../types/type.js";
import { crossedTypes } from "../survey.js";
import { Accesses } from "./access.js";
import { CellTable } from "./cells.js";
import { type Caster, Refiner } from "./refine.js";
import { CellTypes, cellType } from "./types.js";

type B = Term<Cast>;

/** The box or vector that an operation makes or uses, if it is monotonic. */
function holderOf(term: B): Type | undefined {
  if (term.kind !== "operate" || !term.label) return undefined;
  return term.operator === "box" || term.operator === "vector" ? term.type : term.args[0].type;
}

class Lowerer {
  readonly refiner: Refiner;
  readonly types: CellTypes;
  private readonly accesses: Accesses;

  constructor(program: B) {
    const crossed = new Set([...crossedTypes(program)].filter(isMonotonic));
    const made = new Set<Type>();
    forEachTerm(program, (term) => {
      if (term.kind === "operate" && crossed.has(term.type) && (term.operator === "box" || term.operator === "vector"))
        made.add(term.type);
    });
    const table = new CellTable(crossed, made);
    const cast: Caster = (term, from, to, label) => this.cast(term, { from, to, label }, []);
    this.types = new CellTypes(crossed, table.needsGuard);
    this.refiner = new Refiner(this.types, table, cast);
    this.accesses = new Accesses(this.types, table, cast);
  }

  /** Changes the types and the variables. `term` then takes the result side by side with the original. */
  retyped(program: B): B {
    return mapTypes(program, this.types.of);
  }

  term(original: B, retyped: B): B {
    const originals = childrenOf(original).values();
    const term = mapChildren(retyped, (child) => this.term(present(originals.next().value, "child"), child));
    const ctor = (term.kind === "operate" || term.kind === "field") &&
      term.ctor && { ctor: this.types.ctor(term.ctor) };
    switch (term.kind) {
      case "cast":
      case "keyed":
        return this.cast(term.subject, term.cast, term.kind === "keyed" ? term.keys : []);
      case "letrec":
        return { ...term, steps: functionsFirst((retyped as typeof term).steps, term.steps) };
      case "field":
        return { ...term, ...ctor };
      case "operate":
        return this.operation({ ...term, ...ctor }, holderOf(original));
      default:
        return term;
    }
  }

  private operation(term: TermOf<Cast, "operate">, holder: Type | undefined): B {
    const {
      test,
      port,
      args: [adapter],
    } = term;
    if (holder && this.types.crossed.has(holder)) return this.accesses.lower(term, holder);
    if (test)
      return {
        ...term,
        test: {
          ...test,
          ground: isMonotonic(test.ground) ? cellType(test.ground) : groundOf(this.types.of(test.ground)),
        },
      };
    if (term.operator !== "export" || !port || adapter.kind !== "lambda" || this.types.crossed.size === 0) return term;
    return { ...term, args: [lambda(adapter.params, this.refiner.unlessSpoilt(adapter.body, port.label))] };
  }

  /** @param given the guards that the cast has already, for its contracts */
  private cast(subject: B, written: Cast, given: readonly B[]): B {
    const [keys, known] = [[...given], new Map<string, Guard>()];
    const guards: Guards = (marked, role, label) => {
      const type = this.types.marks.get(marked.contract);
      if (!type) return present(written.guards, "guards")(marked, role, label);
      const key = `cell ${type.id},${label.id}`;
      return cached(known, key, () => {
        const slot = keys.push(this.refiner.guard(type, label)) - 1;
        return { id: `${key},${slot}`, role, contract: present(marked.contract, "mark"), slot };
      });
    };
    const cast = { ...written, from: this.types.marked(written.from), to: this.types.marked(written.to), guards };
    const [from, to] = [cast.from, cast.to].map(representation);
    // Translating a cast asks for each guard that it can come to need.
    if (from !== cast.from || to !== cast.to) castToCoercion(cast);
    if (keys.length > 0) return { kind: "keyed", type: to, keys, subject, cast };
    return from === to ? subject : { kind: "cast", type: to, subject, cast: { ...written, from, to } };
  }
}

export function withoutMonotonic(program: B): B {
  const lowerer = new Lowerer(program);
  const { steps, ...rest } = lowerer.term(program, lowerer.retyped(program)) as TermOf<Cast, "letrec">;
  const { refiner, types } = lowerer;
  if (types.crossed.size === 0) return { ...rest, steps };
  for (const next of refiner.work) next();
  return {
    ...rest,
    steps: refiner.functions.concat(steps.toSpliced(functionCount(steps), 0, ...refiner.state)),
  };
}
