/** The program as written, with each name resolved to its binder. */

import type { PrimitiveName, ReferenceOperator } from "../../ir/calculi/primitives.js";
import type { Literal } from "../../ir/literal.js";
import type { KindTest } from "../../ir/types/kind-test.js";
import type { Annotation } from "../../ir/types/spelling.js";
import type { Constructor, ReferenceKind, Spelling, Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";

/** One place that introduces a name. */
export interface Binder {
  readonly name: string;
  readonly span: Span;
  readonly annotation?: Type;
  readonly spelling?: Spelling;
  /** Given if the name is that of a constructor. */
  readonly ctor?: Constructor;
  /** Whether it stands in for a definition that has been reported as an error. Its uses are not checked. */
  readonly isStandIn?: boolean;
}

export interface Binding {
  readonly binder: Binder;
  readonly init: Expression;
}

/** One item of a file or a `letrec`: a definition, or an expression whose value is printed. */
export type Item = Binding | { readonly binder?: undefined; readonly init: Expression };

/** An item whose name is known and whose expression is still to be parsed. */
export interface Outline {
  readonly binder?: Binder;
  readonly parse: () => Expression;
}

/** One or more expressions, run in order. */
export type Body = readonly Expression[];

export interface LambdaExpression {
  readonly kind: "lambda";
  readonly span: Span;
  readonly params: readonly Binder[];
  readonly result?: Annotation;
  readonly body: Body;
}

export interface Clause<Test> {
  readonly test: Test;
  readonly body: Body;
}

export type Pattern = { readonly span: Span } & (
  | { readonly kind: "any"; readonly binder?: Binder }
  /** Stands in for what has been reported as an error. */
  | { readonly kind: "invalid" }
  | { readonly kind: "literal"; readonly literal: Literal }
  /** A constructor's fields, or a tuple's. */
  | { readonly kind: "record"; readonly ctor?: Constructor; readonly fields: readonly Pattern[] }
);

export type Expression =
  | LambdaExpression
  | ExtensionExpression
  | ({ readonly span: Span } & (
      | { readonly kind: "literal"; readonly literal: Literal }
      | { readonly kind: "variable"; readonly binder: Binder }
      | { readonly kind: "primitive"; readonly name: PrimitiveName }
      /** Stands in for what has been reported as an error. */
      | { readonly kind: "invalid" }
      /** The right side of an `extern`, whose binder has its name and type. */
      | { readonly kind: "extern"; readonly binder: Binder }
      | { readonly kind: "call"; readonly callee: Expression; readonly args: readonly Expression[] }
      | ({ readonly kind: "ann"; readonly subject: Expression; readonly label?: string } & Annotation)
      /** `let`, `let*` and `begin`. They differ only in scope, which is already resolved. */
      | { readonly kind: "let"; readonly bindings: readonly Binding[]; readonly body: Body }
      | { readonly kind: "letrec"; readonly bindings: readonly Binding[]; readonly body: Body }
      /** `cond` and `if`. */
      | { readonly kind: "cond"; readonly clauses: readonly Clause<Expression>[]; readonly otherwise: Body }
      | {
          readonly kind: "switch";
          readonly subject: Expression;
          readonly clauses: readonly Clause<readonly bigint[]>[];
          readonly otherwise: Body;
        }
      | { readonly kind: "and" | "or"; readonly operands: readonly Expression[] }
      | { readonly kind: "when" | "unless"; readonly test: Expression; readonly body: Body }
      | {
          readonly kind: "repeat";
          readonly counter: Binder;
          readonly from: Expression;
          readonly to: Expression;
          readonly accumulator?: Binding;
          /** Given if the accumulator may have been meant as a call, of this variable or else of something built in. */
          readonly statement?: { readonly span: Span; readonly callee?: Binder };
          readonly body: Expression;
        }
      | { readonly kind: "tuple"; readonly fields: readonly Expression[] }
      | { readonly kind: "tuple-proj"; readonly subject: Expression; readonly index: number }
      | {
          readonly kind: "reference";
          readonly operator: ReferenceOperator;
          readonly holder: ReferenceKind;
          readonly args: readonly Expression[];
        }
      | { readonly kind: "time" | "display" | "error"; readonly subject: Expression }
      | { readonly kind: "is?"; readonly subject: Expression; readonly test: KindTest }
      /** Only the library has this: a vector needs a value to fill it with, unless it is empty. */
      | { readonly kind: "empty-vector" }
      | { readonly kind: "list"; readonly elements: readonly Expression[] }
      | { readonly kind: "match"; readonly subject: Expression; readonly clauses: readonly Clause<Pattern>[] }
    ));

/** The forms that the extensions add: those of polymorphism, and then those of control. */
export type ExtensionExpression = { readonly span: Span } & (
  | { readonly kind: "tlambda"; readonly variables: readonly Type[]; readonly body: Expression }
  | {
      readonly kind: "inst";
      readonly subject: Expression;
      readonly args: readonly Type[];
      readonly annotations: readonly Annotation[];
    }
  | ({ readonly kind: "pack"; readonly hidden: Type; readonly subject: Expression } & Annotation)
  | {
      readonly kind: "unpack";
      readonly variable: Type;
      readonly binder: Binder;
      readonly subject: Expression;
      readonly body: Body;
    }
  | { readonly kind: "reset"; readonly body: Body }
  | { readonly kind: "shift"; readonly binder: Binder; readonly body: Body }
);

export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };
