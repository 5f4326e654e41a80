/**
 * Which code may capture its continuation. A function that is called by its name is judged by its own body. Any other
 * call may reach whatever function has that many parameters, so there the unit is the arity.
 */
import type { Cast } from "../../ir/calculi/blame.js";
import { childrenOf, forEachTerm, type Lambda, type Term, type Variable } from "../../ir/calculi/term.js";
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

export function arityOf(type: Type): number {
  return paramsOf(type).length;
}

/** The children that are functions which the runtime calls, and which are therefore never transformed. */
export function runtimeCallees(term: B): readonly B[] {
  if (term.kind === "keyed") return term.keys;
  return term.kind === "operate" && ["export", "bridge", "control-bridge"].includes(term.operator) ? term.args : [];
}

/** What may capture: a function, the functions of one arity, or a `shift` itself. */
type Cause = Lambda<Cast> | number | "shift";

export class Captures {
  /** The named functions. A continuation is one, with no `lambda`. */
  private readonly named = new Map<Variable, Lambda<Cast> | undefined>();
  private readonly escaping = new Set<Variable>();
  private readonly capturing: ReadonlySet<Cause>;
  private readonly known = new WeakMap<B, boolean>();

  constructor(program: B) {
    const answered: Type[] = [];
    forEachTerm(program, (term) => {
      if (term.kind === "shift") this.named.set(term.variable, undefined);
      if (term.kind === "cast" || term.kind === "keyed") answered.push(term.cast.from, term.cast.to);
      if (term.kind === "apply" && !this.nameOf(term.callee)) answered.push(term.callee.type);
      const steps = term.kind === "block" || term.kind === "letrec" ? term.steps : [];
      // A `letrec` makes its functions first. One that comes later is a value like any other.
      const count =
        term.kind === "letrec"
          ? term.steps.findIndex(
              ({ init }) => !functionIn(init.kind === "cast" ? init.subject : init) && init.kind !== "tlambda",
            )
          : -1;
      for (const step of steps.slice(0, count < 0 ? undefined : count))
        if (step.kind === "value" && step.variable && functionIn(step.init))
          this.named.set(step.variable, functionIn(step.init));
    });
    const effects = new Map<Cause, Cause[]>();
    const leadsTo = (cause: Cause, effect: Cause | undefined): void => {
      if (effect !== undefined) cached(effects, cause, () => []).push(effect);
    };
    // A cast that changes an answer type captures, and so does a call that changes one.
    for (const type of typesWithin(answered)) if (hasAnswers(type)) leadsTo("shift", arityOf(type));
    const owned = new Set(this.named.values());
    const visit = (term: B, within: Lambda<Cast> | undefined, isValue = true): void => {
      const cause = this.causeOf(term);
      if (cause !== undefined) leadsTo(cause, within);
      const own =
        term.kind === "variable"
          ? this.named.get(term.variable)
          : term.kind === "lambda" && !owned.has(term)
            ? term
            : undefined;
      if (isValue && term.kind === "variable") this.escaping.add(term.variable);
      if (isValue && own) leadsTo(own, arityOf(own.type));
      const inner = term.kind === "lambda" ? term : term.kind === "reset" || term.kind === "shift" ? undefined : within;
      const callees = term.kind === "apply" && this.nameOf(term.callee) ? [term.callee] : runtimeCallees(term);
      for (const child of childrenOf(term)) {
        const isPassedOn = !isValue && (term.kind === "inst" || (term.kind === "letrec" && child === term.body));
        visit(child, inner, !isPassedOn && !callees.includes(child));
      }
    };
    visit(program, undefined);
    this.capturing = reachable<Cause>(["shift"], (cause) => effects.get(cause) ?? []);
  }

  /** The named function that a callee is, or is an instance of. */
  nameOf(callee: B): Variable | undefined {
    const inner = callee.kind === "inst" ? callee.subject : callee;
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
