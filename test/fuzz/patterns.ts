/** Patterns for a true type, each as its text and the variables that it binds. */
import { BOOL, CHAR, FLOAT, INT, STRING, UNIT } from "../../compiler/ir/types/type.js";
import { trueFields } from "./true-types.js";

const CONSTANTS = new Map([
  [INT, ["1", "0", "281474976710656"]],
  [FLOAT, ["0.5", "0.0"]],
  [BOOL, ["#t", "#f"]],
  [CHAR, ["#\\a"]],
  [STRING, ['"a"', '""']],
  [UNIT, ["()"]],
]);

function compound(head, parts) {
  return {
    text: `(${[head, ...parts.map(({ text }) => text)].join(" ")})`,
    variables: parts.flatMap(({ variables }) => variables),
  };
}

function named(variable) {
  return { text: variable.name, variables: [variable] };
}

export function patternFor(choices, truth, newVariable, depth = 2) {
  const inner = (type) => patternFor(choices.child(), type, newVariable, depth - 1);
  if (depth >= 0 && choices.chance(depth === 2 ? 90 : 50)) {
    if (CONSTANTS.has(truth)) return { text: choices.pick(CONSTANTS.get(truth)), variables: [] };
    if (truth.kind === "Tuple") return compound("tuple", truth.parts.map(inner));
    if (truth.data?.name === "List" && choices.chance(30))
      return compound("list", choices.many(0, 2, () => truth.parts[0]).map(inner));
    const ctor = truth.data && choices.pick(truth.data.constructors);
    if (ctor) return compound(ctor.name, trueFields(truth, ctor).map(inner));
  }
  return choices.chance(70) ? named(newVariable(truth)) : { text: "_", variables: [] };
}

/** One pattern for each constructor. */
export function coveringPatterns(truth, newVariable) {
  return truth.data.constructors.map((ctor) =>
    compound(
      ctor.name,
      trueFields(truth, ctor).map((type) => named(newVariable(type))),
    ),
  );
}
