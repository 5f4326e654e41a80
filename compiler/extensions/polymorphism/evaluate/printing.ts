/** A polymorphic value prints as its instance at Dyn, so printing one runs the body of its `tlambda`. */

import { MOST_PRINTED_INSTANCES } from "../../../../runtime-as/layout.js";
import type { Canonical } from "../../../ir/calculi/canonical.js";
import { apply, instantiate, type Term } from "../../../ir/calculi/term.js";
import { repeatedFor } from "../../../ir/types/binders.js";
import { DYN, functionType, UNIT } from "../../../ir/types/type.js";
import { asTerm, type ClosureValue, type Value } from "../../../reference/value.js";
import { type Printing, type Viewed, viewed } from "../../../reference/view.js";

/** Asks for the instance, and gives it to be printed. None comes if the program has ended. */
export function* printPolymorphic<C>(
  closure: ClosureValue<C>,
  view: Canonical,
  depth: number,
): Printing<C, Viewed<C> | undefined> {
  if (depth >= MOST_PRINTED_INSTANCES) {
    yield "...";
    return undefined;
  }
  const instance = yield closure;
  if (instance) return viewed(instance, view.parts[0], depth + 1);
  yield "#<polymorphic>";
  return undefined;
}

/** (print-rest (V ⋆)) */
export function printInstance<C>(closure: ClosureValue<C>, resume: (instance: Value<C>) => Term<C>): Term<C> {
  const instance = instantiate(asTerm(closure), repeatedFor(closure.type, DYN));
  return apply(asTerm({ kind: "printer", type: functionType([instance.type], UNIT), resume }), [instance]);
}
