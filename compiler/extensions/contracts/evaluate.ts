/** What λB and λS share for contracts: a guard with its function, and the call of one. */

import type { Label } from "../../ir/calculi/label.js";
import { mentionedIn } from "../../ir/calculi/mentions.js";
import { apply, block, conditional, define, refute, type Term, use } from "../../ir/calculi/term.js";
import { showLiteral } from "../../ir/literal.js";
import { asTerm, type Value } from "../../reference/value.js";
import { numberOf } from "../../support/collections.js";
import type { Guard } from "./guard.js";

/** Two closures are the same guard if they have the same code, and capture the same constants and objects. */
export function boundGuard<C>(guard: Guard, values: readonly Value<C>[]): Guard {
  const value = values[guard.slot];
  if (value.kind !== "closure") throw new Error(`stuck: a ${value.kind} is not a guard`);
  const captured = [...mentionedIn(value.lambda)].map((variable) => {
    const found = value.environment.find(variable);
    return found && (found.kind === "constant" ? showLiteral(found) : `#${numberOf(found)}`);
  });
  return { ...guard, id: `${numberOf(value.lambda)}(${captured})`, value };
}

export function callGuard<C>({ value }: Guard, argument: Term<C>): Term<C> {
  return apply(asTerm(value as Value<C>), [argument]);
}

/** (let ([x M]) (if (P x) N (blame p))), where N may use x. */
export function tested<C>(seen: Term<C>, guard: Guard, label: Label, rest: (x: Term<C>) => Term<C>): Term<C> {
  const x = { name: "x", type: seen.type };
  const passed = rest(use(x));
  const failed = refute(use<C>(x), label, guard.contract.text, passed.type);
  return block([define(x, seen)], conditional(callGuard(guard, use(x)), passed, failed));
}
