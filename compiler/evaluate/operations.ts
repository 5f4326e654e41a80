/** The reductions that all four calculi share for primitives, boxes and vectors, once the operands are values. */
import { calculate } from "../calculi/arithmetic.js";
import { isScalarOperator, type ScalarOperator } from "../calculi/primitives.js";
import { type Constant, constant, operate, type TermOf, UNIT_TERM } from "../calculi/term.js";
import type { Span } from "../report/source.js";
import { isIn, present } from "../support/collections.js";
import type { Scalar } from "../syntax/literal.js";
import { BOOL, elementOf, INT, UNIT } from "../types/type.js";
import { LIBRARY_CALLS } from "../wasm/library-calls.js";
import type { Library } from "./library.js";
import { type Reduction, type Rules, withCast } from "./rules.js";
import { type CastValue, type Location, quote, Stop, type Value, withoutCasts, writeValue } from "./value.js";

type Operation<C> = TermOf<C, "operate">;

export function scalarOf<C>(value: Value<C>): Scalar {
  if (value.kind !== "constant") throw new Error(`stuck: a ${value.kind} is not a constant`);
  return value.value;
}

export class Operations<C> {
  private locations = 0;

  /** @param mostCells the length of the longest vector that may be made */
  constructor(
    private readonly rules: Rules<C>,
    private readonly library: Library,
    private readonly mostCells: number,
  ) {}

  reduce(term: Operation<C>, args: readonly Value<C>[]): Reduction<C> {
    const { operator } = term;
    const [first] = args;
    if (isScalarOperator(operator)) return { rule: "δ", result: this.scalar(term, operator, args.map(scalarOf)) };
    switch (operator) {
      case "print":
        if (withoutCasts(first).type !== UNIT) {
          writeValue(first, this.library.write);
          this.library.write("\n");
        }
        return { rule: "PRINT", result: UNIT_TERM };
      case "box":
        return this.allocate(term, 1n, first);
      case "vector":
        return this.allocate(term, scalarOf(first) as bigint, args[1]);
      default:
        if (first?.kind === "cast") return this.throughProxy(term, first, args.slice(1));
        if (first?.kind === "location") return this.access(term, first, args.slice(1));
        throw new Error(`stuck: ${operator}`);
    }
  }

  private scalar(term: Operation<C>, operator: ScalarOperator, args: readonly Scalar[]): Constant {
    const { library } = this;
    const span = (): Span => present(term.span, "span");
    let result = calculate(operator, args);
    if (result === undefined) {
      if (operator === "int->char") library.attempt(span(), "failChar", args[0]);
      if (!isIn(LIBRARY_CALLS, operator)) return library.attempt(span(), "failDivision") as never;
      const name = LIBRARY_CALLS[operator];
      const returned = operator.startsWith("read-") ? library.attempt(span(), name) : library.call(name, ...args);
      result = term.type === BOOL ? returned !== 0 : (returned ?? null);
    }
    return constant(term.type, result);
  }

  private allocate(term: Operation<C>, length: bigint, fill: Value<C>): Reduction<C> {
    const { type } = term;
    if (length < 0n) this.library.attempt(present(term.span, "span"), "failLength", length);
    if (length > this.mostCells) throw new Stop({ kind: "out of memory" });
    const variable = { name: `ℓ${++this.locations}`, type };
    return {
      rule: "NEW",
      result: quote({ kind: "location", type, variable, cells: Array(Number(length)).fill(fill) }),
    };
  }

  private access(
    { operator, span }: Operation<C>,
    { cells, type }: Location<C>,
    rest: readonly Value<C>[],
  ): Reduction<C> {
    if (operator === "vector-length") return { rule: "LENGTH", result: constant(INT, BigInt(cells.length)) };
    const index = type.kind === "Vect" ? (scalarOf(rest[0]) as bigint) : 0n;
    if (index < 0n || index >= cells.length)
      this.library.attempt(present(span, "span"), "failIndex", index, cells.length);
    if (operator === "unbox" || operator === "vector-ref") return { rule: "READ", result: quote(cells[Number(index)]) };
    cells[Number(index)] = rest[rest.length - 1];
    return { rule: "WRITE", result: UNIT_TERM };
  }

  /** As a function's proxy casts the arguments and the result, a box's or a vector's casts what is written and read. */
  private throughProxy(
    { operator, type, span }: Operation<C>,
    proxy: CastValue<C>,
    rest: readonly Value<C>[],
  ): Reduction<C> {
    const [write, read] = this.rules.parts(proxy);
    const args = [proxy.subject, ...rest].map(quote);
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
