/** The paper's lemmas and equations, on generated casts. Equal coercions and types are the same object. */

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { identity, injection } from "../compiler/ir/calculi/canonical.js";
import { coercions } from "../compiler/ir/calculi/coercion.js";
import { compose } from "../compiler/ir/calculi/compose.js";
import { BULLET } from "../compiler/ir/calculi/label.js";
import { height, isSafeCast, labelsOf } from "../compiler/ir/calculi/safety.js";
import { isEager, structureOf } from "../compiler/ir/calculi/structure.js";
import { castToCoercion, coercionToCanonical, mediatingType } from "../compiler/ir/calculi/translate.js";
import { canonicalToCoercion, coercionToCasts, threesomeToCanonical } from "../compiler/ir/calculi/translate-back.js";
import { typesCanonical, typesCast, typesCoercion, typesThreesome } from "../compiler/ir/calculi/typing.js";
import { consistent } from "../compiler/ir/types/consistency.js";
import { groundOf } from "../compiler/ir/types/ground.js";
import { meet } from "../compiler/ir/types/meet.js";
import { slotsOf, slotTypes } from "../compiler/ir/types/slots.js";
import { isNaiveSubtype, isNegativeSubtype, isPositiveSubtype, isSubtype } from "../compiler/ir/types/subtyping.js";
import { BOOL, DYN, INT, isCompound } from "../compiler/ir/types/type.js";
import { reachable } from "../compiler/support/graph.js";
import { anyType, castChain, label, loosened, type } from "./support/types.js";

function holds(...arbitrariesAndCheck) {
  const check = arbitrariesAndCheck.pop();
  fc.assert(
    fc.property(...arbitrariesAndCheck, (...values) => void check(...values)),
    { seed: 11, numRuns: 600 },
  );
}

const toS = (cast) => coercionToCanonical(castToCoercion(cast));
const composed = (casts) => casts.map(toS).reduce(compose);
const oneCast = castChain(1).map(([cast]) => cast);
const has = (coercion, ...kinds) =>
  [...reachable([coercion], (c) => c.parts)].some(({ kind, data }) => kinds.includes(data?.name ?? kind));

describe("subtyping", () => {
  test.each([
    ["(Dyn -> Int)", "(Int -> Dyn)", [true, true, true, false]],
    ["(Int -> Int)", "Dyn", [false, true, false, true]],
    ["Dyn", "(Int -> Int)", [false, false, true, false]],
    ["(Ref Int)", "(Ref Dyn)", [false, true, false, true]],
    ["(Tuple Int (-> Bool))", "Dyn", [true, true, true, true]],
    ["(Rec F (F -> Int))", "Dyn", [false, true, false, true]],
    ["Int", "Bool", [false, false, false, false]],
  ])("of %s and %s: ordinary, positive, negative, naive", (a, b, expected) => {
    const relations = [isSubtype, isPositiveSubtype, isNegativeSubtype, isNaiveSubtype];
    expect(relations.map((relation) => relation(type(a), type(b)))).toEqual(expected);
  });

  test("the tangram (Lemma 5)", () => {
    holds(oneCast, ({ from: A, to: B }) => {
      expect(isSubtype(A, B)).toBe(isPositiveSubtype(A, B) && isNegativeSubtype(A, B));
      expect(isNaiveSubtype(A, B)).toBe(isPositiveSubtype(A, B) && isNegativeSubtype(B, A));
    });
  });

  test("a cast is safe for just the labels that its coercion does not mention (Lemma 8)", () => {
    holds(oneCast, (cast) => {
      for (const q of [cast.label, cast.label.complement, BULLET]) {
        expect(isSafeCast(cast, q)).toBe(!labelsOf(castToCoercion(cast)).has(q));
        expect(isSafeCast(cast, q)).toBe(!labelsOf(toS(cast)).has(q));
      }
    });
  });

  test("meet is the greatest lower bound (Lemma 22)", () => {
    holds(castChain(2), anyType, ([{ from: S, to: T }, { to: R }], other) => {
      for (const bound of [R, other, meet(meet(S, T), R)]) {
        expect(isNaiveSubtype(bound, meet(S, T))).toBe(isNaiveSubtype(bound, S) && isNaiveSubtype(bound, T));
      }
      expect([S, T].every((end) => isNaiveSubtype(meet(S, T), end))).toBe(true);
    });
  });
});

describe("composition", () => {
  test("keeps types, in every calculus (Propositions 9 and 18, Lemma 23)", () => {
    holds(castChain(3), (casts) => {
      const [s, from, to] = [composed(casts), casts[0].from, casts[2].to];
      expect(typesCoercion(castToCoercion(casts[0]), from, casts[0].to)).toBe(true);
      expect(typesCanonical(s, from, to)).toBe(true);
      expect(typesThreesome({ from, through: mediatingType(s), to }, from, to)).toBe(true);
    });
  });

  test("is associative (Lemma 16)", () => {
    holds(castChain(5), (casts) => {
      const [r, s, t] = [composed(casts.slice(0, 2)), toS(casts[2]), composed(casts.slice(3))];
      expect(compose(compose(r, s), t) === compose(r, compose(s, t))).toBe(true);
    });
  });

  test("adds no height (Proposition 17)", () => {
    expect(height(toS({ from: type("((Int -> Int) -> Int)"), to: DYN, label: BULLET }))).toBe(3);
    holds(castChain(4), (casts) => {
      const [s, t] = [composed(casts.slice(0, 2)), composed(casts.slice(2))];
      expect(height(compose(s, t))).toBeLessThanOrEqual(Math.max(height(s), height(t)));
    });
  });

  test("is the meet of the mediating types (Lemma 24)", () => {
    holds(castChain(4), (casts) => {
      const [s, t] = [composed(casts.slice(0, 2)), composed(casts.slice(2))];
      expect(mediatingType(compose(s, t)) === meet(mediatingType(s), mediatingType(t))).toBe(true);
    });
  });

  test("a cast equals two through any type above the meet (Lemma 29)", () => {
    holds(oneCast, fc.array(fc.nat(3), { minLength: 1, maxLength: 6 }), (cast, dice) => {
      const C = loosened(meet(cast.from, cast.to), dice, 2);
      expect(
        composed([
          { ...cast, to: C },
          { ...cast, from: C },
        ]) === toS(cast),
      ).toBe(true);
    });
  });
});

describe("the type checkers refuse", () => {
  const p = label("p");
  const s = toS({ from: type("(Int -> Int)"), to: DYN, label: p });
  test.each([
    ["inconsistent types", typesCast({ from: INT, to: BOOL, label: p }, INT, BOOL)],
    ["a coercion from another source", typesCoercion(canonicalToCoercion(s), type("(Bool -> Int)"), DYN)],
    ["a canonical coercion to another target", typesCanonical(s, type("(Int -> Int)"), type("(Dyn -> Dyn)"))],
    ["a mediating type that is too loose", typesThreesome({ from: INT, through: DYN, to: DYN }, INT, DYN)],
  ])("%s", (_, accepted) => {
    expect(accepted).toBe(false);
  });
});

describe("translating back", () => {
  test("from λS to λC and on again changes nothing", () => {
    holds(castChain(3), (casts) => {
      const s = composed(casts);
      expect(typesCoercion(canonicalToCoercion(s), casts[0].from, casts[2].to)).toBe(true);
      expect(coercionToCanonical(canonicalToCoercion(s)) === s).toBe(true);
    });
  });

  test("from λC to λB gives casts that mean the same (Lemma 12)", () => {
    holds(castChain(3), (casts) => {
      const s = composed(casts);
      const subjects = [{ coercion: castToCoercion(casts[0]), ...casts[0] }];
      if (Number.isFinite(height(s)) && !has(s, "Ref", "Vect", "Step")) {
        subjects.push({ coercion: canonicalToCoercion(s), from: casts[0].from, to: casts[2].to });
      }
      for (const typed of subjects) {
        const back = coercionToCasts(typed);
        expect(back.every(({ from, to }) => consistent(from, to))).toBe(true);
        expect(composed(back) === coercionToCanonical(typed.coercion)).toBe(true);
      }
    });
  });

  test("from λT to λS gives the label-free coercion (Lemma 26)", () => {
    holds(castChain(3), (casts) => {
      const [s, from, to] = [composed(casts), casts[0].from, casts[2].to];
      const back = threesomeToCanonical({ from, through: mediatingType(s), to });
      expect(typesCanonical(back, from, to) && mediatingType(back) === mediatingType(s)).toBe(true);
      expect([...labelsOf(back)].filter((q) => q !== BULLET)).toEqual([]);
      const outline = (c, depth) =>
        JSON.stringify([c.kind, c.ground?.id, c.type?.id, depth && c.parts.map((part) => outline(part, depth - 1))]);
      if (!has(s, "fail")) expect(outline(back, 4)).toBe(outline(s, 4));
    });
  });
});

describe("the equations of Figure 11 hold in λS", () => {
  const then = (c, d) => coercions.make({ kind: "sequence" }, [c, d]);
  const id = (A) => coercions.make({ kind: "id", type: A });
  const inject = (ground) => coercions.make({ kind: "inject", ground });
  const project = (ground, p) => coercions.make({ kind: "project", ground, label: p });
  const fail = (ground, p, expected) => coercions.make({ kind: "fail", ground, label: p, expected });
  const equal = (c, d) => expect(coercionToCanonical(c) === coercionToCanonical(d)).toBe(true);
  const ground = anyType.filter((A) => A !== DYN).map(groundOf);
  const twoGrounds = fc.tuple(ground, ground).filter(([G, H]) => G !== H);
  const structures = castChain(2).filter((casts) => casts.every(({ from, to }) => isCompound(from) && isCompound(to)));
  const p = label("p");

  test("E1: (c ; d) ; e = c ; (d ; e)", () => {
    holds(castChain(3), (casts) => {
      const [c, d, e] = casts.map(castToCoercion);
      equal(then(then(c, d), e), then(c, then(d, e)));
    });
  });

  test("E2 and E3: id ; c = c = c ; id", () => {
    holds(oneCast, (cast) => {
      const c = castToCoercion(cast);
      equal(then(id(cast.from), c), c);
      equal(then(c, id(cast.to)), c);
    });
  });

  test("E4: (c → d) ; (c' → d') = (c' ; c) → (d ; d')", () => {
    holds(structures, (casts) => {
      const [c, d] = casts.map(castToCoercion);
      const parts = c.parts.map((part, i) =>
        slotsOf(c, c.parts.length)[i].inward ? then(d.parts[i], part) : then(part, d.parts[i]),
      );
      equal(then(c, d), coercions.make(structureOf(c), parts));
    });
  });

  test("E5: id at A → B = id → id", () => {
    holds(anyType.filter(isCompound), (A) => equal(id(A), coercions.make(structureOf(A), slotTypes(A).map(id))));
  });

  test("E6: G! ; G?p = id", () => {
    holds(ground, (G) => equal(then(inject(G), project(G, p)), id(G)));
  });

  test("E7: G! ; H?p = ⊥GpH", () => {
    holds(twoGrounds, ([G, H]) => equal(then(inject(G), project(H, p)), fail(G, p, H)));
  });

  test("E8: (c → d) ; ⊥GpH = ⊥GpH, but a tuple's coercion stays", () => {
    holds(anyType.filter(isCompound), (A) => {
      const G = groundOf(A);
      const c = castToCoercion({ from: A, to: G, label: p });
      if (!isEager(A)) equal(then(c, fail(G, p, INT)), fail(G, p, INT));
      else expect(coercionToCanonical(then(c, fail(G, p, INT))).parts[0] === coercionToCanonical(c)).toBe(true);
    });
  });

  test("E9: ⊥GpH ; c = ⊥GpH", () => {
    holds(twoGrounds, oneCast, ([G, H], cast) => equal(then(fail(G, p, H), castToCoercion(cast)), fail(G, p, H)));
  });

  test("but G?p ; G! is not id", () => {
    expect(coercionToCanonical(then(project(INT, p), inject(INT)))).not.toBe(identity(DYN));
    expect(coercionToCanonical(inject(INT))).toBe(injection(INT));
  });
});
