/**
 * The generator thinks in true types: what a value really is. An annotation shows a view of one, with some parts
 * as Dyn. Any two views of a type are consistent, so a program made of them is well typed and cannot fail a cast,
 * until a lie passes one type off as another.
 */

import { newVariable, open, quantify, repeatedFor } from "../../compiler/ir/types/binders.js";
import { dataType, fieldTypes } from "../../compiler/ir/types/datatype.js";
import { showType } from "../../compiler/ir/types/show.js";
import {
  BOOL,
  CHAR,
  FLOAT,
  functionType,
  INT,
  isQuantified,
  referenceType,
  STRING,
  tupleType,
  types,
  UNIT,
} from "../../compiler/ir/types/type.js";
import { headOf } from "../../compiler/support/regular.js";
import { loosened, NAMES, type } from "../support/types.js";

/** Every cycle passes through a function, so each of these has values. */
const RECURSIVE = [
  "(Rec S (Tuple Int (-> S)))",
  "(Rec S (Tuple Int (-> (Tuple Bool (-> S)))))",
  "(Rec F (Int -> F))",
  "(Rec F (F Float -> Float))",
  "(Rec T (Ref (Tuple Int (-> T))))",
].map(type);

/** Each has a `#:like` datatype in contracts.ts, whose argument a tuple's first field can give. */
const LIKE_BASES = ["(List Int)", "(Tree Int)", "(Option (Int -> Int))", "(List (Int -> Int))", "(Option (Ref Int))"]
  .flatMap((base) => [base, `(Tuple Int ${base})`])
  .map(type);

const RECURSIVE_QUANTIFIED = ["(Rec P (All (X) (X -> (Tuple X P))))", "(Rec O (Exists (S) (Tuple S (S -> O))))"].map(
  type,
);

/** Starts the name of a type variable that is not in scope, because the code is untyped. It is written as Dyn. */
export const UNSEEN = "Unseen";

export function exactly(truth) {
  return showType(truth).replace(/Unseen\d+/g, "Dyn");
}

function dataNamed(name, argument) {
  const data = NAMES.get(name);
  return dataType(data, Array.from({ length: data.arity }, argument));
}

/** The true types of a constructor's fields. The one Dyn in a declaration always holds a function. */
export function trueFields(truth, ctor) {
  return ctor.name === "Parcel" ? [functionType([INT], INT)] : fieldTypes(truth, ctor);
}

function baseType(choices, variables) {
  if (variables.length > 0 && choices.chance(60)) return choices.pick(variables);
  return choices.pick([INT, INT, INT, BOOL, BOOL, FLOAT, FLOAT, CHAR, UNIT, STRING, STRING, dataNamed("Shape")]);
}

/** A function is given a value of each variable, and a package holds one, so that their code has some to work with. */
function quantifiedType(choices, kind, depth, outer) {
  const own = choices.many(1, kind === "All" ? 2 : 1, () => newVariable({ name: "V" }));
  const part = (child) => anyType(child, child.below(depth + 1), [...own, ...outer]);
  const signature = (given) => functionType([...given, ...choices.many(0, 1, part)], part(choices.child()));
  if (kind === "Exists") return quantify(kind, own, tupleType([own[0], signature(own), ...choices.many(0, 1, part)]));
  return quantify(kind, own, choices.chance(15) ? tupleType([signature(own), baseType(choices, [])]) : signature(own));
}

/**
 * @param variables those that it may mention
 * @param quantifier is given if it must be an All or an Exists
 */
export function anyType(choices, depth = 2, variables = [], quantifier = undefined) {
  const part = (child) => anyType(child, depth - 1, variables);
  if (quantifier) return quantifiedType(choices, quantifier, depth - 1, variables);
  if (depth === 0) return baseType(choices, variables);
  const { isPolymorphic, isStrict, hasContracts } = choices.settings;
  const datatypes = [
    "List",
    "List",
    "Option",
    "Tree",
    "Step",
    "Marked",
    ...(isStrict ? [] : ["Parcel"]),
    ...(isPolymorphic ? ["Folder"] : []),
    // The variable of an Exists may not be passed to a type that recurs through another.
    ...(isPolymorphic && variables.length === 0 ? ["Stream"] : []),
  ];
  return choices.weighted([
    [6, () => baseType(choices, variables)],
    [5, () => functionType(choices.many(0, 3, part), part(choices.child()))],
    [3, () => tupleType(choices.many(1, 3, part))],
    [3, () => referenceType(choices.pick(["Ref", "Vect"]), part(choices.child()))],
    [1, () => choices.pick(isPolymorphic ? RECURSIVE.concat(RECURSIVE_QUANTIFIED) : RECURSIVE)],
    [hasContracts ? 6 : 0, () => choices.pick(LIKE_BASES)],
    [5, () => dataNamed(choices.pick(datatypes), () => part(choices.child()))],
    [
      isPolymorphic ? 5 : 0,
      () => quantifiedType(choices, choices.pick(["All", "All", "Exists"]), depth - 1, variables),
    ],
  ]);
}

function hasValues(body, kind, variables) {
  return kind === "Exists" ? body.kind === "Tuple" && body.parts[0] === variables[0] : body.kind === "Function";
}

/** A type that differs in one place, usually a deep one. */
export function mutated(choices, truth, depth = 3) {
  if (truth.parts.length === 0 || depth === 0 || RECURSIVE_QUANTIFIED.includes(truth) || choices.chance(12)) {
    const other = anyType(choices, 1);
    return other === truth ? tupleType([truth]) : other;
  }
  if (isQuantified(truth)) {
    const variables = repeatedFor(truth).map(() => newVariable({ name: "V" }));
    const changed = mutated(choices, open(truth, variables), depth);
    return hasValues(changed, truth.kind, variables) ? quantify(truth.kind, variables, changed) : tupleType([truth]);
  }
  // A lie about a parameter is what gives negative blame.
  const i = choices.below(
    truth.parts.length - Number(truth.kind === "Function" && truth.parts.length > 1 && choices.chance(60)),
  );
  return types.make(headOf(truth), truth.parts.with(i, mutated(choices, truth.parts[i], depth - 1)));
}

/**
 * An annotation for a true type, as `‹view|looser view›`. `render` picks one of the two.
 * @param looseness from 0, which keeps every type, to 100, which makes each Dyn
 */
export function annotation(parent, truth, looseness, write = exactly) {
  const choices = parent.child();
  const dice = (percent) =>
    Array.from({ length: 5 }, (_, i) => Number(!choices.chance(i === 0 ? percent * 0.6 : percent)));
  const view = looseness === 100 ? type("Dyn") : loosened(truth, dice(looseness), 1 + choices.below(3));
  return `‹${write(view)}|${exactly(loosened(view, dice(25), 1))}›`;
}

export function render(text, looser) {
  return text.replace(/‹([^|]*)\|([^›]*)›/g, looser ? "$2" : "$1");
}
