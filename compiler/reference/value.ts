/** The values of the reference evaluators. A function keeps its environment, which stands for a substitution. */

import type { Label } from "../ir/calculi/label.js";
import { type Constant, type Lambda, type Term, type TermOf, use, type Variable } from "../ir/calculi/term.js";
import type { Scalar } from "../ir/literal.js";
import type { Constructor, Type } from "../ir/types/type.js";
import type { Span } from "../report/source.js";
import { present } from "../support/collections.js";

/** A box or a vector. Its variable stands for it in a term. */
export interface Location<C> {
  readonly kind: "location";
  readonly type: Type;
  readonly variable: Variable;
  readonly cells: Value<C>[];
  /** What a monotonic cell knows of itself, whatever type it is seen at: in λB its type, and otherwise the rest. */
  readonly own: { type: Type; tag?: number; types?: Value<C> };
}

export interface ClosureValue<C> {
  readonly kind: "closure";
  readonly type: Type;
  readonly lambda: Lambda<C> | TermOf<C, "tlambda">;
  readonly environment: Bindings<C>;
  /** The `letrec` variable that it is the value of, which stands for it in a term. */
  readonly variable?: Variable;
}

/** An injection into Dyn, or a proxy. */
export interface CastValue<C> {
  readonly kind: "cast";
  readonly type: Type;
  readonly subject: Value<C>;
  readonly cast: C;
}

/** A tuple, or with a constructor a datatype value. */
export interface RecordValue<C> {
  readonly kind: "record";
  readonly type: Type;
  readonly ctor?: Constructor;
  readonly fields: readonly Value<C>[];
}

export type ExtensionValue<C> =
  /** (lambda (x) (reset F[x])), with F as frames. */
  | { readonly kind: "continuation"; readonly type: Type; readonly frames: readonly EvaluationFrame<C>[] }
  /** The rest of a value that is being printed, which waits for the instance of a polymorphic part. */
  | { readonly kind: "printer"; readonly type: Type; resume(instance: Value<C>): Term<C> }
  | { readonly kind: "package"; readonly type: Type; readonly hidden: Type; readonly content: Value<C> };

export type Value<C> = Constant | ClosureValue<C> | Location<C> | CastValue<C> | RecordValue<C> | ExtensionValue<C>;

/** A term that waits for the value of its child number `next`. */
export interface EvaluationFrame<C> {
  readonly term: Term<C>;
  readonly environment: Bindings<C>;
  /** The values of the children before it. A block keeps them in the environment instead. */
  readonly values: Value<C>[];
  next: number;
}

/** A `letrec` variable, which has no value until its definition has run. */
export interface LetrecSlot<C> {
  readonly kind: "slot";
  value?: Value<C>;
}

/** The variables of one call, or of one round of a `repeat`. */
export class Bindings<C> extends Map<Variable, Value<C> | LetrecSlot<C>> {
  constructor(private readonly outer?: Bindings<C>) {
    super();
  }

  copy(): Bindings<C> {
    const copy = new Bindings(this.outer);
    for (const [variable, value] of this) copy.set(variable, value);
    return copy;
  }

  find(variable: Variable): Value<C> | LetrecSlot<C> | undefined {
    let found = (variable as Partial<Quotation<C>>).value ?? this.get(variable);
    for (let scope = this.outer; scope && !found; scope = scope.outer) found = scope.get(variable);
    return found;
  }
}

interface Quotation<C> extends Variable {
  readonly value: Value<C>;
}

/** A value as a term, so that a rule can be written as it is in the paper: a variable that knows its value. */
export function asTerm<C>(value: Value<C>): Term<C> {
  const variable: Quotation<C> = { name: "value", type: value.type, value };
  return use(variable);
}

export function scalarOf<C>(value: Value<C>): Scalar {
  if (value.kind !== "constant") throw new Error(`stuck: a ${value.kind} is not a constant`);
  return value.value;
}

export function recordOf<C>(value: Value<C>): RecordValue<C> {
  if (value.kind !== "record") throw new Error(`stuck: a ${value.kind} has no fields`);
  return value;
}

export function locationOf<C>(value: Value<C>): Location<C> {
  if (value.kind !== "location") throw new Error(`stuck: a ${value.kind} is not a box or a vector`);
  return value;
}

/** The constructor of a datatype value, and nothing for any other. */
export function ctorOf<C>(value: Value<C>): Constructor | undefined {
  return value.kind === "record" ? value.ctor : undefined;
}

/** The value under the injection that every Dyn is. */
export function underInjection<C>(dyn: Value<C>): Value<C> {
  if (dyn.kind !== "cast") throw new Error(`stuck: a ${dyn.kind} is not an injection`);
  return dyn.subject;
}

export interface BlameCause {
  readonly label: Label;
  readonly expected: string;
  readonly got: string;
  /** Left out if it is sealed. */
  readonly value?: Value<unknown>;
  /** The cast that sealed it. */
  readonly sealer?: Label;
  /** Whether `got` is the value itself, as it is for a contract. */
  readonly isShown?: boolean;
}

export interface Blame {
  readonly kind: "blame";
  /** λT has no labels, and does not record what clashed. */
  readonly cause?: BlameCause;
}

/** The ways that a program stops early. Machines throw these. */
export class Stop {
  constructor(
    readonly reason:
      | Blame
      | { readonly kind: "error"; readonly span: Span; readonly message: string }
      | { readonly kind: "no host"; readonly name: string }
      | { readonly kind: "out of stack" | "out of memory" },
    /** The rule that gave blame. */
    readonly rule?: string,
  ) {}
}

export function readTooEarly(name: string, span: Span | undefined): Stop {
  return new Stop({
    kind: "error",
    span: present(span, "span"),
    message: `${name} is read before its definition has run`,
  });
}
