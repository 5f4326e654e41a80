/** Where the printing of values meets the extensions. */

import { printInstance, printPolymorphic } from "../extensions/polymorphism/evaluate/printing.js";
import { ANY_IDENTITY, type Canonical } from "../ir/calculi/canonical.js";
import type { Term } from "../ir/calculi/term.js";
import { isMonotonic, type Type } from "../ir/types/type.js";
import type { ClosureValue, ExtensionValue, Value } from "./value.js";
import type { Printing, Viewed } from "./view.js";

export const SEALED = "#<sealed>";

/** What is left of a view for the parts or the instance of a value. Gives nothing if the value is sealed. */
export function viewOfContent(root: Canonical): Canonical | undefined {
  let view = root;
  for (;;) {
    switch (view.kind) {
      case "generalise":
        view = view.parts[2];
        break;
      case "test":
        view = view.parts[1];
        break;
      case "convert":
        return ANY_IDENTITY;
      case "inject":
      case "project":
      case "fail":
        if (view.ground.variable) return undefined;
        view = view.parts[0] ?? ANY_IDENTITY;
        break;
      case "drop":
        view = view.parts[0];
        break;
      default:
        return view;
    }
  }
}

/** The coercion that a read puts on an element. A monotonic cell has no proxy, and so none. */
export function viewOfElements(holder: Type, view: Canonical): Canonical {
  return isMonotonic(holder) ? ANY_IDENTITY : (view.parts[1] ?? ANY_IDENTITY);
}

/** Prints a closure, or a value of an extension. Gives any value that is to be printed in its place. */
export function* printOpaque<C>(
  value: ClosureValue<C> | ExtensionValue<C>,
  view: Canonical,
  depth: number,
): Printing<C, Viewed<C> | undefined> {
  if (value.kind === "closure" && value.lambda.kind === "tlambda") return yield* printPolymorphic(value, view, depth);
  yield value.kind === "package" ? "#<package>" : "#<function>";
  return undefined;
}

/** A term that runs the program for a value that printing has given in place of text, and hands the outcome to `resume`. */
export function runForPrinting<C>(closure: ClosureValue<C>, resume: (outcome: Value<C>) => Term<C>): Term<C> {
  return printInstance(closure, resume);
}
