/**
 * Which code may capture its continuation. A function that is called by its name is judged by its own body. Any other
 * call may reach whatever function has that many parameters, so there the unit is the arity.
 */

import type { Cast } from "../../ir/calculi/blame.js";
import {
  type Definition,
  definitionsOf,
  functionCount,
  type Lambda,
  type Term,
  type Variable,
} from "../../ir/calculi/term.js";
import { childrenOf, forEachTerm } from "../../ir/calculi/walk.js";
import { paramsOf, type Type } from "../../ir/types/type.js";
import { typesWithin } from "../../ir/types/within.js";
import { cached } from "../../support/collections.js";
import { reachable } from "../../support/graph.js";
import { hasAnswers } from "./types.js";

type B = Term<Cast>;

/** The `lambda` that a definition gives a name to, under any `tlambda`. */
export function functionIn(init: B): Lambda<Cast> | undefined {
  const inner = init.kind === "tlambda" ? init.body : init;
  return inner.kind === "lambda" ? inner : undefined;
}

export function uninstantiated(term: B): B {
  return term.kind === "inst" ? term.subject : term;
}

export function arityOf(type: Type): number {
  return paramsOf(type).length;
}

/** The children that are functions which the runtime calls, and which are therefore never transformed. */
export function runtimeCallees(term: B): readonly B[] {
  if (term.kind === "keyed") return term.keys;
  return term.kind === "operate" && ["export", "bridge", "control-bridge"].includes(term.operator) ? term.args : [];
}

/** The steps whose functions can be called by name. A `letrec` makes its functions first, and a later one is a value like any other. */
function stepsThatCanName(term: B): readonly Definition<Cast>[] {
  if (term.kind === "letrec") return term.steps.slice(0, functionCount(term.steps));
  return term.kind === "block" ? definitionsOf(term) : [];
}

/** The function whose continuation a term's children would capture, if that of the term itself is `outer`. */
function functionAroundChildren(term: B, outer: Lambda<Cast> | undefined): Lambda<Cast> | undefined {
  if (term.kind === "lambda") return term;
  return term.kind === "reset" || term.kind === "shift" ? undefined : outer;
}

/** What may capture: a function, the functions of one arity, or a `shift` itself. */
type Cause = Lambda<Cast> | number | "shift";

export class Captures {
  /** The named functions. A continuation is one, with no `lambda`. */
  private readonly named = new Map<Variable, Lambda<Cast> | undefined>();
  private readonly escaping = new Set<Variable>();
  private readonly capturing: ReadonlySet<Cause>;
  private readonly known = new WeakMap<B, boolean>();
  /** What each cause makes capture in turn. */
  private readonly effects = new Map<Cause, Cause[]>();

  constructor(program: B) {
    const mayHaveAnswers: Type[] = [];
    forEachTerm(program, (term) => {
      this.noteNamesIn(term);
      if (term.kind === "cast" || term.kind === "keyed") mayHaveAnswers.push(term.cast.from, term.cast.to);
      if (term.kind === "apply" && !this.nameOf(term.callee)) mayHaveAnswers.push(term.callee.type);
    });
    // A cast that changes an answer type captures, and so does a call that changes one.
    for (const type of typesWithin(mayHaveAnswers)) if (hasAnswers(type)) this.leadsTo("shift", arityOf(type));
    this.noteEffects(program);
    this.capturing = reachable<Cause>(["shift"], (cause) => this.effects.get(cause) ?? []);
  }

  private noteNamesIn(term: B): void {
    if (term.kind === "shift") this.named.set(term.variable, undefined);
    for (const { variable, init } of stepsThatCanName(term)) {
      const own = functionIn(init);
      if (variable && own) this.named.set(variable, own);
    }
  }

  private leadsTo(cause: Cause, effect: Cause): void {
    cached(this.effects, cause, () => []).push(effect);
  }

  /** A function captures if a call in it does, and an arity if a function that is used as a value does. */
  private noteEffects(program: B): void {
    const withNames = new Set(this.named.values());
    const noteValue = (term: B): void => {
      if (term.kind === "lambda" && !withNames.has(term)) this.leadsTo(term, arityOf(term.type));
      if (term.kind !== "variable") return;
      this.escaping.add(term.variable);
      const own = this.named.get(term.variable);
      if (own) this.leadsTo(own, arityOf(own.type));
    };
    const visit = (term: B, within: Lambda<Cast> | undefined, isValue: boolean): void => {
      const cause = this.causeOf(term);
      if (cause !== undefined && within) this.leadsTo(cause, within);
      if (isValue) noteValue(term);
      const inner = functionAroundChildren(term, within);
      const callees = this.calleesOf(term);
      for (const child of childrenOf(term)) {
        const isPassedOn = !isValue && (term.kind === "inst" || (term.kind === "letrec" && child === term.body));
        visit(child, inner, !isPassedOn && !callees.includes(child));
      }
    };
    visit(program, undefined, true);
  }

  /** The children that are called directly, and so are not values. */
  calleesOf(term: B): readonly B[] {
    return term.kind === "apply" && this.nameOf(term.callee) ? [term.callee] : runtimeCallees(term);
  }

  /** The named function that a callee is, or is an instance of. */
  nameOf(callee: B): Variable | undefined {
    const inner = uninstantiated(callee);
    const isWhole = inner.kind === "variable" && (inner.type.kind === "All") === (callee.kind === "inst");
    return isWhole && this.named.has(inner.variable) ? inner.variable : undefined;
  }

  private causeOf(term: B): Cause | undefined {
    if (term.kind !== "apply") return term.kind === "shift" ? "shift" : undefined;
    const name = this.nameOf(term.callee);
    return name ? this.named.get(name) : term.args.length;
  }

  isNamed(variable: Variable): boolean {
    return this.named.has(variable);
  }

  escapes(variable: Variable): boolean {
    return this.escaping.has(variable);
  }

  /** Whether a function, or every function value of an arity, takes its continuation. */
  takesContinuation(cause: Lambda<Cast> | number): boolean {
    return this.capturing.has(cause);
  }

  get arities(): number[] {
    return [...this.capturing].filter((cause) => typeof cause === "number");
  }

  readonly mayCapture = (term: B): boolean =>
    cached(this.known, term, () => {
      if (term.kind === "lambda" || term.kind === "tlambda" || term.kind === "reset") return false;
      const cause = this.causeOf(term);
      return (cause !== undefined && this.capturing.has(cause)) || childrenOf(term).some(this.mayCapture);
    });
}
