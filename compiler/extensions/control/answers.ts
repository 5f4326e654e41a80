/**
 * Answer types, as in Figure 2.4 of Sekiyama's thesis, made gradual. Takes λB as the checker made it; gives λB in which
 * the answer types agree exactly.
 *
 * It walks each body in the order of evaluation, with the answer that the rest of the computation owes. A call pays
 * that with its own second answer type, and then its first is owed. Where two are only consistent, there is a cast:
 *
 *   (shift k ((k ()) : given ⇒ owed))
 */

import type { Checker } from "../../front/check/checker.js";
import { partCast } from "../../front/check/conform.js";
import type { TermB } from "../../front/check/expectation.js";
import type { CheckedProgram } from "../../front/check/program.js";
import type { Cast } from "../../ir/calculi/blame.js";
import { type Label, newLabel } from "../../ir/calculi/label.js";
import {
  apply,
  block,
  type Definition,
  define,
  type Lambda,
  type TermOf,
  UNIT_TERM,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { childrenOf, mapChildren, mapTails, tailsOf } from "../../ir/calculi/walk.js";
import { freeIn } from "../../ir/types/binders.js";
import { consistent } from "../../ir/types/consistency.js";
import { gloss } from "../../ir/types/glossary.js";
import { meet } from "../../ir/types/meet.js";
import { showType } from "../../ir/types/show.js";
import { DYN, functionType, resultOf, type Type, UNIT } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { present } from "../../support/collections.js";
import { asCopy } from "../contracts/check/indices.js";
import { withSharedContracts } from "../contracts/check/symbolic.js";
import { withoutDependencies } from "../contracts/types.js";
import { answersOf } from "./types.js";

interface Owed {
  readonly type: Type;
  /** Where it came from, for a message, and the name that an `ann` gave it. */
  readonly span?: Span;
  readonly name?: string;
}

/** The first call that a term makes under its own delimiter. */
function firstEffect(term: TermB): TermOf<Cast, "apply" | "shift"> | undefined {
  if (term.kind === "lambda" || term.kind === "tlambda" || term.kind === "reset") return undefined;
  if (term.kind === "shift") return term;
  for (const child of childrenOf(term)) {
    const found = firstEffect(child);
    if (found) return found;
  }
  return term.kind === "apply" ? term : undefined;
}

/** The body of an `unpack` is a tail too, as far as answers go. */
function answerTails(term: TermB): readonly TermB[] {
  return term.kind === "unpack" ? [term.body] : tailsOf(term);
}

/** Where a call was written. The program has no call for one of a function that the checker made up. */
function writtenPlaceOf({ callee, span }: TermOf<Cast, "apply">): Span | undefined {
  return callee.kind === "variable" && !callee.variable.span ? undefined : span;
}

class Threader {
  private owed: Owed = { type: DYN };
  /** Calling one of these changes no answer. */
  private readonly continuations = new Set<Variable>();

  constructor(
    private readonly checker: Checker,
    /** Stands in for the place of a term that has none. */
    private readonly nowhere: Span,
  ) {}

  /** A copy of an expression in a type is threaded by itself, when contracts are enforced. */
  private isCopy(term: TermB): boolean {
    return asCopy(term, this.checker) !== undefined;
  }

  private cast(subject: TermB, { type: to }: Owed, label: Label, what: string): TermB {
    const from = subject.type;
    if (from === to) return subject;
    if (!consistent(from, to)) {
      const [wanted, got] = gloss(to, from).shown;
      const message = `expected the answer type ${wanted}, got ${got}`;
      this.checker.diagnostics.error(label.span, message, `${what} Here the answer must have type ${wanted}.`);
    }
    return { kind: "cast", type: to, subject, cast: { from, to, label, isOnAnswer: true }, span: label.span };
  }

  /** The step after which `given` is owed, and whose cast pays what is owed now. */
  private settle(given: Type, span: Span, what: string, isNegative = false): Definition<Cast>[] {
    const { owed } = this;
    if (given === owed.type) return [];
    this.owed = { type: given, span };
    const variable = { name: "k", type: functionType([UNIT], given) };
    const label = newLabel(span, owed.name);
    const body = this.cast(apply(use(variable), [UNIT_TERM]), owed, isNegative ? label.complement : label, what);
    return [define<Cast>(undefined, { kind: "shift", type: UNIT, variable, body })];
  }

  /** A term that has been threaded, after which `given` is owed. */
  private thenOwing(term: TermB, given: Type, what: string): TermB {
    const steps = this.settle(given, this.owed.span ?? this.nowhere, what, true);
    const result = { name: "result", type: term.type };
    return steps.length === 0 ? term : block([define(result, term), ...steps], use(result));
  }

  private under<T>(owed: Owed, thread: () => T): T {
    const outer = this.owed;
    this.owed = owed;
    const result = thread();
    this.owed = outer;
    return result;
  }

  /** Threads what comes before a term's tails, and hands each tail to `finish` with what is owed there. */
  private toTails(term: TermB, finish: (tail: TermB) => TermB): TermB {
    const count = answerTails(term).length;
    if (count === 0 || this.isCopy(term)) return finish(term);
    let before = childrenOf(term).length - count;
    let atBranch: Owed | undefined;
    const threaded = mapChildren(term, (child) => {
      if (before-- > 0) return this.term(child);
      atBranch ??= this.owed;
      this.owed = atBranch;
      return this.toTails(child, finish);
    });
    return { ...threaded, type: answerTails(threaded)[0].type };
  }

  /**
   * The body of a `reset` or a `shift`, whose value is its answer. Each tail may owe a different one, so in place of
   * a value each gives its own as a `shift` would.
   */
  private answer(body: TermB, label: Label): TermB {
    const what = "This is the value of a reset or a shift, and so its answer.";
    let inner = body;
    while (inner.kind === "block" || inner.kind === "letrec" || inner.kind === "unpack") inner = inner.body;
    const isBranched = tailsOf(inner).length > 1;
    const { type } = this.owed;
    const finish = (tail: TermB): TermB => {
      const isOwn = tail.kind === "cast" && tail.cast.isAnswer;
      const value = this.term(isOwn ? tail.subject : tail);
      const { span } = isOwn ? tail.cast.label : label;
      const paid = this.cast(value, this.owed, newLabel(span, this.owed.name), what);
      if (paid.type === type || !(isBranched || freeIn(paid.type).size > 0)) return paid;
      const result = { name: "result", type: paid.type };
      const variable = { name: "_", type: functionType([type], type) };
      return block([define(result, paid)], { kind: "shift", type, variable, body: use(result) });
    };
    return this.under(this.owed, () => this.toTails(body, finish));
  }

  term(term: TermB): TermB {
    if (this.isCopy(term)) return term;
    switch (term.kind) {
      case "lambda":
        return this.lambda(term);
      case "reset":
        return this.reset(term);
      case "shift": {
        const label = present(term.label, "label");
        this.continuations.add(term.variable);
        const body = this.answer(term.body, label);
        this.owed = { type: resultOf(term.variable.type), span: label.span };
        return { ...term, body };
      }
      case "apply":
        return this.call(term);
      case "repeat":
        return this.repeat(term);
      case "if":
      case "switch":
        return this.branches(term);
      case "block":
      case "letrec":
      case "unpack": {
        const entry = this.owed.type;
        const { body, ...threaded } = mapChildren(term, (child) => this.term(child)) as typeof term;
        const mayLeaveScope = this.owed.type !== entry && freeIn(this.owed.type).size > 0;
        return { ...threaded, body: mayLeaveScope ? this.thenOwing(body, DYN, "") : body };
      }
      default:
        return mapChildren(term, (child) => this.term(child));
    }
  }

  private lambda(term: Lambda<Cast>): TermB {
    const [before, after] = answersOf(withoutDependencies(term.type));
    const entry = { type: after, span: term.label?.span, name: term.label?.name };
    const finish = (tail: TermB): TermB => {
      const value = this.term(tail);
      const span = entry.span ?? this.nowhere;
      // A path that leaves the answer alone is treated as a cast from a plain function is, and fails if it is taken.
      const isDoomed = this.owed === entry && !consistent(before, after);
      const returns = tail.kind !== "operate" || (tail.operator !== "error" && tail.operator !== "no-match");
      if (isDoomed && returns)
        this.checker.diagnostics.warn(
          span,
          `this function can return without changing the answer from ${showType(before)} to ${showType(after)}`,
          "That will be blame.",
        );
      const steps = isDoomed ? this.settle(DYN, span, "") : [];
      this.owed = { ...this.owed, name: entry.name };
      return block(steps, this.thenOwing(value, before, "This is what the function's continuation gives."));
    };
    return { ...term, body: this.under(entry, () => this.toTails(term.body, finish)) };
  }

  private reset(term: TermOf<Cast, "reset">): TermB {
    const { type, body, keepsType } = term;
    const label = present(term.label, "label");
    if (!keepsType)
      return {
        ...term,
        body: this.under({ type, span: label.span, name: label.name }, () => this.answer(body, label)),
      };
    if (!firstEffect(body)) return this.term(body);
    const inner = this.under({ type: DYN, span: label.span }, (): TermB => {
      const value = this.term(body);
      const what = "This is delimited here, so its value is its answer.";
      return this.owed.type === DYN ? partCast(value, DYN, label) : this.cast(value, this.owed, label, what);
    });
    return partCast({ kind: "reset", type: DYN, body: inner }, type, label);
  }

  private call(term: TermOf<Cast, "apply">): TermB {
    const callee = this.term(term.callee);
    const args = term.args.map((arg) => this.term(arg));
    const threaded = { ...term, callee, args };
    if (callee.kind === "variable" && this.continuations.has(callee.variable)) return threaded;
    const [before, after] = answersOf(callee.type);
    const span = writtenPlaceOf(term) ?? this.owed.span ?? this.nowhere;
    const paid = this.settle(after, span, "This is the answer that the call delivers.");
    this.owed = before === after ? { ...this.owed, span } : { type: before, span };
    if (paid.length === 0) return threaded;
    // The answer is paid between the operands and the call.
    const steps: Definition<Cast>[] = [];
    const evaluated = (value: TermB): TermB => {
      const variable = { name: "operand", type: value.type };
      steps.push(define(variable, value));
      return use(variable);
    };
    const uninstantiated = callee.kind === "inst" ? callee.subject : callee;
    const called = uninstantiated.kind === "variable" ? callee : evaluated(callee);
    const values = args.map(evaluated);
    return block([...steps, ...paid], { ...threaded, callee: called, args: values });
  }

  private branches(term: TermOf<Cast, "if" | "switch">): TermB {
    const test = this.term(term.kind === "if" ? term.test : term.subject);
    const entry = this.owed;
    const ends = tailsOf(term).map((tail) => this.under(entry, () => ({ tail: this.term(tail), owed: this.owed })));
    const common = ends
      .map(({ owed }) => owed.type)
      .reduce((a, b) => (a === b || !consistent(a, b) ? a : withSharedContracts(a, b, meet)));
    const rest = ends.values();
    const merged = mapTails(term, term.type, () => {
      const { tail, owed } = present(rest.next().value, "branch");
      return this.under(owed, () => this.thenOwing(tail, common, "This is what the other branches go on to."));
    });
    this.owed = ends.find(({ owed }) => owed.type === common)?.owed ?? { type: common, span: entry.span };
    if (merged.kind === "switch") return { ...merged, subject: test };
    return merged.kind === "if" ? { ...merged, test } : merged;
  }

  /** What the first call in a term pays, or what is owed now if it makes none. */
  private firstPaid(term: TermB): Type {
    const effect = firstEffect(term);
    if (!effect) return this.owed.type;
    if (effect.kind === "shift") return DYN;
    const [, after] = answersOf(effect.callee.type);
    return after;
  }

  /** Each round starts by owing what its first call pays, so that a plain loop has no casts in it. */
  private repeat(term: TermOf<Cast, "repeat">): TermB {
    const from = this.term(term.from);
    const to = this.term(term.to);
    const first = this.term(term.init);
    const paid = this.firstPaid(term.body);
    const steady = freeIn(paid).size > 0 ? this.owed.type : paid;
    const what = "This is what the next round goes on to.";
    const init = this.thenOwing(first, steady, what);
    return { ...term, from, to, init, body: this.thenOwing(this.term(term.body), steady, what) };
  }
}

export function threadAnswersIn(term: TermB, checker: Checker): TermB {
  const firstUse = checker.whole.features.firstUse("control");
  return firstUse ? new Threader(checker, firstUse).term(term) : term;
}

export function withAnswersThreaded(program: CheckedProgram): CheckedProgram {
  return { ...program, term: threadAnswersIn(program.term, program.checker) };
}
