/**
 * Inlines small functions, so that coercions meet and cancel, and works out what it can at compile time.
 * Takes λS without `letrec`; gives the same, with every operand an atom and every lambda named. What becomes
 * unused is left for prune.ts. Every variable is renamed, which is what lets a body be copied.
 */
import type { Canonical } from "../../ir/calculi/canonical.js";
import { compose } from "../../ir/calculi/compose.js";
import { typedParts } from "../../ir/calculi/parts.js";
import {
  apply,
  bindersOf,
  block,
  childrenOf,
  conditional,
  define,
  type Lambda,
  lambda,
  type NamedFunction,
  type Step,
  type TermOf,
  UNIT_TERM,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { coerce } from "../../ir/calculi/translate.js";
import { Usage } from "../../ir/calculi/usage.js";
import type { Type } from "../../ir/types/type.js";
import { last } from "../../support/collections.js";
import { Facts, isAtom, type S, type Steps } from "./facts.js";

/** The atom that stands for each variable of the term being read. One that is not listed stands for itself. */
type Renaming = Map<Variable, S>;

/** A coercion around the term being read, on its way down to the tails. */
interface Around {
  readonly coercion: Canonical;
  readonly to: Type;
}

/** The largest bodies that are inlined, counted in operations. */
const SMALL = 24;
const SMALL_IF_PASSED_A_FUNCTION = 60;
const SMALL_IF_CALLED_ONCE = 200;
/** Inlining stops this deep, and once it has copied this many operations for each that it has read. */
const MOST_DEPTH = 8;
const MOST_GROWTH = 4;
const FIRST_ALLOWANCE = 2000;

interface Inlinable {
  readonly lambda: Lambda<Canonical>;
  readonly size: number;
  /** The largest size at which it is inlined into any call. */
  readonly limit: number;
}

/** The size of a body, and whether it loops or calls a function of `group`. It stops once that is too large to inline. */
function measure(
  body: S,
  group: ReadonlySet<Variable>,
  isRecursive: (variable: Variable) => boolean,
): { size: number; loops: boolean; recurs: boolean } {
  const found = { size: 0, loops: false, recurs: false };
  const pending = [body];
  for (let term = pending.pop(); term && found.size <= SMALL_IF_CALLED_ONCE; term = pending.pop()) {
    if (term.kind === "variable" && group.has(term.variable)) found.recurs = true;
    if (term.kind === "repeat" || (term.kind === "block" && bindersOf(term).some(isRecursive))) found.loops = true;
    if (!isAtom(term) && term.kind !== "block")
      found.size += term.kind === "operate" ? Math.max(1, term.args.length >> 1) : 1;
    for (const child of childrenOf(term)) pending.push(child);
  }
  return found;
}

class Simplifier {
  private readonly facts = new Facts();
  /** The functions made so far. A recursive one is never inlined, and has no entry but its key. */
  private readonly functions = new Map<Variable, Inlinable | undefined>();
  private depth = 0;
  private allowance = FIRST_ALLOWANCE;

  constructor(private readonly usage: Usage) {}

  /** A top-level step keeps its temporaries to itself, since any that came out would be globals. */
  topLevel(step: Step<Canonical>, renaming: Renaming, out: Steps): void {
    if (step.kind === "functions") {
      this.group(step.functions, renaming, out, true);
      return;
    }
    const init = this.nested(step.init, renaming);
    const variable = step.variable && { ...step.variable };
    if (variable && step.variable) {
      renaming.set(step.variable, isAtom(init) ? init : use(variable));
      this.facts.learn(variable, init);
    }
    out.push(define(variable, init));
  }

  private nested(term: S, renaming: Renaming, around?: Around): S {
    const steps: Steps = [];
    return block(
      steps,
      this.facts.within(() => this.term(term, renaming, steps, around)),
    );
  }

  private rename(variable: Variable, renaming: Renaming): Variable {
    const copy = { ...variable };
    renaming.set(variable, use(copy));
    return copy;
  }

  private group(group: readonly NamedFunction<Canonical>[], renaming: Renaming, out: Steps, isTopLevel = false): void {
    const variables = group.map(({ variable }) => this.rename(variable, renaming));
    for (const variable of variables) this.functions.set(variable, undefined);
    const functions = group.map((named, i) => {
      const params = named.lambda.params.map((param) => this.rename(param, renaming));
      return { variable: variables[i], lambda: lambda(params, this.nested(named.lambda.body, renaming)) };
    });
    const isRecursive = (variable: Variable): boolean => this.functions.has(variable) && !this.functions.get(variable);
    const members = new Set(variables);
    for (const [i, { variable, lambda: made }] of functions.entries()) {
      const { size, loops, recurs } = measure(made.body, members, isRecursive);
      // An engine optimises a function between calls, so a hot loop is better off in one of its own.
      const limit = loops && isTopLevel ? 0 : this.usage.isCalledOnce(group[i].variable) ? SMALL_IF_CALLED_ONCE : SMALL;
      if (!recurs && !variable.staysApart) this.functions.set(variable, { lambda: made, size, limit });
    }
    out.push({ kind: "functions", functions });
  }

  private atom(term: S, renaming: Renaming, steps: Steps, name?: string): S {
    return this.facts.name(this.term(term, renaming, steps), steps, name);
  }

  private atoms(terms: readonly S[], renaming: Renaming, steps: Steps): S[] {
    return terms.map((term) => this.atom(term, renaming, steps));
  }

  /** Simplifies a term under a coercion. The result comes after `steps`, and keeps any tail call in tail position. */
  private term(term: S, renaming: Renaming, steps: Steps, around?: Around): S {
    const { facts } = this;
    const done = (result: S): S => (around ? facts.cast(result, around.coercion, around.to, steps) : result);
    if (this.depth === 0) this.allowance += MOST_GROWTH;
    switch (term.kind) {
      case "constant":
        return done(term);
      case "variable":
        return done(renaming.get(term.variable) ?? term);
      case "lambda": {
        const variable = { name: "lambda", type: term.type };
        this.group([{ variable, lambda: term }], renaming, steps);
        return this.term(use(variable), renaming, steps, around);
      }
      case "cast":
        return this.term(term.subject, renaming, steps, inside(term.cast, term.type, around));
      case "block":
        for (const step of term.steps) {
          if (step.kind === "functions") this.group(step.functions, renaming, steps);
          else {
            const value = this.atom(step.init, renaming, steps, step.variable?.name);
            if (step.variable) renaming.set(step.variable, value);
          }
        }
        return this.term(term.body, renaming, steps, around);
      case "apply":
        return this.call(
          this.atom(term.callee, renaming, steps),
          this.atoms(term.args, renaming, steps),
          steps,
          around,
        );
      case "operate":
        return done(facts.operation({ ...term, args: this.atoms(term.args, renaming, steps) }, steps));
      case "field":
        return done(facts.field({ ...term, subject: this.atom(term.subject, renaming, steps) }));
      case "if": {
        const test = this.atom(term.test, renaming, steps);
        if (test.kind === "constant") return this.term(test.value ? term.yes : term.no, renaming, steps, around);
        return conditional(test, this.nested(term.yes, renaming, around), this.nested(term.no, renaming, around));
      }
      case "switch":
        return this.switch(term, renaming, steps, around);
      case "repeat": {
        const [from, to, init] = this.atoms([term.from, term.to, term.init], renaming, steps);
        const [counter, accumulator] = [term.counter, term.accumulator].map((variable) =>
          this.rename(variable, renaming),
        );
        facts.learnRange(counter, from, to);
        return done({ ...term, counter, from, to, accumulator, init, body: this.nested(term.body, renaming) });
      }
      case "keyed": {
        const keys = this.atoms(term.keys, renaming, steps);
        const keyed = { ...term, keys, subject: this.term(term.subject, renaming, steps) };
        return around ? coerce(keyed, around.coercion, around.to) : keyed;
      }
      case "letrec":
      case "tlambda":
      case "inst":
      case "pack":
      case "unpack":
      case "reset":
      case "shift":
        throw new Error(`a ${term.kind} must be gone before simplification`);
    }
  }

  private switch(term: TermOf<Canonical, "switch">, renaming: Renaming, steps: Steps, around?: Around): S {
    const subject = this.atom(term.subject, renaming, steps);
    if (subject.kind === "constant") {
      const chosen = term.cases.find(({ keys }) => keys.includes(subject.value as bigint));
      return this.term(chosen?.body ?? term.otherwise, renaming, steps, around);
    }
    const cases = term.cases.map(({ keys, body }) => ({ keys, body: this.nested(body, renaming, around) }));
    const otherwise = this.nested(term.otherwise, renaming, around);
    return { kind: "switch", type: otherwise.type, subject, cases, otherwise };
  }

  private call(callee: S, args: readonly S[], steps: Steps, around?: Around): S {
    const { facts } = this;
    const proxy = facts.wrapping(callee);
    if (proxy) {
      // (U⟨s … → t⟩) V …  ⟶  (U V⟨s⟩ …)⟨t⟩
      const parts = typedParts({ coercion: proxy.cast, from: proxy.subject.type, to: proxy.type });
      const cast = args.map((arg, i) => facts.name(facts.cast(arg, parts[i].coercion, parts[i].to, steps), steps));
      return this.call(proxy.subject, cast, steps, inside(last(parts).coercion, last(parts).to, around));
    }
    const known = callee.kind === "variable" ? this.functions.get(callee.variable) : undefined;
    if (!known || !this.isWorthInlining(known, args)) {
      return around ? facts.cast(apply(callee, args), around.coercion, around.to, steps) : apply(callee, args);
    }
    this.allowance -= known.size;
    this.depth++;
    const renaming = new Map(known.lambda.params.map((param, i) => [param, args[i]]));
    const result = this.term(known.lambda.body, renaming, steps, around);
    this.depth--;
    return result;
  }

  private isWorthInlining({ size, limit }: Inlinable, args: readonly S[]): boolean {
    if (this.depth >= MOST_DEPTH || size > this.allowance) return false;
    const isFunction = (arg: S): boolean => {
      const value = this.facts.wrapping(arg)?.subject ?? arg;
      return value.kind === "variable" && this.functions.has(value.variable);
    };
    return size <= limit || (size <= SMALL_IF_PASSED_A_FUNCTION && args.some(isFunction));
  }
}

function inside(coercion: Canonical, to: Type, around: Around | undefined): Around {
  return around ? { coercion: compose(coercion, around.coercion), to: around.to } : { coercion, to };
}

export function simplify(program: readonly Step<Canonical>[]): Step<Canonical>[] {
  const simplifier = new Simplifier(new Usage(block(program, UNIT_TERM)));
  const renaming: Renaming = new Map();
  const out: Steps = [];
  for (const step of program) simplifier.topLevel(step, renaming, out);
  return out;
}
