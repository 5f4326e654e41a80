/**
 * Hybrid checking: finds the refinements that an expression plainly satisfies, so that they are not checked. It works
 * from a literal's value, from the refinements that the expression already has, and from the branches that led to it.
 */

import type { Environment } from "../../../front/check/environment.js";
import type { Expression } from "../../../front/syntax/tree.js";
import { freeIn } from "../../../ir/types/binders.js";
import { DYN, isStatic, type Type, type TypeHead, types } from "../../../ir/types/type.js";
import { reachable } from "../../../support/graph.js";
import { headOf, nodesOf } from "../../../support/regular.js";
import { binderOf } from "../parse/fragments.js";
import { isFirstOrder, layersOf, withoutContracts, withoutOuterRefinements } from "../types.js";
import { literalOf, meaningOf, SUBJECT, symbolic } from "./symbolic.js";

/** The tests of the branches around an expression, innermost first. */
export interface Guarding {
  readonly test: Expression;
  readonly holds: boolean;
  readonly outer?: Guarding;
}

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
      return test === undefined ? (yes === no ? yes : undefined) : test ? yes : no;
    }
    if ((goal.code?.id !== "<" && goal.code?.id !== "=") || goal.parts.length !== 2) return undefined;
    const [[low, high], [otherLow, otherHigh]] = goal.parts.map((part) => this.range(part));
    if (goal.code.id === "=") return high < otherLow || otherHigh < low ? false : undefined;
    return high < otherLow ? true : low >= otherHigh ? false : undefined;
  }

  /** The least and the greatest that an Int can be, from its comparisons with constants. */
  private range(subject: Type): [low: bigint, high: bigint] {
    const own = literalOf(subject)?.value;
    if (typeof own === "bigint") return [own, own];
    let [low, high] = [-(2n ** 63n), 2n ** 63n - 1n];
    for (const [{ code, parts }, holds] of this.known) {
      const isLeft = parts[0] === subject;
      const other = parts.length === 2 && parts.includes(subject) ? literalOf(parts[Number(isLeft)])?.value : undefined;
      if (typeof other !== "bigint") continue;
      const [isEqual, isLess] = [code?.id === "=" && holds, code?.id === "<"];
      const margin = isLess && holds ? 1n : 0n;
      if ((isEqual || (isLess && isLeft === holds)) && other - margin < high) high = other - margin;
      if ((isEqual || (isLess && isLeft !== holds)) && other + margin > low) low = other + margin;
    }
    return [low, high];
  }
}

function callsIn(goal: Type): Type[] {
  return nodesOf(goal).filter(({ code }) => code?.id === "call");
}

/** Whether the goal could be something else by now: a variable can be defined again, or a call is given a value that can change. */
function mayChange(goal: Type, subject: Type, base: Type, environment: Environment): boolean {
  if ([...freeIn(goal)].some((index) => environment.whole.unsteady.has(index))) return true;
  const operands = reachable(
    callsIn(goal).flatMap(({ parts }) => parts.slice(1)),
    ({ parts }) => parts,
  );
  return [...operands].some((index) => {
    if (!index.variable) return false;
    const isSubject = index === subject || index === SUBJECT;
    const type = withoutContracts(isSubject ? base : (environment.typeOf(binderOf(index)) ?? DYN));
    return !isFirstOrder(type) || !isStatic(type);
  });
}

/** A refined type without the refinements that the expression, of type `own`, is sure to satisfy. */
export function unproven(
  wanted: Type,
  expression: Expression,
  own: Type,
  guarding: Guarding | undefined,
  environment: Environment,
): Type {
  const { definitions } = environment.whole;
  const written = symbolic(expression, NO_BINDINGS, definitions);
  const subject = written && callsIn(written).length === 0 ? written : SUBJECT;
  const facts = new KnownTests();
  for (const layer of layersOf(own).slice(0, -1)) {
    const fact = meaningOf(layer, subject, definitions);
    if (fact) facts.learn(fact, true);
  }
  for (let guard = guarding, count = 0; guard && count < MOST_TESTS; guard = guard.outer, count++) {
    const fact = symbolic(guard.test, NO_BINDINGS, definitions);
    if (fact) facts.learn(fact, guard.holds);
  }
  const isProven = (layer: Type): boolean => {
    const goal = meaningOf(layer, subject, definitions);
    return goal !== undefined && facts.value(goal) === true && !mayChange(goal, subject, layer.parts[0], environment);
  };
  return layersOf(wanted)
    .slice(0, -1)
    .reduceRight(
      (base, layer) => (isProven(layer) ? base : types.make(headOf<TypeHead>(layer), layer.parts.with(0, base))),
      withoutOuterRefinements(wanted),
    );
}
