/**
 * Composition, s ⨟ t, from Figure 7. The numbers are the figure's ten lines.
 * On cyclic coercions it builds the product of the two graphs, which the forest reduces to its smallest form.
 * runtime-as/coercions/compose.ts is the same function over run-time words.
 */

import { cached } from "../../support/collections.js";
import type { Layer } from "../../support/regular.js";
import { slotsOf } from "../types/slots.js";
import { type Canonical, canonicals, failsLate, type Goal, withParts } from "./canonical.js";
import type { CommonHead } from "./coercion.js";
import { composeExtension } from "./extension-coercions.js";
import { isStructure, structureOf } from "./structure.js";

function rule(goal: Goal): Canonical | Layer<CommonHead, Goal> {
  if ("head" in goal) return goal;
  const [s, t] = goal;
  if (!t) return s;
  const extended = composeExtension(s, t);
  if (extended) return rule(extended);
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
  if (s.kind === "project") return withParts<Goal>(s, [[s.parts[0], t]]);
  // 6.  g ⨟ (h ; H!) = (g ⨟ h) ; H!
  if (s.kind !== "fail" && t.kind === "inject") return withParts<Goal>(t, [[s, t.parts[0]]]);
  if (s.kind === "inject" && t.kind === "project") {
    // 7.  (g ; G!) ⨟ (G?p ; i) = g ⨟ i
    if (s.ground === t.ground) return rule([s.parts[0], t.parts[0]]);
    // 8.  (g ; G!) ⨟ (H?p ; i) = ⊥GpH, after g for a tuple or a datatype
    const head = { kind: "fail", ground: s.ground, label: t.label, expected: t.ground, sealer: s.sealer } as const;
    return { head, seeds: failsLate(s.ground) ? [[s.parts[0]]] : [] };
  }
  // 9.  ⊥GpH ⨟ s = ⊥GpH
  if (s.kind === "fail") return s;
  // 10. g ⨟ ⊥GpH = ⊥GpH, and for a tuple or a datatype g ⨟ (h ; ⊥GpH) = (g ⨟ h) ; ⊥GpH
  if (t.kind === "fail")
    return withParts(
      t,
      t.parts.map((h): Goal => [s, h]),
    );
  throw new Error(`${s.kind} and ${t.kind} do not compose`);
}

function keyOfGoal(goal: Goal): unknown {
  return "head" in goal ? goal : `${goal[0].id},${goal[1]?.id}`;
}

const memo = new WeakMap<Canonical, WeakMap<Canonical, Canonical>>();

export function compose(s: Canonical, t: Canonical): Canonical {
  const after = cached(memo, s, () => new WeakMap<Canonical, Canonical>());
  return cached(after, t, () => canonicals.unfold<Goal>([s, t], keyOfGoal, rule));
}
