/** Someone edits a sheet of 24 rows and 6 columns, and after each edit the last rows are drawn again. */
import { digest, makeRandom } from "../common.mjs";

/** @param int makes an integer as the sheet takes it */
export function session(sheet, int, edits) {
  const random = makeRandom(7);
  const place = (row, column) => [int(row), int(column)];
  const make = (tag, ...fields) => ({ tag, fields });

  function formula(row, depth) {
    const part = () => formula(row, depth - 1);
    switch (row === 0 ? random(2) : random(depth === 0 ? 4 : 7)) {
      case 0:
        return make("Constant", random(4000) / 4);
      case 1:
        return make("Constant", `note ${random(200)}`);
      case 2:
        return make("Cell", place(random(row), random(6)));
      case 3:
        return make("Average", place(Math.max(0, row - 3), random(3)), place(row - 1, 3 + random(3)));
      case 4:
        return make("IfLess", part(), part(), part(), part());
      default:
        return make("Binary", "+-/"[random(3)], part(), part());
    }
  }

  let sum = 0;
  function note(value) {
    if (typeof value === "number") sum = digest(sum, Math.trunc(value % 1000));
    else sum = digest(sum, value?.length ?? 0);
  }

  for (let i = 0; i < edits; i++) {
    const row = random(24);
    const edited = place(row, random(6));
    sheet.enter(edited, formula(row, 2));
    note(sheet["value-at"](edited));
    sheet.visit(place(22, 0), place(23, 5), (_place, value) => note(value));
  }
  return sum;
}
