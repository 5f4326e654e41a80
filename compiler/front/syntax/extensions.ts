/** Where the parser of expressions, definitions and the library meets the extensions. */
import { ANSWER_USAGE, CONTROL_RULES, RESUMABLE_FILE } from "../../extensions/control/parse.js";
import { mayTouchCells } from "../../extensions/monotonic/parse.js";
import { POLYMORPHISM_RULES, polymorphicFunction, splitForall } from "../../extensions/polymorphism/parse.js";
import type { Features } from "../../ir/features.js";
import type { Dialect } from "../../options.js";
import type { Form, Rule } from "./form.js";
import type { Datum } from "./reader.js";
import type { Expression, LambdaExpression } from "./tree.js";

/** The special forms that are not the core's. */
export const EXTENSION_RULES: readonly Rule[] = [...POLYMORPHISM_RULES, ...CONTROL_RULES];

/** A note for an option that stands where an expression should. */
export function whereOptionBelongs(keyword: string): string | undefined {
  return keyword === "#:answer" ? ANSWER_USAGE : undefined;
}

/** Parts the operands of a `define` into any type variables that come before its name, and the rest. */
export function splitDefinition(operands: readonly Datum[]): { variables?: Datum; rest: readonly Datum[] } {
  return splitForall(operands);
}

/** The function that a `define` with type variables gives. */
export function functionOver(variables: Datum, form: Form, lambda: () => LambdaExpression): Expression {
  return polymorphicFunction(form, variables, lambda);
}

/** Whether a definition of the library, which has these symbols, can fail in this dialect without calling `error`. */
export function canFailInDialect(symbols: ReadonlySet<string>, { semantics, references }: Dialect): boolean {
  return semantics === "transient" || (references === "monotonic" && mayTouchCells(symbols));
}

/** The file of the library, if any, whose definitions replace the usual ones in a program with these features. */
export function replacementFile(features: Features): string | undefined {
  return features.firstUse("shift") ? RESUMABLE_FILE : undefined;
}
