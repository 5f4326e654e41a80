/**
 * Answer types, as in Figure 2.4 of Sekiyama's thesis, made gradual. Takes λB as the checker made it; gives λB in which
 * the answer types agree exactly.
 *
 * It walks each body in the order of evaluation, with the answer that the rest of the computation owes. A call pays
 * that with its own second answer type, and then its first is owed. Where two are only consistent, there is a cast:
 *
 *   (shift k ((k ()) : given ⇒ owed))
 */

import { partCast, type TermB } from "../../front/check/context.js";
import type { Cast } from "../../ir/calculi/blame.js";
import { type Label, newLabel } from "../../ir/calculi/label.js";
import {
  apply,
  block,
  childrenOf,
  type Definition,
  define,
  type Lambda,
  mapChildren,
  mapTails,
  type TermOf,
  tailsOf,
  UNIT_TERM,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { freeIn } from "../../ir/types/binders.js";
import { consistent } from "../../ir/types/consistency.js";
import { gloss } from "../../ir/types/glossary.js";
import { meet } from "../../ir/types/meet.js";
import { showType } from "../../ir/types/show.js";
import { DYN, functionType, resultOf, type Type, UNIT } from "../../ir/types/type.js";
import type { Diagnostics } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { present } from "../../support/collections.js";
import { isCopy } from "../contracts/check/indices.js";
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

class Threader {
  private owed: Owed = { type: DYN };
  /** Calling one of these changes no answer. */
  private readonly continuations = new Set<Variable>();

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly nowhere: Span,
  ) {}

  private cast(subject: TermB, { type: to }: Owed, label: Label, what: string): TermB {
    const from = subject.type;
    if (from === to) return subject;
    if (!consistent(from, to)) {
      const [wanted, got] = gloss(to, from).shown;
      const message = `expected the answer type ${wanted}, got ${got}`;
      this.diagnostics.error(label.span, message, `${what} Here the answer must have type ${wanted}.`);
    }
    return { kind: "cast", type: to, subject, cast: { from, to, label, isOnAnswer: true } };
  }

  /** The step after which `given` is owed, and whose cast pays what is owed now. */
  private settle(given: Type, span: Span, what: string, isNegative = false): Definition<Cast>[] {
    const { owed } = this;
    if (given === owed.type) return [];
    this.owed = { type: given, span };
    const [variable, label] = [{ name: "k", type: functionType([UNIT], given) }, newLabel(span, owed.name)];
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
    const count = term.kind === "unpack" ? 1 : isCopy(term) ? 0 : tailsOf(term).length;
    if (count === 0) return finish(term);
    let before = childrenOf(term).length - count;
    let atBranch: Owed | undefined;
    const threaded = mapChildren(term, (child) => {
      if (before-- > 0) return this.term(child);
      atBranch ??= this.owed;
      this.owed = atBranch;
      return this.toTails(child, finish);
    });
    return { ...threaded, type: (threaded.kind === "unpack" ? threaded.body : tailsOf(threaded)[0]).type };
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
      const paid = this.cast(
        value,
        this.owed,
        newLabel(isOwn ? tail.cast.label.span : label.span, this.owed.name),
        what,
      );
      if (paid.type === type || !(isBranched || freeIn(paid.type).size > 0)) return paid;
      const [result, variable] = [
        { name: "result", type: paid.type },
        { name: "_", type: functionType([type], type) },
      ];
      return block([define(result, paid)], { kind: "shift", type, variable, body: use(result) });
    };
    return this.under(this.owed, () => this.toTails(body, finish));
  }

  term(term: TermB): TermB {
    if (isCopy(term)) return term;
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
        this.diagnostics.warn(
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
    const threaded = mapChildren(term, (child) => this.term(child)) as typeof term;
    const { callee, args } = threaded;
    if (callee.kind === "variable" && this.continuations.has(callee.variable)) return threaded;
    const [[before, after], span] = [answersOf(callee.type), term.span ?? this.owed.span ?? this.nowhere];
    const paid = this.settle(after, span, "This is the answer that the call delivers.");
    this.owed = before === after ? { ...this.owed, span } : { type: before, span };
    if (paid.length === 0) return threaded;
    const isNamed = (callee.kind === "inst" ? callee.subject : callee).kind === "variable";
    const steps = [...(isNamed ? [] : [callee]), ...args].map((value) => ({
      ...define(undefined, value),
      variable: { name: "operand", type: value.type },
    }));
    const values = steps.map(({ variable }): TermB => use(variable));
    return block([...steps, ...paid], {
      ...threaded,
      callee: isNamed ? callee : values[0],
      args: values.slice(Number(!isNamed)),
    });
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
    return { ...merged, [term.kind === "if" ? "test" : "subject"]: test };
  }

  /** Each round starts by owing what its first call pays, so that a plain loop has no casts in it. */
  private repeat(term: TermOf<Cast, "repeat">): TermB {
    const [from, to, first] = [term.from, term.to, term.init].map((part) => this.term(part));
    const effect = firstEffect(term.body);
    const paid = effect?.kind === "apply" ? answersOf(effect.callee.type)[1] : effect ? DYN : this.owed.type;
    const steady = freeIn(paid).size > 0 ? this.owed.type : paid;
    const what = "This is what the next round goes on to.";
    const init = this.thenOwing(first, steady, what);
    return { ...term, from, to, init, body: this.thenOwing(this.term(term.body), steady, what) };
  }
}

/** @param nowhere stands in for the place of a term that has none */
export function threadAnswers(term: TermB, diagnostics: Diagnostics, nowhere: Span): TermB {
  return new Threader(diagnostics, nowhere).term(term);
}
