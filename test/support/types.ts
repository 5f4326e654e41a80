/** Generated types and casts, recursive ones included. */

import fc from "fast-check";
import { declareTypes } from "../../compiler/front/syntax/declare-types.js";
import { parseType } from "../../compiler/front/syntax/parse-type.js";
import { read } from "../../compiler/front/syntax/reader.js";
import { TypeNames } from "../../compiler/front/syntax/type-names.js";
import { newLabel } from "../../compiler/ir/calculi/label.js";
import { consistent } from "../../compiler/ir/types/consistency.js";
import { DYN, types } from "../../compiler/ir/types/type.js";
import { Diagnostics } from "../../compiler/report/diagnostic.js";
import { Source } from "../../compiler/report/source.js";
import { headOf } from "../../compiler/support/regular.js";

/** Datatypes with no parameters, with a Dyn inside, and with parameters that go out, in, both ways, nowhere and under quantifiers. */
export const DECLARATIONS = {
  Shape: "(define-data Shape (Dot) (Line Int Float) (Group Shape Shape))",
  Parcel: "(define-data Parcel (Parcel Dyn))",
  Tree: "(define-data (Tree A) (Leaf) (Node (Tree A) A (Tree A)))",
  Step: "(define-data (Step A B) (Done B) (Next (A -> B)) (Kept (Ref A)))",
  Marked: "(define-data (Marked A) (Mark Int))",
  Folder: "(define-data (Folder A) (Folder (All (R) (R (A R -> R) -> R))))",
  Stream: "(define-data (Stream A) (Ended) (Stream (Exists (S) (Tuple S (S -> (Tuple A (Stream A)))))))",
};

export const NAMES = new TypeNames();
declareTypes(
  read(new Source("types", Object.values(DECLARATIONS).join(" "))),
  NAMES,
  [...NAMES.values()],
  new Diagnostics(),
);

export function type(text) {
  return parseType(read(new Source("type", text))[0], NAMES);
}

export function label(name) {
  return newLabel({ source: new Source("label", ""), start: 0, end: 0 }, name);
}

function typeText(depth, variables) {
  const leaf = fc.constantFrom("Int", "Int", "Bool", "Float", "Dyn", "String", "Shape", ...variables, ...variables);
  if (depth === 0) return leaf;
  const compound = (inScope) => {
    const part = typeText(depth - 1, inScope);
    return fc.oneof(
      fc.tuple(fc.array(part, { maxLength: 2 }), part).map(([params, result]) => `(${params.join(" ")} -> ${result})`),
      fc.array(part, { minLength: 1, maxLength: 2 }).map((fields) => `(Tuple ${fields.join(" ")})`),
      fc
        .tuple(fc.constantFrom("Ref", "Vect", "List", "Tree", "Marked", "Step Int"), part)
        .map(([kind, element]) => `(${kind} ${element})`),
    );
  };
  const name = `X${depth}`;
  const recursive = compound([...variables, name]).map((body) => `(Rec ${name} ${body})`);
  return fc.oneof(
    { arbitrary: leaf, weight: 1 },
    { arbitrary: compound(variables), weight: 2 },
    { arbitrary: recursive, weight: 2 },
  );
}

export const anyType = typeText(3, []).map(type);

/** Replaces parts of a type by Dyn. Whether a part goes depends on its depth too, which changes a cycle's period. */
export function loosened(original, choices, period) {
  const decisions = new Map();
  const key = ([part, phase]) => `${part.id},${phase}`;
  return types.unfold([original, 0], key, (seed) => {
    const [part, phase] = seed;
    if (!decisions.has(key(seed))) decisions.set(key(seed), choices[decisions.size % choices.length]);
    if (decisions.get(key(seed)) === 0) return DYN;
    return { head: headOf(part), seeds: part.parts.map((inner) => [inner, (phase + 1) % period]) };
  });
}

const loosening = fc.tuple(
  fc.array(fc.integer({ min: 0, max: 4 }), { minLength: 1, maxLength: 9 }),
  fc.integer({ min: 1, max: 3 }),
);

/** Casts that follow on from one another. Most share one underlying type, and the rest may fail. */
export function castChain(length) {
  const stop = fc.tuple(loosening, fc.option(anyType, { freq: 2, nil: undefined }), fc.integer({ min: 0, max: 4 }));
  return fc.tuple(anyType, fc.array(stop, { minLength: length + 1, maxLength: length + 1 })).map(([base, stops]) => {
    const chain = [];
    for (const [[choices, period], other, die] of stops) {
      const next = loosened(die === 0 && other ? other : base, choices, period);
      chain.push(chain.length === 0 || consistent(chain.at(-1), next) ? next : DYN);
    }
    return chain.slice(1).map((to, i) => ({ from: chain[i], to, label: label(`p${i}`) }));
  });
}
