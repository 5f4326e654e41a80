import fc from "fast-check";
import { expect, test } from "vitest";
import { consistent } from "../compiler/ir/types/consistency.js";
import { meet } from "../compiler/ir/types/meet.js";
import { showType } from "../compiler/ir/types/show.js";
import { tupleType } from "../compiler/ir/types/type.js";
import { anyType, loosened, type } from "./support/types.js";

test.each([
  ["(Rec X (-> X))", "(-> (Rec Y (-> (-> Y))))"],
  ["(Rec X (Tuple X X))", "(Rec X (Tuple X (Rec Y (Tuple Y X))))"],
  ["(Rec X (Tuple Int (-> X)))", "(Tuple Int (Rec Y (-> (Tuple Int Y))))"],
  ["(Rec X ())", "(Tuple)"],
  ["(μ X (GRef X))", "(Rec Int (Ref Int))"],
])("%s is %s", (a, b) => {
  expect(type(a)).toBe(type(b));
});

test("cycles that differ deep down are different types", () => {
  expect(type("(Rec X (Ref (Ref (Ref (Ref (Vect X))))))")).not.toBe(
    type("(Rec X (Ref (Ref (Ref (Ref (Ref (Vect X)))))))"),
  );
});

test("a type is the same however it is unrolled, and prints as text that means it", () => {
  const property = fc.property(anyType, fc.integer({ min: 1, max: 4 }), (t, period) => {
    expect(loosened(t, [1], period)).toBe(t);
    expect(type(showType(t))).toBe(t);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("recursive types of different periods meet", () => {
  const [a, b] = [type("(Rec S (Tuple Int (Tuple Dyn S)))"), type("(Tuple Dyn (Rec S (Tuple Int (Tuple Dyn S))))")];
  expect(consistent(a, b)).toBe(true);
  expect(meet(a, b)).toBe(type("(Rec S (Tuple Int S))"));
  expect(consistent(a, type("(Rec S (Tuple Dyn (Tuple Dyn (Tuple Bool S))))"))).toBe(false);
});

test("types that double at each level stay small", () => {
  const doubled = (leaf) => Array.from({ length: 200 }).reduce((part) => tupleType([part, part]), type(leaf));
  expect(meet(doubled("Int"), doubled("Dyn"))).toBe(doubled("Int"));
  expect(showType(doubled("Int")).length).toBeLessThan(50_000);
});
