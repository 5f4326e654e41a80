/** The reductions that all four calculi share for primitives, boxes and vectors, once the operands are values. */

import { isExtensionOperation } from "../ir/calculi/extension-forms.js";
import { type Access, accessOf, isOnReference } from "../ir/calculi/operation.js";
import { isScalarOperator, type ScalarOperator } from "../ir/calculi/primitives.js";
import { constant, type Term, type TermOf, UNIT_TERM } from "../ir/calculi/term.js";
import { passes } from "../ir/types/kind-test.js";
import { BOOL, DYN, elementOf, INT, UNIT } from "../ir/types/type.js";
import { type Span, textOf } from "../report/source.js";
import { last, present } from "../support/collections.js";
import { runForPrinting } from "./extension-printing.js";
import type { Extensions } from "./extensions.js";
import type { RuntimeLibrary } from "./library.js";
import { type Reduction, withCast } from "./reduction.js";
import { groundTagOf, type Rules } from "./rules.js";
import { scalarResult } from "./scalars.js";
import { displaying, printing, showBriefly, showMessage } from "./show.js";
import type { AccessTerm, Store } from "./store.js";
import { asTerm, type CastValue, locationOf, readTooEarly, recordOf, Stop, scalarOf, type Value } from "./value.js";
import type { Printing } from "./view.js";

function runTimeError(span: Span | undefined, message: string): Stop {
  return new Stop({ kind: "error", span: present(span, "span"), message });
}

export class Operations<C> {
  constructor(
    private readonly rules: Rules<C>,
    private readonly library: RuntimeLibrary,
    private readonly store: Store<C>,
    private readonly extensions: Extensions<C>,
  ) {}

  reduce(term: TermOf<C, "operate">, args: readonly Value<C>[]): Reduction<C> {
    const { rules, store } = this;
    if (isScalarOperator(term.operator))
      return { rule: "δ", result: scalarResult(term, term.operator, args.map(scalarOf), this.library) };
    if (isOnReference(term)) return this.onReference(term, args);
    if (isExtensionOperation(term)) return this.extensions.operate(term, args);
    const { operator, span } = term;
    const [first] = args;
    switch (operator) {
      case "print": {
        const isUnit = (first.type === DYN ? groundTagOf(first, rules) : first.type) === UNIT;
        return { rule: "PRINT", result: isUnit ? UNIT_TERM : this.print(printing(first, rules), "\n") };
      }
      case "display":
        return { rule: "PRINT", result: this.print(displaying(first, rules), "") };
      case "error":
        throw runTimeError(span, showMessage(first, rules));
      case "no-match":
        throw runTimeError(span, `no clause matches ${showBriefly(first, rules)}`);
      case "export":
        return { rule: "EXPORT", result: UNIT_TERM };
      case "extern":
        throw new Stop({ kind: "no host", name: term.port.name });
      case "tag": {
        const tag = first.kind === "location" ? first.own.tag : recordOf(first).ctor?.tag;
        return { rule: "TAG", result: constant(INT, BigInt(present(tag, "tag"))) };
      }
      case "is?":
        return { rule: "IS", result: constant(BOOL, passes(term.test, groundTagOf(first, rules))) };
      // A cell is a box that starts out empty.
      case "cell":
        return store.make(term, []);
      case "cell-ref": {
        const cell = locationOf(first);
        if (cell.cells.length === 0) throw readTooEarly(textOf(present(span, "span")), span);
        return store.access("read", cell, [], span);
      }
      case "cell-set!":
        return store.access("write", locationOf(first), args.slice(1), span);
      default:
        throw new Error(`stuck: ${operator satisfies ScalarOperator | "tuple" | "construct"} is not reduced here`);
    }
  }

  /** Prints up to the end, or up to a value that the program must be run for. Then the result goes on printing. */
  private print(pieces: Printing<C>, end: string, outcome?: Value<C>): Term<C> {
    for (let next = pieces.next(outcome); !next.done; next = pieces.next()) {
      const piece = next.value;
      if (typeof piece !== "string") return runForPrinting(piece, (value) => this.print(pieces, end, value));
      this.library.write(piece);
    }
    this.library.write(end);
    return UNIT_TERM;
  }

  private onReference(term: AccessTerm<C>, args: readonly Value<C>[]): Reduction<C> {
    const access = accessOf(term.operator);
    if (access === "make") return this.store.make(term, args);
    const [holder] = args;
    const rest = args.slice(1);
    if (holder.kind === "cast") return this.throughProxy(access, term, holder, rest);
    const location = locationOf(holder);
    return this.extensions.access(term, location, rest) ?? this.store.access(access, location, rest, term.span);
  }

  /** As a function's proxy casts the arguments and the result, a box's or a vector's casts what is written and read. */
  private throughProxy(
    access: Exclude<Access, "make">,
    term: AccessTerm<C>,
    proxy: CastValue<C>,
    rest: readonly Value<C>[],
  ): Reduction<C> {
    const [write, read] = this.rules.parts(proxy);
    const args = [proxy.subject, ...rest].map(asTerm);
    switch (access) {
      case "length":
        return { rule: "WRAP-LENGTH", result: { ...term, args } };
      case "read": {
        const element = { ...term, args, type: elementOf(proxy.subject.type) };
        return { rule: "WRAP-READ", result: withCast(element, read) };
      }
      case "write": {
        const written = withCast(last(args), write);
        return { rule: "WRAP-WRITE", result: { ...term, args: args.with(-1, written) } };
      }
    }
  }
}
