/**
 * Inlines small functions, so that coercions meet and cancel, and works out what it can at compile time.
 * Takes the core; gives the same, with every operand an atom and every lambda named. What becomes
 * unused is left for prune.ts. Every variable is renamed, which is what lets a body be copied. A copy keeps the
 * spans of the body, so a call in it is still placed where it was written.
 */

import type { Span } from "../../report/source.js";
import { last } from "../../support/collections.js";
import {
  apply,
  block,
  type CoreCast,
  type CoreFunction,
  type CoreLambda,
  type CoreProgram,
  type CoreStep,
  type CoreTerm,
  type CoreTermOf,
  type CoreVariable,
  castInside,
  castOf,
  coerce,
  conditional,
  define,
  isAtom,
  lambda,
  partsOfCoreCast,
  use,
} from "../core/term.js";
import { Usage } from "../core/usage.js";
import { bindersOf, childrenOf } from "../core/walk.js";
import { Facts, type Steps } from "./facts.js";

/** The atom that stands for each variable of the term being read. One that is not listed stands for itself. */
type Renaming = Map<CoreVariable, CoreTerm>;

/** The largest bodies that are inlined, counted in operations. */
const SMALL = 24;
const SMALL_IF_PASSED_A_FUNCTION = 60;
const SMALL_IF_CALLED_ONCE = 200;
/** Inlining stops this deep, and once it has copied this many operations for each that it has read. */
const MOST_DEPTH = 8;
const MOST_GROWTH = 4;
const FIRST_ALLOWANCE = 2000;

interface Inlinable {
  readonly lambda: CoreLambda;
  readonly size: number;
  /** The largest size at which it is inlined into any call. */
  readonly limit: number;
}

function ownSize(term: CoreTerm): number {
  if (isAtom(term) || term.kind === "block") return 0;
  return term.kind === "operate" ? Math.max(1, Math.floor(term.args.length / 2)) : 1;
}

/** The size of a body, and whether it loops or calls a function of `group`. It stops once that is too large to inline. */
function measure(
  body: CoreTerm,
  group: ReadonlySet<CoreVariable>,
  isRecursive: (variable: CoreVariable) => boolean,
): { size: number; loops: boolean; recurs: boolean } {
  const found = { size: 0, loops: false, recurs: false };
  const pending = [body];
  for (let term = pending.pop(); term && found.size <= SMALL_IF_CALLED_ONCE; term = pending.pop()) {
    if (term.kind === "variable" && group.has(term.variable)) found.recurs = true;
    if (term.kind === "repeat" || (term.kind === "block" && bindersOf(term).some(isRecursive))) found.loops = true;
    found.size += ownSize(term);
    for (const child of childrenOf(term)) pending.push(child);
  }
  return found;
}

class Simplifier {
  private readonly facts = new Facts();
  /** The functions made so far. A recursive one is never inlined, and has no entry but its key. */
  private readonly functions = new Map<CoreVariable, Inlinable | undefined>();
  private depth = 0;
  private allowance = FIRST_ALLOWANCE;

  constructor(private readonly usage: Usage) {}

  /** A top-level step keeps its temporaries to itself, since any that came out would be globals. */
  topLevel(step: CoreStep, renaming: Renaming, out: Steps): void {
    if (step.kind === "functions") {
      this.group(step.functions, renaming, out, true);
      return;
    }
    const init = this.nested(step.init, renaming);
    const variable = step.variable && { ...step.variable };
    if (variable && step.variable) {
      renaming.set(step.variable, isAtom(init) ? init : use(variable, init.span));
      this.facts.learn(variable, init);
    }
    out.push(define(variable, init));
  }

  private nested(term: CoreTerm, renaming: Renaming, around?: CoreCast): CoreTerm {
    const steps: Steps = [];
    const body = this.facts.within(() => this.term(term, renaming, steps, around));
    return block(steps, body, term.span);
  }

  private rename(variable: CoreVariable, renaming: Renaming, span: Span): CoreVariable {
    const copy = { ...variable };
    renaming.set(variable, use(copy, span));
    return copy;
  }

  private group(group: readonly CoreFunction[], renaming: Renaming, out: Steps, isTopLevel = false): void {
    const variables = group.map((named) => this.rename(named.variable, renaming, named.lambda.span));
    for (const variable of variables) this.functions.set(variable, undefined);
    const functions = group.map((named, i) => {
      const { body, span } = named.lambda;
      const params = named.lambda.params.map((param) => this.rename(param, renaming, span));
      return { variable: variables[i], lambda: lambda(params, this.nested(body, renaming), span) };
    });
    const isRecursive = (variable: CoreVariable): boolean =>
      this.functions.has(variable) && !this.functions.get(variable);
    const members = new Set(variables);
    for (const [i, { variable, lambda: made }] of functions.entries()) {
      const { size, loops, recurs } = measure(made.body, members, isRecursive);
      // An engine optimises a function between calls, so a hot loop is better off in one of its own.
      const limit = loops && isTopLevel ? 0 : this.limitFor(group[i].variable);
      if (!recurs && !variable.staysApart) this.functions.set(variable, { lambda: made, size, limit });
    }
    out.push({ kind: "functions", functions });
  }

  private limitFor(original: CoreVariable): number {
    return this.usage.isCalledOnce(original) ? SMALL_IF_CALLED_ONCE : SMALL;
  }

  private atom(term: CoreTerm, renaming: Renaming, steps: Steps, name?: string): CoreTerm {
    return this.facts.name(this.term(term, renaming, steps), steps, name);
  }

  private atoms(terms: readonly CoreTerm[], renaming: Renaming, steps: Steps): CoreTerm[] {
    return terms.map((term) => this.atom(term, renaming, steps));
  }

  /** Simplifies a term under a cast, which goes down to its tails. The result comes after `steps`. */
  private term(term: CoreTerm, renaming: Renaming, steps: Steps, around?: CoreCast): CoreTerm {
    const { facts } = this;
    const { span } = term;
    const done = (result: CoreTerm): CoreTerm => (around ? facts.cast(result, around, steps) : result);
    if (this.depth === 0) this.allowance += MOST_GROWTH;
    switch (term.kind) {
      case "constant":
        return done(term);
      case "variable": {
        const atom = renaming.get(term.variable);
        return done(atom ? { ...atom, span } : term);
      }
      case "lambda": {
        const variable = { name: "lambda", type: term.type };
        this.group([{ variable, lambda: term }], renaming, steps);
        return this.term(use(variable, span), renaming, steps, around);
      }
      case "cast":
        return this.term(term.subject, renaming, steps, castInside(castOf(term), around));
      case "block":
        for (const step of term.steps) {
          if (step.kind === "functions") this.group(step.functions, renaming, steps);
          else {
            const value = this.atom(step.init, renaming, steps, step.variable?.name);
            if (step.variable) renaming.set(step.variable, value);
          }
        }
        return this.term(term.body, renaming, steps, around);
      case "apply": {
        const callee = this.atom(term.callee, renaming, steps);
        return this.call(callee, this.atoms(term.args, renaming, steps), span, steps, around);
      }
      case "operate":
        return done(facts.operation({ ...term, args: this.atoms(term.args, renaming, steps) }, steps));
      case "field":
        return done(facts.field({ ...term, subject: this.atom(term.subject, renaming, steps) }));
      case "if": {
        const test = this.atom(term.test, renaming, steps);
        if (test.kind === "constant") return this.term(test.value ? term.yes : term.no, renaming, steps, around);
        return conditional(test, this.nested(term.yes, renaming, around), this.nested(term.no, renaming, around), span);
      }
      case "switch":
        return this.switch(term, renaming, steps, around);
      case "repeat": {
        const [from, to, init] = this.atoms([term.from, term.to, term.init], renaming, steps);
        const counter = this.rename(term.counter, renaming, span);
        const accumulator = this.rename(term.accumulator, renaming, span);
        facts.learnRange(counter, from, to);
        return done({ ...term, counter, from, to, accumulator, init, body: this.nested(term.body, renaming) });
      }
      case "keyed": {
        const keys = this.atoms(term.keys, renaming, steps);
        const keyed = { ...term, keys, subject: this.term(term.subject, renaming, steps) };
        return around ? coerce(keyed, around) : keyed;
      }
    }
  }

  private switch(term: CoreTermOf<"switch">, renaming: Renaming, steps: Steps, around?: CoreCast): CoreTerm {
    const subject = this.atom(term.subject, renaming, steps);
    if (subject.kind === "constant") {
      const chosen = term.cases.find(({ keys }) => keys.some((key) => key === subject.value));
      return this.term(chosen?.body ?? term.otherwise, renaming, steps, around);
    }
    const cases = term.cases.map(({ keys, body }) => ({ keys, body: this.nested(body, renaming, around) }));
    const otherwise = this.nested(term.otherwise, renaming, around);
    return { kind: "switch", type: otherwise.type, span: term.span, subject, cases, otherwise };
  }

  private call(callee: CoreTerm, args: readonly CoreTerm[], span: Span, steps: Steps, around?: CoreCast): CoreTerm {
    const { facts } = this;
    const proxy = facts.wrapping(callee);
    if (proxy) {
      // (U⟨s … → t⟩) V …  ⟶  (U V⟨s⟩ …)⟨t⟩
      const parts = partsOfCoreCast({ ...castOf(proxy), span }, proxy.subject.type);
      const castArgs = args.map((arg, i) => facts.name(facts.cast(arg, parts[i], steps), steps));
      return this.call(proxy.subject, castArgs, span, steps, castInside(last(parts), around));
    }
    const known = callee.kind === "variable" ? this.functions.get(callee.variable) : undefined;
    if (!known || !this.isWorthInlining(known, args)) {
      const call = apply(callee, args, span);
      return around ? facts.cast(call, around, steps) : call;
    }
    this.allowance -= known.size;
    this.depth++;
    const renaming = new Map(known.lambda.params.map((param, i) => [param, args[i]]));
    const result = this.term(known.lambda.body, renaming, steps, around);
    this.depth--;
    return result;
  }

  private isWorthInlining({ size, limit }: Inlinable, args: readonly CoreTerm[]): boolean {
    if (this.depth >= MOST_DEPTH || size > this.allowance) return false;
    const isFunction = (arg: CoreTerm): boolean => {
      const value = this.facts.wrapping(arg)?.subject ?? arg;
      return value.kind === "variable" && this.functions.has(value.variable);
    };
    return size <= limit || (size <= SMALL_IF_PASSED_A_FUNCTION && args.some(isFunction));
  }
}

export function simplify(program: CoreProgram): CoreProgram {
  const simplifier = new Simplifier(new Usage(program));
  const renaming: Renaming = new Map();
  const out: Steps = [];
  for (const step of program) simplifier.topLevel(step, renaming, out);
  return out;
}
