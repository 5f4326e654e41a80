import { measure } from "../common.mjs";
import { session } from "./session.mjs";

function area([top, left], [bottom, right]) {
  const places = [];
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) places.push([row, column]);
  }
  return places;
}

function number(formula) {
  const value = calculate(formula);
  return typeof value === "number" ? value : (value?.length ?? 0);
}

function operate(operator, a, b) {
  if (operator === "+") return a + b;
  if (operator === "-") return Math.abs(a - b);
  if (operator === "/") return b < 1 ? "#DIV" : a / b;
  return "#NAME";
}

function average(values) {
  const numbers = values.filter((value) => typeof value === "number");
  return numbers.length === 0 ? "#EMPTY" : numbers.reduce((a, b) => a + b) / numbers.length;
}

function calculate({ tag, fields }) {
  switch (tag) {
    case "Constant":
      return fields[0];
    case "Cell":
      return valueAt(fields[0]);
    case "Binary":
      return operate(fields[0], number(fields[1]), number(fields[2]));
    case "Average":
      return average(area(...fields).map(valueAt));
    default:
      return calculate(number(fields[0]) < number(fields[1]) ? fields[2] : fields[3]);
  }
}

const BLANK = { tag: "Constant", fields: [undefined] };
const makeGrid = () => Array.from({ length: 24 }, () => new Map());
const formulas = makeGrid();
const values = makeGrid();

function enter([row, column], formula) {
  formulas[row].set(column, formula);
  for (const stale of values.slice(row)) stale.clear();
}

function valueAt([row, column]) {
  if (!values[row].has(column)) values[row].set(column, calculate(formulas[row].get(column) ?? BLANK));
  return values[row].get(column);
}

function visit(from, to, show) {
  for (const place of area(from, to)) show(place, valueAt(place));
}

measure((edits) => session({ enter, "value-at": valueAt, visit }, Number, edits));
