/**
 * Takes out the seals that nothing could notice. Takes and gives the core.
 *
 *   (define (head l) (match l …))
 *   (define #:forall (A) (top [l : (List A)]) : A (head l))
 *
 * Each call of `top` seals the elements with a new key, and checks that the result has that key. The seal can go if
 * flow analysis shows three things:
 *
 *   1. A sealed value is alone in each Dyn that it reaches. Only the check for its own key looks at it, and no other
 *      value meets that check.
 *   2. Nothing that holds one is printed, as output or in a failure.
 *   3. None gets into the function's own arguments or result, a top-level value or the host's hands. Then none can go
 *      from one call of the function to another, which has another key.
 */

import {
  type CoreProgram,
  type CoreStep,
  type CoreTerm,
  type CoreTermOf,
  type CoreVariable,
  calledVariable,
  castOf,
  coerce,
  constant,
} from "../../back/core/term.js";
import { childrenOf, forEachTerm, functionsOf, mapChildren, mapStep } from "../../back/core/walk.js";
import { answerOf, type FlowNode, nodesInside, tuplesWithField } from "../../back/optimize/flow.js";
import { find } from "../../back/optimize/places.js";
import { type Flows, findFlows } from "../../back/optimize/recover.js";
import type { Canonical } from "../../ir/calculi/canonical.js";
import { newVariable } from "../../ir/types/binders.js";
import { DYN, type Type } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { reachable } from "../../support/graph.js";
import { nodesOf } from "../../support/regular.js";
import { variablesIn, withKeys } from "./coercions/keys.js";
import { keyBehind } from "./optimize-keys.js";
import { KEY } from "./types-keys.js";

/** A key that must stay may spoil what was found of the others, so the analysis is run again, up to this many times. */
const MOST_ROUNDS = 3;

/** A key that is a parameter of a top-level function. */
interface Candidate {
  readonly owner: CoreVariable;
  /** The ground type that stands for its seal in the analysis. */
  readonly seal: Type;
}

type Candidates = Map<CoreVariable, Candidate>;

function keysOf({ keys }: CoreTermOf<"keyed">): CoreVariable[] {
  return keys.filter((key) => key.kind === "variable").map(({ variable }) => variable);
}

/** Whether all that makes a cast keyed is the seals of some candidates. */
function onlySeals({ cast, keys }: CoreTermOf<"keyed">, candidates: Candidates): boolean {
  const isCandidate = (variable: Type): boolean => {
    const key = keyBehind(variable, keys);
    return key !== undefined && candidates.has(key);
  };
  return [...variablesIn(cast)].every(isCandidate) && nodesOf(cast).every(({ kind }) => kind !== "fail");
}

/** Drops each candidate that is in a cast with anything else, until none is. */
function dropEntangled(casts: readonly CoreTermOf<"keyed">[], candidates: Candidates): void {
  for (let before = -1; candidates.size !== before; ) {
    before = candidates.size;
    for (const cast of casts) if (!onlySeals(cast, candidates)) for (const key of keysOf(cast)) candidates.delete(key);
  }
}

/** @param inPlaceOf gives the ground type for a candidate's seal, or Dyn for none */
function withStaticSeals(
  program: CoreProgram,
  candidates: Candidates,
  inPlaceOf: (key: Candidate) => Type,
): CoreProgram {
  const replaced = ({ cast, keys }: CoreTermOf<"keyed">): Canonical => {
    const seals = new Map<Type, Type>();
    for (const variable of variablesIn(cast)) {
      const key = keyBehind(variable, keys);
      const candidate = key && candidates.get(key);
      if (candidate) seals.set(variable, inPlaceOf(candidate));
    }
    return withKeys(cast, seals);
  };
  const rewrite = (original: CoreTerm): CoreTerm => {
    const term = mapChildren(original, rewrite);
    if (term.kind !== "keyed" || !onlySeals(term, candidates)) return term;
    return { kind: "cast", type: term.type, span: term.span, subject: term.subject, cast: replaced(term) };
  };
  return program.map((step) => mapStep(step, rewrite));
}

/** The terms that may run, given the answers of the kind tests that the analysis knows. */
function liveTerms(program: CoreProgram, { inspected }: Flows): Set<CoreTerm> {
  const lambdas = new Map<CoreVariable, CoreTerm>();
  const valuesAmong = (steps: readonly CoreStep[]): CoreTerm[] => {
    for (const { variable, lambda } of functionsOf(steps)) lambdas.set(variable, lambda);
    return steps.filter((step) => step.kind === "value").map(({ init }) => init);
  };
  const knownAnswer = (test: CoreTerm): boolean | undefined => {
    if (test.kind !== "operate" || test.operator !== "is?") return undefined;
    const [subject] = inspected.get(test) ?? [];
    return subject && answerOf(test.test, subject);
  };
  return reachable(valuesAmong(program), (term) => {
    if (term.kind === "block") return [...valuesAmong(term.steps), term.body];
    const lambda = term.kind === "variable" ? lambdas.get(term.variable) : undefined;
    if (lambda) return [lambda];
    const answer = term.kind === "if" ? knownAnswer(term.test) : undefined;
    if (term.kind !== "if" || answer === undefined) return childrenOf(term);
    return [term.test, answer ? term.yes : term.no];
  });
}

/** Gathers the seals that must stay. */
class Witnesses {
  readonly noticed = new Set<Type>();
  /** The places whose values may be shown whole, or go anywhere. */
  private readonly exposed: FlowNode[] = [];

  constructor(private readonly flows: Flows) {}

  /** The tag of a Dyn is looked at. */
  private noticeTag(place: FlowNode): void {
    for (const ground of find(place).variants.keys()) this.noticed.add(ground);
  }

  /** A value is checked, and shown in the blame unless it is among those that pass. */
  private noticeFailures(subject: FlowNode, passes: (ground: Type, variant: FlowNode) => boolean): boolean {
    const failing = [...find(subject).variants].filter(([ground, variant]) => !passes(ground, variant));
    for (const [ground, variant] of failing) {
      this.noticed.add(ground);
      this.exposed.push(variant);
    }
    return failing.length > 0;
  }

  noticeMixtures(): void {
    const { dyns, checks } = this.flows.graph;
    for (const dyn of dyns) if (find(dyn).variants.size > 1) this.noticeTag(dyn);
    for (const { subject, ground } of checks) {
      if (!ground) this.exposed.push(subject);
      else if (this.noticeFailures(subject, (held) => held === ground)) this.noticed.add(ground);
    }
  }

  noticeInspections(live: Iterable<CoreTerm>): void {
    for (const term of live) {
      const operator = term.kind === "operate" ? term.operator : undefined;
      for (const operand of this.flows.inspected.get(term) ?? []) {
        if (term.kind === "field") {
          const tuples = tuplesWithField(operand, term.index);
          this.noticeFailures(operand, (_, variant) => tuples.includes(variant));
        } else if (operator === "is?") this.noticeTag(operand);
        else if (operator !== "tag" && operator !== "vector-length") this.exposed.push(operand);
      }
    }
  }

  noticeEscapes(program: CoreProgram, candidates: Candidates): void {
    const { flows } = this;
    for (const step of program)
      if (step.kind === "value" && step.variable) this.exposed.push(flows.nodeOf(step.variable));
    for (const node of reachable(this.exposed.concat(flows.graph.sharedPlaces()).map(find), nodesInside))
      this.noticeTag(node);
    const inSignature = new Map<CoreVariable, FlowNode[]>();
    for (const { owner, seal } of candidates.values()) {
      const nodes = cached(inSignature, owner, () => [...reachable([find(flows.nodeOf(owner))], nodesInside)]);
      if (nodes.some(({ variants }) => variants.has(seal))) this.noticed.add(seal);
    }
  }
}

function noticedSeals(original: CoreProgram, candidates: Candidates): Set<Type> {
  const program = withStaticSeals(original, candidates, ({ seal }) => seal);
  const flows = findFlows(program);
  const witnesses = new Witnesses(flows);
  witnesses.noticeMixtures();
  witnesses.noticeInspections(liveTerms(program, flows));
  witnesses.noticeEscapes(program, candidates);
  return witnesses.noticed;
}

/** A cast whose seals have gone may merge with another, or do nothing. */
function withMergedCasts(program: CoreProgram): CoreProgram {
  const rewrite = (original: CoreTerm): CoreTerm => {
    const term = mapChildren(original, rewrite);
    return term.kind === "cast" ? coerce(term.subject, castOf(term)) : term;
  };
  return program.map((step) => mapStep(step, rewrite));
}

/** Passes the key of Dyn, which costs nothing to make, for each parameter that is a key and is never read. */
function withoutUnreadKeys(program: CoreProgram): CoreProgram {
  const read = new Set<CoreVariable>();
  forEachTerm(program, (term) => {
    if (term.kind === "variable") read.add(term.variable);
  });
  const paramsOf = new Map(functionsOf(program).map(({ variable, lambda }) => [variable, lambda.params]));
  const rewrite = (original: CoreTerm): CoreTerm => {
    const term = mapChildren(original, rewrite);
    const called = calledVariable(term);
    const params = called && paramsOf.get(called);
    if (!params || term.kind !== "apply") return term;
    const isUnread = (arg: CoreTerm, i: number): boolean => arg.type === KEY && !read.has(params[i]);
    return { ...term, args: term.args.map((arg, i) => (isUnread(arg, i) ? constant(arg.type, 0n, arg.span) : arg)) };
  };
  return program.map((step) => mapStep(step, rewrite));
}

export function withoutIdleSeals(program: CoreProgram): CoreProgram {
  const casts: CoreTermOf<"keyed">[] = [];
  forEachTerm(program, (term) => {
    if (term.kind === "keyed") casts.push(term);
  });
  const used = new Set(casts.flatMap(keysOf));
  const candidates: Candidates = new Map();
  for (const { variable: owner, lambda } of functionsOf(program)) {
    for (const key of lambda.params.filter((param) => param.type === KEY && used.has(param)))
      candidates.set(key, { owner, seal: newVariable({ name: key.name }) });
  }
  for (let round = 0; round < MOST_ROUNDS; round++) {
    dropEntangled(casts, candidates);
    if (candidates.size === 0) break;
    const noticed = noticedSeals(program, candidates);
    const staying = [...candidates].filter(([, { seal }]) => noticed.has(seal));
    if (staying.length === 0)
      return withoutUnreadKeys(withMergedCasts(withStaticSeals(program, candidates, () => DYN)));
    for (const [key] of staying) candidates.delete(key);
  }
  return program;
}
