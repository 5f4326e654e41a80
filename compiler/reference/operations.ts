/** The reductions that all four calculi share for primitives, boxes and vectors, once the operands are values. */

import { LIBRARY_CALLS } from "../back/wasm/library-calls.js";
import type { MonotonicAction } from "../extensions/monotonic/actions.js";
import { onState } from "../extensions/monotonic/evaluate.js";
import { Histories } from "../extensions/transient/evaluate.js";
import { calculate } from "../ir/calculi/arithmetic.js";
import type { ReferenceOperation } from "../ir/calculi/operation.js";
import { isOnReference } from "../ir/calculi/operation.js";
import { isScalarOperator, type ScalarOperator } from "../ir/calculi/primitives.js";
import {
  apply,
  constant,
  construct,
  instantiate,
  operate,
  type Term,
  type TermOf,
  UNIT_TERM,
} from "../ir/calculi/term.js";
import type { Scalar } from "../ir/literal.js";
import { repeatedFor } from "../ir/types/binders.js";
import { NONE, OPTION, SOME } from "../ir/types/datatype.js";
import { passes } from "../ir/types/kind-test.js";
import { BOOL, DYN, elementOf, functionType, INT, isBox, isCompound, isMonotonic, UNIT } from "../ir/types/type.js";
import { type Span, textOf } from "../report/source.js";
import { isIn, present } from "../support/collections.js";
import type { RuntimeLibrary } from "./library.js";
import { groundTagOf, type Reduction, type Rules, recordOf, withCast } from "./rules.js";
import { type Printing, printing, showBriefly, showMessage } from "./show.js";
import { asTerm, type CastValue, type Location, Stop, type Value } from "./value.js";

type Operation<C> = TermOf<C, "operate">;

export function scalarOf<C>(value: Value<C>): Scalar {
  if (value.kind !== "constant") throw new Error(`stuck: a ${value.kind} is not a constant`);
  return value.value;
}

export function readTooEarly(name: string, span: Span | undefined): Stop {
  return new Stop({
    kind: "error",
    span: present(span, "span"),
    message: `${name} is read before its definition has run`,
  });
}

/** `string->int` and `string->float`. */
function parseNumber(operator: ScalarOperator, text: string): bigint | number | undefined {
  if (operator === "string->int") {
    const value = /^[+-]?\d+$/.test(text) ? BigInt(text) : undefined;
    return value !== undefined && value === BigInt.asIntN(64, value) ? value : undefined;
  }
  const [, sign, special] =
    /^([+-]?)(?:(inf|nan)(?:\.0)?|(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)$/.exec(text.toLowerCase()) ?? [];
  return sign === undefined ? undefined : Number(special === "inf" ? `${sign}Infinity` : text);
}

export class Operations<C> {
  readonly histories = new Histories<C>();
  private locations = 0;

  /** @param mostCells the length of the longest vector that may be made */
  constructor(
    private readonly rules: Rules<C>,
    private readonly library: RuntimeLibrary,
    private readonly mostCells: number,
  ) {}

  reduce(term: Operation<C>, args: readonly Value<C>[]): Reduction<C> {
    const { operator } = term;
    const { rules } = this;
    const [first] = args;
    if (isScalarOperator(operator)) return { rule: "δ", result: this.scalar(term, operator, args.map(scalarOf)) };
    switch (operator) {
      case "print": {
        const isUnit = (first.type === DYN ? groundTagOf(first, rules) : first.type) === UNIT;
        return { rule: "PRINT", result: isUnit ? UNIT_TERM : this.print(printing(first, rules, false), "\n") };
      }
      case "display":
        return { rule: "PRINT", result: this.print(printing(first, rules, true), "") };
      case "error":
      case "no-match": {
        const message =
          operator === "error" ? showMessage(first, rules) : `no clause matches ${showBriefly(first, rules)}`;
        throw new Stop({ kind: "error", span: present(term.span, "span"), message });
      }
      case "refute": {
        const { label, text } = term;
        return {
          rule: "BLAME",
          result: { kind: "blame", cause: { label, expected: text, got: showBriefly(first, rules), isShown: true } },
        };
      }
      case "bridge":
      case "control-bridge":
      case "export":
        return { rule: "EXPORT", result: UNIT_TERM };
      case "extern":
        throw new Stop({ kind: "no host", name: term.port.name });
      case "history":
        return { rule: "HISTORY", result: this.histories.reduce(term.action, args) };
      case "monotonic":
        return this.monotonic(term, term.action, args);
      case "tag": {
        const tag = first.kind === "location" ? first.own.tag : recordOf(first).ctor?.tag;
        return { rule: "TAG", result: constant(INT, BigInt(present(tag, "tag"))) };
      }
      case "is?":
        return { rule: "IS", result: constant(BOOL, passes(term.test, groundTagOf(first, rules))) };
      case "cell":
        return this.allocate(term, 0n, first);
      case "box":
        return this.allocate(term, 1n, first);
      case "vector":
        return this.allocate(term, first ? (scalarOf(first) as bigint) : 0n, args[1]);
      default:
        if (first?.kind === "cast" && isOnReference(term)) return this.throughProxy(term, first, args.slice(1));
        if (first?.kind === "location") return this.access(term, first, args.slice(1));
        throw new Error(`stuck: ${operator}`);
    }
  }

  /** Prints up to the end, or up to a polymorphic value. Then the result instantiates that, and goes on printing. */
  private print(pieces: Printing<C>, end: string, instance?: Value<C>): Term<C> {
    for (let next = pieces.next(instance); !next.done; next = pieces.next()) {
      const piece = next.value;
      if (typeof piece === "string") {
        this.library.write(piece);
        continue;
      }
      const operand = instantiate(asTerm(piece), repeatedFor(piece.type, DYN));
      const resume = (value: Value<C>): Term<C> => this.print(pieces, end, value);
      return apply(asTerm({ kind: "printer", type: functionType([operand.type], UNIT), resume }), [operand]);
    }
    this.library.write(end);
    return UNIT_TERM;
  }

  private scalar(term: Operation<C>, operator: ScalarOperator, args: readonly Scalar[]): Term<C> {
    const { library } = this;
    const { type } = term;
    const result = calculate(operator, args);
    if (result !== undefined) return constant(type, result);
    const span = (): Span => present(term.span, "span");
    if (type.data === OPTION) {
      const found = operator === "read-line" ? library.readLine(span()) : parseNumber(operator, args[0] as string);
      return found === undefined ? construct(NONE, [], type) : construct(SOME, [constant(type.parts[0], found)], type);
    }
    if (isIn(LIBRARY_CALLS, operator)) {
      const name = LIBRARY_CALLS[operator];
      const returned = operator.startsWith("read-") ? library.attempt(span(), name) : library.call(name, ...args);
      return constant(type, type === BOOL ? returned !== 0 : (returned ?? null));
    }
    if (operator === "int->char") library.attempt(span(), "failChar", args[0]);
    const length = Number(typeof args[0] === "string" && calculate("string-length", [args[0]]));
    if (operator === "string-ref") library.attempt(span(), "failPosition", args[1], length);
    if (operator === "substring") library.attempt(span(), "failRange", args[1], args[2], length);
    return library.attempt(span(), "failDivision") as never;
  }

  private monotonic(term: Operation<C>, action: MonotonicAction, args: readonly Value<C>[]): Reduction<C> {
    const [first, ...rest] = args;
    const { kind } = action;
    if (kind === "make")
      return isBox(term.type)
        ? this.allocate(term, 1n, first)
        : this.allocate(term, scalarOf(first) as bigint, rest[0]);
    const cell = first as Location<C>;
    if (kind !== "read" && kind !== "write" && kind !== "length")
      return { rule: "CELL", result: onState(action, cell, rest) };
    return this.access(
      { ...term, operator: kind === "read" ? "vector-ref" : kind === "write" ? "vector-set!" : "vector-length" },
      cell,
      rest,
    );
  }

  private allocate(term: Operation<C>, length: bigint, fill: Value<C>): Reduction<C> {
    const { type } = term;
    if (length < 0n) this.library.attempt(present(term.span, "span"), "failLength", length);
    if (length > this.mostCells) throw new Stop({ kind: "out of memory" });
    const variable = { name: `ℓ${++this.locations}`, type };
    return {
      rule: "NEW",
      result: asTerm({
        kind: "location",
        type,
        variable,
        cells: Array(Number(length)).fill(fill),
        own: { type, tag: term.operator === "monotonic" ? term.action.tag : undefined },
      }),
    };
  }

  private access(term: Operation<C>, location: Location<C>, rest: readonly Value<C>[]): Reduction<C> {
    const [{ operator, span }, { cells, type }] = [term, location];
    const cellRules = isMonotonic(type) && isCompound(type) ? this.rules.cells : undefined;
    const recast = operator.endsWith("!") && isOnReference(term) && cellRules?.castWrite(term, location, rest);
    if (recast) return { rule: "CAST-WRITE", result: recast };
    if (operator === "vector-length") return { rule: "LENGTH", result: constant(INT, BigInt(cells.length)) };
    if (operator === "cell-set!") cells.length = 1;
    if (operator === "cell-ref" && cells.length === 0) throw readTooEarly(textOf(present(span, "span")), span);
    const index = isBox(type) ? 0n : (scalarOf(rest[0]) as bigint);
    if (index < 0n || index >= cells.length)
      this.library.attempt(present(span, "span"), "failIndex", index, cells.length);
    if (operator === "unbox" || operator.endsWith("-ref"))
      return {
        rule: "READ",
        result:
          (isOnReference(term) && cellRules?.castRead(cells[Number(index)], term)) || asTerm(cells[Number(index)]),
      };
    cells[Number(index)] = rest[rest.length - 1];
    return { rule: "WRITE", result: UNIT_TERM };
  }

  /** As a function's proxy casts the arguments and the result, a box's or a vector's casts what is written and read. */
  private throughProxy(
    { operator, type, span }: Operation<C> & ReferenceOperation,
    proxy: CastValue<C>,
    rest: readonly Value<C>[],
  ): Reduction<C> {
    const [write, read] = this.rules.parts(proxy);
    const args = [proxy.subject, ...rest].map(asTerm);
    if (operator === "unbox" || operator === "vector-ref") {
      return {
        rule: "WRAP-READ",
        result: withCast(operate(operator, args, elementOf(proxy.subject.type), span), read),
      };
    }
    if (operator === "vector-length") return { rule: "WRAP-LENGTH", result: operate(operator, args, type, span) };
    return {
      rule: "WRAP-WRITE",
      result: operate(operator, args.with(-1, withCast(args[rest.length], write)), type, span),
    };
  }
}
