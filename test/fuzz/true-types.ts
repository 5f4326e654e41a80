/**
 * The generator thinks in true types: what a value really is. An annotation shows a view of one, with some parts
 * as Dyn. Any two views of a type are consistent, so a program made of them is well typed and cannot fail a cast,
 * until a lie passes one type off as another.
 */

import { headOf } from "../../compiler/support/regular.js";
import { dataType, fieldTypes } from "../../compiler/types/datatype.js";
import {
  BOOL,
  CHAR,
  FLOAT,
  functionType,
  INT,
  referenceType,
  STRING,
  showType,
  tupleType,
  types,
  UNIT,
} from "../../compiler/types/type.js";
import { loosened, NAMES, type } from "../support/types.js";

/** Every cycle passes through a function, so each of these has values. */
const RECURSIVE = [
  "(Rec S (Tuple Int (-> S)))",
  "(Rec S (Tuple Int (-> (Tuple Bool (-> S)))))",
  "(Rec F (Int -> F))",
  "(Rec F (F Float -> Float))",
  "(Rec T (Ref (Tuple Int (-> T))))",
].map(type);

function dataNamed(name, argument) {
  const data = NAMES.get(name);
  return dataType(data, Array.from({ length: data.arity }, argument));
}

/** The true types of a constructor's fields. The one Dyn in a declaration always holds a function. */
export function trueFields(truth, ctor) {
  return ctor.name === "Parcel" ? [functionType([INT], INT)] : fieldTypes(truth, ctor);
}

function baseType(choices) {
  return choices.pick([INT, INT, INT, BOOL, BOOL, FLOAT, FLOAT, CHAR, UNIT, STRING, STRING, dataNamed("Shape")]);
}

export function anyType(choices, depth = 2) {
  const part = (child) => anyType(child, depth - 1);
  if (depth === 0) return baseType(choices);
  return choices.weighted([
    [6, () => baseType(choices)],
    [5, () => functionType(choices.many(0, 3, part), part(choices.child()))],
    [3, () => tupleType(choices.many(1, 3, part))],
    [3, () => referenceType(choices.pick(["Ref", "Vect"]), part(choices.child()))],
    [1, () => choices.pick(RECURSIVE)],
    [
      5,
      () =>
        dataNamed(choices.pick(["List", "List", "Option", "Tree", "Step", "Marked", "Parcel"]), () =>
          part(choices.child()),
        ),
    ],
  ]);
}

/** A type that differs in one place, usually a deep one. */
export function mutated(choices, truth, depth = 3) {
  if (truth.parts.length === 0 || depth === 0 || choices.chance(12)) {
    const other = anyType(choices, 1);
    return other === truth ? tupleType([truth]) : other;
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
export function annotation(parent, truth, looseness) {
  const choices = parent.child();
  const dice = (percent) =>
    Array.from({ length: 5 }, (_, i) => Number(!choices.chance(i === 0 ? percent * 0.6 : percent)));
  const view = looseness === 100 ? type("Dyn") : loosened(truth, dice(looseness), 1 + choices.below(3));
  return `‹${showType(view)}|${showType(loosened(view, dice(25), 1))}›`;
}

export function render(text, looser) {
  return text.replace(/‹([^|]*)\|([^›]*)›/g, looser ? "$2" : "$1");
}
