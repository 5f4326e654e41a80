/** The generator's part for All and Exists. Each function takes the generator first, and gives text. */

import { newVariable, open, repeatedFor } from "../../compiler/ir/types/binders.js";
import { dataType, LIST } from "../../compiler/ir/types/datatype.js";
import { showType } from "../../compiler/ir/types/show.js";
import { BOOL, functionType, INT, paramsOf, resultOf, tupleType } from "../../compiler/ir/types/type.js";
import { anyType, UNSEEN } from "./true-types.js";

function variablesFor(g, truth, prefix = "A") {
  return repeatedFor(truth).map(() => newVariable({ name: g.variable(truth, prefix).name }));
}

/** A value of a type variable can only be one that is already there, or a lie. */
export function valueOfVariable(g, choices, truth, scope) {
  const held = scope.filter((variable) => variable.truth === truth);
  return held.length > 0
    ? choices.pick(held).name
    : g.isStrict
      ? '(error "none")'
      : `(ann (ann 0 Dyn) ${g.view(choices, truth)})`;
}

/** The body of a `tlambda` that is not a function does nothing, since casts may instantiate in any order. */
export function polymorphicValue(g, choices, truth, scope, depth) {
  const isUntyped = !g.isStrict && choices.chance(35);
  const variables = variablesFor(g, truth, isUntyped ? UNSEEN : "A");
  const body = open(truth, variables);
  const text = g.introduction(choices, body, scope, body.kind === "Function" ? depth : 0);
  if (isUntyped) return g.cast(choices, text, g.view(choices, truth));
  return `(tlambda (${variables.map(showType).join(" ")}) ${g.isStrict ? `(ann ${text} ${showType(body)})` : text})`;
}

/** `define #:forall`, if the type suits it. */
export function polymorphicDefinition(g, choices, name, truth, scope) {
  const variables = variablesFor(g, truth);
  const signature = open(truth, variables);
  if (signature.kind !== "Function") return undefined;
  const [params, result, body] = g.signatureAndBody(choices, signature, scope, 3);
  return `(define #:forall (${variables.map(showType).join(" ")}) (${name} ${params})${result} ${body})`;
}

export function packageValue(g, choices, truth, scope, depth) {
  const hidden = anyType(choices.child(), 1);
  const content = g.expression(choices, open(truth, [hidden]), scope, depth - 1);
  // The witness stays wherever it is, so the only other view of the whole is by a cast.
  return `(pack ${g.view(choices, hidden)} ${content} ${g.exactly(truth)})`;
}

/** The ways to use a polymorphic value at one type, as `eliminations` gives them. */
export function instantiations(truth, argument) {
  const args = repeatedFor(truth, argument);
  const instance = open(truth, args);
  const explicit = [instance, (e, make) => `(inst (ann ${e} ${make.view(truth)}) ${args.map(make.view).join(" ")})`];
  if (instance.kind !== "Function") return [explicit];
  return [
    explicit,
    [resultOf(instance), (e, make) => `(${[e, ...paramsOf(instance).map((param) => make(param))].join(" ")})`],
  ];
}

/** @param body writes the body, given the content and the variables that it adds to the scope */
export function unpacking(g, text, truth, body) {
  const [witness] = variablesFor(g, truth, "W");
  const [content, first] = [g.variable(open(truth, [witness])), g.variable(witness)];
  const inner = body(content, [first, content]);
  return `(unpack (${showType(witness)} ${content.name} ${text}) (let ([${first.name} (tuple-proj ${content.name} 0)]) ${inner}))`;
}

/** A function that calls itself at a larger type each time, for more rounds than the compiler makes copies. */
function growing(g, choices, truth, make) {
  const [A, start] = [newVariable({ name: g.variable(truth, "A").name }), anyType(choices.child(), 1)];
  const [f, x, k] = ["grow", "x", "k"].map((prefix) => g.variable(truth, prefix).name);
  const view = (type) => g.view(choices, type);
  const next = `(${f} (- n 1) (tuple ${x} n) (lambda ([p : ${view(tupleType([A, INT]))}]) (${k} (tuple-proj p 0))))`;
  const header = `([n : Int] [${x} : ${view(A)}] [${k} : ${view(functionType([A], truth))}]) : ${view(truth)}`;
  const definition = `(tlambda (${showType(A)}) (lambda ${header} (if (= n 0) (${k} ${x}) ${next})))`;
  return `(letrec ([${f} ${definition}]) (${f} ${choices.below(7)} ${make(start)} ${make(functionType([start], truth))}))`;
}

/** An expression of any type that goes through polymorphic code on its way. */
export function throughPolymorphism(g, choices, truth, scope, make) {
  const other = anyType(choices.child(), 1);
  const items = () => `(Cons ${make(other)} ${make(dataType(LIST, [other]))})`;
  const quantified = (kind) => anyType(choices.child(), 2, [], kind);
  return choices.weighted([
    [
      3,
      () => {
        const { name, truth: own } = g.variable(quantified("All"));
        return `(let ([${name}${g.optionalView(choices, own)} ${make(own)}]) ${g.exercise(choices, name, own, scope, 2)} ${make(truth, [{ name, truth: own }, ...scope])})`;
      },
    ],
    [
      2,
      () => {
        const own = quantified("Exists");
        return unpacking(
          g,
          make(own),
          own,
          (content, added) =>
            `${g.exercise(choices, content.name, content.truth, [...added, ...scope], 2)} ${make(truth, [...added, ...scope])}`,
        );
      },
    ],
    [1, () => growing(g, choices, truth, make)],
    [1, () => `(foldl ${make(functionType([other, truth], truth))} ${make()} ${items()})`],
    [
      1,
      () =>
        `(first (map ${make(functionType([other], truth))} (sort ${items()} ${make(functionType([other, other], BOOL))})))`,
    ],
    [1, () => `(option-or (map-ref (list->map (list (tuple 1 ${make()})) <) ${make(INT)}) ${make()})`],
  ]);
}
