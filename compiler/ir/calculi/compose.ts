/**
 * Composition, s ⨟ t, from Figure 7. The numbers are the figure's ten lines.
 * On cyclic coercions it builds the product of the two graphs, which the forest reduces to its smallest form.
 * runtime-as/coercions/compose.ts is the same function over run-time words.
 */

import { cancels } from "../../extensions/contracts/guard.js";
import { cached } from "../../support/collections.js";
import { headOf, type Layer } from "../../support/regular.js";
import { slotsOf } from "../types/slots.js";
import { ANY_IDENTITY, type Canonical, canonicals, dropping, failsLate, isIdentity } from "./canonical.js";
import type { CommonHead, GuardHead } from "./coercion.js";
import { isStructure, structureOf } from "./structure.js";

/** Two coercions to compose, one that is already a result, or the top of a result. */
type Goal = readonly [Canonical, Canonical] | readonly [Canonical] | Layer<CommonHead, Goal>;

/** The lines for inst and gen. Seals need none, since they are ground types, and `inst ; s` goes by line 5. */
function polymorphicRule(s: Canonical, t: Canonical): Canonical | Layer<CommonHead, Goal> | undefined {
  // s ⨟ (t ; gen X. u) = (s ⨟ t) ; gen X. u
  if (t.kind === "generalise")
    return { head: headOf<CommonHead>(t), seeds: [[s, t.parts[0]], [t.parts[1]], [s, t.parts[2]]] };
  // (∀ s) ⨟ (inst ; t) = inst ; (s ⨟ t)
  if (isStructure(s) && t.kind === "instantiate")
    return { head: headOf<CommonHead>(t), seeds: [[s.parts[0], t.parts[0]]] };
  if (s.kind !== "generalise") return undefined;
  // (s ; gen X. u) ⨟ (inst ; t) = s ⨟ u[X := ⋆] ⨟ t
  if (t.kind === "instantiate") return rule([s.parts[2], t.parts[0]]);
  // (s ; gen X. u) ⨟ (∀ t) = s ; gen X. (u ⨟ t). Here t is the identity wherever u has X, so no key is needed.
  const [before, body, atDyn] = s.parts;
  return isStructure(t)
    ? { head: headOf<CommonHead>(s), seeds: [[before], [body, t.parts[0]], [atDyn, t.parts[0]]] }
    : undefined;
}

/** The tests that a coercion starts with, and what follows them. */
function testsOf(s: Canonical): { tests: (Canonical & GuardHead)[]; core: Canonical } {
  const tests: (Canonical & GuardHead)[] = [];
  let core = s;
  for (; core.kind === "test"; core = core.parts[1]) tests.push(core);
  return { tests, core };
}

/**
 * ({u ; P?p} ; s) ⨟ t = {u ; P?p} ; (s ⨟ t)        s ⨟ ({v ; Q?q} ; t) = {s ⨟ v ; Q?q} ; (s ⨟ t), unless Q has been tested
 * The first of two equal tests is the one that can fail, so blame is as if both ran.
 */
function testRule(s: Canonical, t: Canonical): Canonical | Layer<CommonHead, Goal> {
  const [first, second] = [testsOf(s), testsOf(t)];
  const isNew = ({ guard }: GuardHead): boolean => first.tests.every((test) => test.guard.id !== guard.id);
  const heads = [
    ...first.tests.map((test) => ({ test, view: [test.parts[0]] as Goal })),
    ...second.tests.filter(isNew).map((test) => ({ test, view: [first.core, test.parts[0]] as Goal })),
  ];
  const chain = heads.reduceRight(
    (rest: Goal, { test, view }): Goal => ({ head: headOf<CommonHead>(test), seeds: [view, rest] }),
    [first.core, second.core],
  );
  return rule(chain);
}

function conversionRule(s: Canonical, t: Canonical): Canonical | Layer<CommonHead, Goal> {
  // s ⨟ (u ; F ; t) = (s ⨟ u) ; F ; t
  if (s.kind !== "convert") return { head: headOf<CommonHead>(t), seeds: [[s, t.parts[0]], [t.parts[1]]] };
  // (s ; enter D) ⨟ (leave D ; t) = s ⨟ t, since a test has gone before
  if (t.kind === "convert" && cancels(s.guard, t.guard) && isIdentity(s.parts[1]) && isIdentity(t.parts[0]))
    return rule([s.parts[0], t.parts[1]]);
  // (u ; F ; s) ⨟ t = u ; F ; (s ⨟ t)
  return { head: headOf<CommonHead>(s), seeds: [[s.parts[0]], [s.parts[1], t]] };
}

/** s ⨟ (g ; drop ; t) */
function dropRule(s: Canonical, t: Canonical): Canonical | Layer<CommonHead, Goal> {
  const [g, rest] = t.parts;
  // (h ; H!) ⨟ (id ; drop ; t) = h ; drop ; t
  if (s.kind === "inject") return rule([s.parts[0], dropping(s.ground, rest)]);
  // h ⨟ (g ; drop ; t) = (h ⨟ g) ; drop ; t
  return { head: headOf<CommonHead>(t), seeds: [[s, g], [rest]] };
}

function rule(goal: Goal): Canonical | Layer<CommonHead, Goal> {
  if ("head" in goal) return goal;
  const [s, t] = goal;
  if (!t || t === ANY_IDENTITY) return s;
  if (s === ANY_IDENTITY) return t;
  // (g ; drop ; s) ⨟ t = g ; drop ; (s ⨟ t)
  if (s.kind === "drop") return { head: headOf<CommonHead>(s), seeds: [[s.parts[0]], [s.parts[1], t]] };
  if (s.kind !== "fail" && (s.kind === "test" || t.kind === "test")) return testRule(s, t);
  if (s.kind !== "fail" && (s.kind === "convert" || t.kind === "convert")) return conversionRule(s, t);
  // 1.  idι ⨟ idι = idι
  if (s.kind === "id" && t.kind === "id") return s;
  // 2.  (s → t) ⨟ (s' → t') = (s' ⨟ s) → (t ⨟ t'), and likewise for the other structures
  if (isStructure(s) && isStructure(t)) {
    const seeds = slotsOf(s, s.parts.length).map(
      ({ inward }, i): Goal => (inward ? [t.parts[i], s.parts[i]] : [s.parts[i], t.parts[i]]),
    );
    return { head: structureOf(s), seeds };
  }
  // 3.  id⋆ ⨟ t = t
  if (s.kind === "id" && s.type.kind === "Dyn") return t;
  // 4.  (g ; G!) ⨟ id⋆ = g ; G!
  if (s.kind === "inject" && t.kind === "id") return s;
  // 5.  (G?p ; i) ⨟ t = G?p ; (i ⨟ t)
  if (s.kind === "project" || s.kind === "instantiate")
    return { head: headOf<CommonHead>(s), seeds: [[s.parts[0], t]] };
  // 6.  g ⨟ (h ; H!) = (g ⨟ h) ; H!
  if (s.kind !== "fail" && t.kind === "inject") return { head: headOf<CommonHead>(t), seeds: [[s, t.parts[0]]] };
  const polymorphic = s.kind !== "fail" && polymorphicRule(s, t);
  if (polymorphic) return polymorphic;
  if (s.kind === "inject" && t.kind === "project") {
    // 7.  (g ; G!) ⨟ (G?p ; i) = g ⨟ i
    if (s.ground === t.ground) return rule([s.parts[0], t.parts[0]]);
    // 8.  (g ; G!) ⨟ (H?p ; i) = ⊥GpH, after g for a tuple or a datatype
    const head = { kind: "fail", ground: s.ground, label: t.label, expected: t.ground, sealer: s.sealer } as const;
    return { head, seeds: failsLate(s.ground) ? [[s.parts[0]]] : [] };
  }
  // 9.  ⊥GpH ⨟ s = ⊥GpH
  if (s.kind === "fail") return s;
  if (t.kind === "drop") return dropRule(s, t);
  // 10. g ⨟ ⊥GpH = ⊥GpH, and for a tuple or a datatype g ⨟ (h ; ⊥GpH) = (g ⨟ h) ; ⊥GpH
  if (t.kind === "fail") return { head: headOf<CommonHead>(t), seeds: t.parts.map((h) => [s, h]) };
  throw new Error(`${s.kind} and ${t.kind} do not compose`);
}

const memo = new WeakMap<Canonical, WeakMap<Canonical, Canonical>>();

export function compose(s: Canonical, t: Canonical): Canonical {
  const after = cached(memo, s, () => new WeakMap<Canonical, Canonical>());
  const keyOf = (goal: Goal): unknown => ("head" in goal ? goal : `${goal[0].id},${goal[1]?.id}`);
  return cached(after, t, () => canonicals.unfold<Goal>([s, t], keyOf, rule));
}
