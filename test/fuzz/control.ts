/**
 * The generator's part for `shift` and `reset`. A `shift` cannot know which `reset` it will reach, so most hand on
 * what their continuation gives. Every answer is written as a Dyn, which is consistent with whatever is owed.
 */
import { anyType } from "./true-types.js";

function shifting(g, choices, make) {
  const k = g.variable(undefined, "k").name;
  const body = choices.weighted([
    [4, () => `(${k} ${make()})`],
    [2, () => `(begin (${k} ${make()}) (${k} ${make()}))`],
    [1, () => `((ann ${k} Dyn) ${make()})`],
    [1, () => `(let ([answer (${k} ${make()})]) (display "after") answer)`],
  ]);
  return `(ann (shift ${k} (ann ${body} Dyn)) Dyn)`;
}

/** A function with answer types goes through casts, and is called under a `reset`. */
function withAnswerTypes(g, choices, truth, scope, make) {
  const [param, result] = [anyType(choices.child(), 1), anyType(choices.child(), 1)];
  const before = choices.chance(50) ? anyType(choices.child(), 1) : truth;
  const view = () =>
    `(${g.view(choices, param)} -> ${g.view(choices, result)} #:answer ${g.view(choices, before)} ${g.view(choices, truth)})`;
  const [x, r] = [g.variable(param), g.variable(result)];
  const given = () => `(ann ${make(result, [x, ...scope])} Dyn)`;
  const body = choices.weighted([
    [before === truth ? 2 : 0, given],
    [before === truth ? 2 : 0, () => `(shift k (ann (k ${given()}) Dyn))`],
    [2, () => `(shift k ${g.exercise(choices, `(ann (k ${given()}) Dyn)`, before, scope, 1)} (ann ${make()} Dyn))`],
    [1, () => `(shift k (ann ${make()} Dyn))`],
  ]);
  const first = `(ann (lambda (${x.name}) : Dyn ${body}) ${view()})`;
  const cast = choices
    .many(0, 3, (child) => child.chance(30))
    .reduce((text, isDyn) => g.cast(choices, text, isDyn ? "Dyn" : view()), first);
  return `(let ([f ${cast}]) (reset (let ([${r.name} (f ${make(param)})]) (ann ${make(before, [r, ...scope])} Dyn))))`;
}

export function throughControl(g, choices, truth, scope, make) {
  return choices.weighted([
    [2, () => `(reset ${make()})`],
    [3, () => shifting(g, choices, make)],
    [1, () => `(reset (ann (let ([unused ${make(anyType(choices.child(), 1))}]) (shift _ (ann ${make()} Dyn))) Dyn))`],
    [3, () => withAnswerTypes(g, choices, truth, scope, make)],
  ]);
}
