/** Tests and conversions: the coercions that casts with contracts translate to, how those compose, and their types. */

import type { Cast } from "../../ir/calculi/blame.js";
import {
  type Canonical,
  canonicals,
  type Goal,
  isIdentity,
  type TypedCanonical,
  withParts,
} from "../../ir/calculi/canonical.js";
import type { Coercion, CoercionHead, CommonHead } from "../../ir/calculi/coercion.js";
import type { GuardHead } from "../../ir/calculi/extension-forms.js";
import { BOOL, type Type } from "../../ir/types/type.js";
import { present } from "../../support/collections.js";
import { headOf, type Layer } from "../../support/regular.js";
import { variablesIn } from "../polymorphism/coercions/keys.js";
import { cancels, type Guard } from "./guard.js";
import { layersOf, representation } from "./types.js";
import { contractStep, type Role } from "./types-casts.js";

/** A cast, and how many of the tests that it starts with have been made. */
export type PartlyTested = Cast & { readonly tested?: number };

type Translation = Coercion | Layer<CoercionHead, PartlyTested>;

/** The types that a guard takes and gives. */
function signatureOfGuard(role: Role, type: Type): { input: Type; output: Type } {
  const outer = representation(type.parts[0]);
  const own = representation(type);
  switch (role) {
    case "test":
      return { input: outer, output: BOOL };
    case "enter":
      return { input: outer, output: own };
    case "leave":
      return { input: own, output: outer };
  }
}

function guardHead(role: Role, type: Type, { guards, label }: Cast): GuardHead {
  const { input, output } = signatureOfGuard(role, type);
  const guard = present(guards, "guards")(type, role, label);
  return { kind: role === "test" ? "test" : "convert", guard, label, input, output };
}

/** A contract to test, and the type at which it sees the value. */
interface Test {
  readonly type: Type;
  readonly view: Type;
}

/** Whether a cast enters a `#:like` datatype in a way that a later cast may cancel, and so must test first. */
function testsBeforeEntering(from: Type, to: Type): boolean {
  if (!to.contract?.cancels) return false;
  const { isAny } = to.contract;
  return !layersOf(from).some((layer) => layer === to || (isAny && layer.parts[1] === to.parts[1]));
}

/** The tests that a cast starts with, in order, and its target without their contracts. */
function testsOfCast({ from, to }: Cast): { tests: Test[]; core: Type } {
  const refinements: Type[] = [];
  let core = to;
  while (contractStep(from, core)?.action?.role === "test") {
    refinements.unshift(core);
    core = core.parts[0];
  }
  const tests = refinements.map((type) => ({ type, view: core }));
  if (testsBeforeEntering(from, core)) tests.unshift({ type: core, view: core.parts[0] });
  return { tests, core };
}

/**
 * |A ⇒p B|, if either type has a contract at its top. The result is canonical as it stands, which a cyclic coercion needs.
 * @param translate gives the top of the coercion for any cast
 */
export function contractCoercion(
  cast: PartlyTested,
  translate: (rest: PartlyTested) => Translation,
): Translation | undefined {
  const { from, to, tested = 0 } = cast;
  const step = contractStep(from, to);
  if (!step) return undefined;
  const afterTests = (source: Type, target: Type): PartlyTested => ({
    ...cast,
    from: source,
    to: target,
    tested: Number.POSITIVE_INFINITY,
  });
  const { tests, core } = testsOfCast(cast);
  if (tested < tests.length) {
    const { type, view } = tests[tested];
    const rest = tested + 1 < tests.length ? { ...cast, tested: tested + 1 } : afterTests(from, core);
    return { head: guardHead("test", type, cast), seeds: [afterTests(from, view), rest] };
  }
  if (core !== to) return translate(afterTests(from, core));
  const rest = afterTests(step.from, step.to);
  if (!step.action) return translate(rest);
  const { role, type } = step.action;
  const same = afterTests(type, type);
  return { head: guardHead(role, type, cast), seeds: role === "leave" ? [same, rest] : [{ ...rest, tested: 0 }, same] };
}

/** The tests that a coercion starts with, and what follows them. */
function testsOf(s: Canonical): { tests: (Canonical & GuardHead)[]; core: Canonical } {
  const tests: (Canonical & GuardHead)[] = [];
  let core = s;
  for (; core.kind === "test"; core = core.parts[1]) tests.push(core);
  return { tests, core };
}

/** The first of two equal tests is the one that can fail, so blame is as if both ran. */
function composeTests(s: Canonical, t: Canonical): Goal {
  const first = testsOf(s);
  const second = testsOf(t);
  const isNew = ({ guard }: GuardHead): boolean => first.tests.every((test) => test.guard.id !== guard.id);
  let goal: Goal = [first.core, second.core];
  // s ⨟ ({v ; Q?q} ; t) = {s ⨟ v ; Q?q} ; (s ⨟ t), unless Q has been tested
  for (const test of second.tests.filter(isNew).reverse())
    goal = withParts<Goal>(test, [[first.core, test.parts[0]], goal]);
  // ({u ; P?p} ; s) ⨟ t = {u ; P?p} ; (s ⨟ t)
  for (const test of first.tests.toReversed()) goal = withParts<Goal>(test, [[test.parts[0]], goal]);
  return goal;
}

function composeConversions(s: Canonical, t: Canonical): Goal {
  // s ⨟ (u ; F ; t) = (s ⨟ u) ; F ; t
  if (s.kind !== "convert") return withParts<Goal>(t, [[s, t.parts[0]], [t.parts[1]]]);
  // (s ; enter D) ⨟ (leave D ; t) = s ⨟ t, since a test has gone before
  if (t.kind === "convert" && cancels(s.guard, t.guard) && isIdentity(s.parts[1]) && isIdentity(t.parts[0]))
    return [s.parts[0], t.parts[1]];
  // (u ; F ; s) ⨟ t = u ; F ; (s ⨟ t)
  return withParts<Goal>(s, [[s.parts[0]], [s.parts[1], t]]);
}

/** s ⨟ t, if either starts with a guard. */
export function composeGuards(s: Canonical, t: Canonical): Goal | undefined {
  if (s.kind === "test" || t.kind === "test") return composeTests(s, t);
  if (s.kind === "convert" || t.kind === "convert") return composeConversions(s, t);
  return undefined;
}

export function typedPartsOfGuard(s: Canonical & GuardHead, from: Type, to: Type): TypedCanonical[] {
  const [view, rest] = s.parts;
  return [
    { coercion: view, from, to: s.input },
    { coercion: rest, from: s.kind === "test" ? from : s.output, to },
  ];
}

/** A coercion with other guards in place of its own. */
export function mapGuards(root: Canonical, map: (guard: Guard) => Guard): Canonical {
  const expand = (s: Canonical): Canonical | Layer<CommonHead, Canonical> => {
    // A coercion with a guard anywhere in it counts as mentioning a variable.
    if (variablesIn(s).size === 0) return s;
    const head = headOf<CommonHead>(s);
    return { head: "guard" in head ? { ...head, guard: map(head.guard) } : head, seeds: s.parts };
  };
  return canonicals.unfold(root, (s) => s, expand);
}
