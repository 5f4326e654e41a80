/** The reductions of casts and coercions with contracts, in λB and λS. */

import { type Cast, recast } from "../../ir/calculi/blame.js";
import type { Canonical } from "../../ir/calculi/canonical.js";
import type { GuardHead } from "../../ir/calculi/extension-forms.js";
import type { Label } from "../../ir/calculi/label.js";
import { mentionedIn } from "../../ir/calculi/mentions.js";
import { apply, block, conditional, define, type KeyedCast, refute, type Term, use } from "../../ir/calculi/term.js";
import { showLiteral } from "../../ir/literal.js";
import type { ExtensionRules } from "../../reference/extension-rules.js";
import { type Reduction, withCast } from "../../reference/reduction.js";
import { asTerm, type CastValue, type Value } from "../../reference/value.js";
import { numberOf, present } from "../../support/collections.js";
import type { Guard } from "./guard.js";
import type { ContractStep } from "./types-casts.js";

/** Two closures are the same guard if they have the same code, and capture the same constants and objects. */
function boundGuard<C>(guard: Guard, values: readonly Value<C>[]): Guard {
  const value = values[guard.slot];
  if (value.kind !== "closure") throw new Error(`stuck: a ${value.kind} is not a guard`);
  const captured = [...mentionedIn(value.lambda)].map((variable) => {
    const found = value.environment.find(variable);
    if (!found) return "";
    return found.kind === "constant" ? showLiteral(found) : `#${numberOf(found)}`;
  });
  return { ...guard, id: `${numberOf(value.lambda)}(${captured})`, value };
}

/** The plain cast that a keyed one is, once its guards are values. */
export function withBoundGuards<C>(
  term: KeyedCast<C>,
  values: readonly Value<C>[],
  { withGuards }: ExtensionRules<C>,
): Term<C> {
  const cast = present(withGuards, "rules for guards")(term.cast, (guard) => boundGuard(guard, values));
  return withCast(term.subject, { cast, to: term.type });
}

export function mapGuardsOfCast({ guards, ...cast }: Cast, map: (guard: Guard) => Guard): Cast {
  return { ...cast, guards: guards && ((...wanted) => map(guards(...wanted))) };
}

function callGuard<C>({ value }: Guard, argument: Term<C>): Term<C> {
  return apply(asTerm(value as Value<C>), [argument]);
}

/** (let ([x M]) (if (P x) N (blame p))), where N may use x. */
function tested<C>(seen: Term<C>, guard: Guard, label: Label, rest: (x: Term<C>) => Term<C>): Term<C> {
  const x = { name: "x", type: seen.type };
  const passed = rest(use(x));
  const failed = refute(use<C>(x), label, guard.contract.text, passed.type);
  return block([define(x, seen)], conditional(callGuard(guard, use(x)), passed, failed));
}

/** The rules of manifest contracts (Figure 3.3 of Sekiyama's thesis), which run every check of every cast. */
export function reduceContractCast(V: Term<Cast>, cast: Cast, { from, to, action }: ContractStep): Reduction<Cast> {
  // V : {A | P} ⇒ B  ⟶  V : A ⇒ B
  if (!action) return { rule: "FORGET", result: recast(V, cast, from, to) };
  const guard = present(cast.guards, "guards")(action.type, action.role, cast.label);
  if (action.role === "leave") return { rule: "LEAVE", result: recast(callGuard(guard, V), cast, from, to) };
  if (action.role === "enter") return { rule: "ENTER", result: callGuard(guard, recast(V, cast, from, to)) };
  // V : A ⇒p {B | P}  ⟶  (let ([x (V : A ⇒p B)]) (if (P x) x (blame p)))
  return { rule: "CHECK", result: tested(recast(V, cast, from, to), guard, cast.label, (x) => x) };
}

export function reduceGuard(
  { subject: U, type }: CastValue<Canonical>,
  s: Canonical & GuardHead,
): Reduction<Canonical> {
  const [view, rest] = s.parts;
  const seen = withCast(asTerm(U), { cast: view, to: s.input });
  const goOn = (subject: Term<Canonical>): Term<Canonical> => withCast(subject, { cast: rest, to: type });
  // U⟨s ; F ; t⟩  ⟶  (F U⟨s⟩)⟨t⟩
  if (s.kind === "convert") return { rule: s.guard.role.toUpperCase(), result: goOn(callGuard(s.guard, seen)) };
  // U⟨{s ; P?p} ; t⟩  ⟶  (let ([x U⟨s⟩]) (if (P x) U⟨t⟩ (blame p))), where x will do for U⟨t⟩ if t is s
  const passed = (x: Term<Canonical>): Term<Canonical> => (rest === view && x.type === type ? x : goOn(asTerm(U)));
  return { rule: "CHECK", result: tested(seen, s.guard, s.label, passed) };
}

/** @param shown the value that has broken the contract, as text */
export function brokenContract<C>(label: Label, contract: string, shown: string): Reduction<C> {
  return { rule: "BLAME", result: { kind: "blame", cause: { label, expected: contract, got: shown, isShown: true } } };
}
