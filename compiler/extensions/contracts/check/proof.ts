/**
 * Hybrid checking: finds the refinements that an expression plainly satisfies, so that they are not checked. It works
 * from a literal's value, from the refinements that the expression already has, and from the branches that led to it.
 */

import type { Checker } from "../../../front/check/checker.js";
import { assume, conform } from "../../../front/check/conform.js";
import type { Expectation, TermB } from "../../../front/check/expectation.js";
import type { Expression } from "../../../front/syntax/tree.js";
import { freeIn } from "../../../ir/types/binders.js";
import { DYN, isStatic, type Type, type TypeHead, types } from "../../../ir/types/type.js";
import { reachable } from "../../../support/graph.js";
import { headOf, nodesOf } from "../../../support/regular.js";
import { binderOf } from "../parse/fragments.js";
import { isFirstOrder, layersOf, withoutContracts, withoutOuterRefinements } from "../types.js";
import { literalOf, meaningOf, SUBJECT, symbolic } from "./symbolic.js";

/** Only the nearest tests are used, so that a long `cond` takes linear time. */
const MOST_TESTS = 30;

const NO_BINDINGS = new Map();

class KnownTests {
  private readonly known = new Map<Type, boolean>();

  learn(fact: Type, holds: boolean): void {
    this.known.set(fact, holds);
    if (fact.code?.id !== "if") return;
    const [test, yes, no] = fact.parts;
    const isOut = (result: Type): boolean => literalOf(result)?.value === !holds;
    if (!isOut(yes) && !isOut(no)) return;
    this.learn(test, isOut(no));
    this.learn(isOut(no) ? yes : no, holds);
  }

  /** The goal's value, if that is plain. */
  value(goal: Type): boolean | undefined {
    const known = this.known.get(goal) ?? literalOf(goal)?.value;
    if (typeof known === "boolean") return known;
    if (goal.code?.id === "if") {
      const [test, yes, no] = goal.parts.map((part) => this.value(part));
      if (test !== undefined) return test ? yes : no;
      return yes === no ? yes : undefined;
    }
    if ((goal.code?.id !== "<" && goal.code?.id !== "=") || goal.parts.length !== 2) return undefined;
    const [left, right] = goal.parts.map((part) => this.range(part));
    if (goal.code.id === "=") return left.high < right.low || right.high < left.low ? false : undefined;
    if (left.high < right.low) return true;
    return left.low >= right.high ? false : undefined;
  }

  /** The least and the greatest that an Int can be, from its comparisons with constants. */
  private range(subject: Type): { low: bigint; high: bigint } {
    const own = literalOf(subject)?.value;
    if (typeof own === "bigint") return { low: own, high: own };
    let low = -(2n ** 63n);
    let high = 2n ** 63n - 1n;
    for (const [{ code, parts }, holds] of this.known) {
      if (parts.length !== 2 || !parts.includes(subject)) continue;
      const isLeft = parts[0] === subject;
      const other = literalOf(isLeft ? parts[1] : parts[0])?.value;
      if (typeof other !== "bigint") continue;
      const isEqual = code?.id === "=" && holds;
      const isOrder = code?.id === "<";
      const isAtMost = isEqual || (isOrder && isLeft === holds);
      const isAtLeast = isEqual || (isOrder && isLeft !== holds);
      // A `<` that holds is strict, and one that does not allows the two to be equal.
      const margin = isOrder && holds ? 1n : 0n;
      if (isAtMost && other - margin < high) high = other - margin;
      if (isAtLeast && other + margin > low) low = other + margin;
    }
    return { low, high };
  }
}

function callsIn(goal: Type): Type[] {
  return nodesOf(goal).filter(({ code }) => code?.id === "call");
}

/** Whether the goal could be something else by now: a variable can be defined again, or a call is given a value that can change. */
function mayChange(goal: Type, subject: Type, base: Type, { whole, environment }: Checker): boolean {
  if ([...freeIn(goal)].some((index) => whole.extensions.unsteady.has(index))) return true;
  const operands = reachable(
    callsIn(goal).flatMap(({ parts }) => parts.slice(1)),
    ({ parts }) => parts,
  );
  return [...operands].some((index) => {
    if (!index.variable) return false;
    const isSubject = index === subject || index === SUBJECT;
    const type = withoutContracts(isSubject ? base : (environment.find(binderOf(index))?.type ?? DYN));
    return !isFirstOrder(type) || !isStatic(type);
  });
}

/** A refined type without the refinements that the expression, of type `own`, is sure to satisfy. */
function unproven(wanted: Type, expression: Expression, own: Type, checker: Checker): Type {
  const { definitions } = checker.whole;
  const written = symbolic(expression, NO_BINDINGS, definitions);
  const subject = written && callsIn(written).length === 0 ? written : SUBJECT;
  const facts = new KnownTests();
  for (const layer of layersOf(own).slice(0, -1)) {
    const fact = meaningOf(layer, subject, definitions);
    if (fact) facts.learn(fact, true);
  }
  let { assumption } = checker;
  for (let count = 0; assumption && count < MOST_TESTS; count++) {
    const fact = symbolic(assumption.test, NO_BINDINGS, definitions);
    if (fact) facts.learn(fact, assumption.holds);
    assumption = assumption.outer;
  }
  const isProven = (layer: Type): boolean => {
    const goal = meaningOf(layer, subject, definitions);
    return goal !== undefined && facts.value(goal) === true && !mayChange(goal, subject, layer.parts[0], checker);
  };
  return layersOf(wanted)
    .slice(0, -1)
    .reduceRight(
      (base, layer) => (isProven(layer) ? base : types.make(headOf<TypeHead>(layer), layer.parts.with(0, base))),
      withoutOuterRefinements(wanted),
    );
}

/** Casts an expression's value to a refined type, and checks only the refinements that are not sure to hold. */
export function conformWithProof(term: TermB, expression: Expression, expected: Expectation, checker: Checker): TermB {
  const type = unproven(expected.type, expression, term.type, checker);
  return assume(conform(term, expression.span, { ...expected, type }), expected.type);
}
