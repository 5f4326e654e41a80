/** What strings and datatypes cost. */
import { expect, test } from "vitest";
import { run } from "./support/in-process.js";

const MILLION = "(define big (repeat (i 0 1000000) [l : (List Int) (Nil)] (Cons i l)))";

test("a list of a million is cast, collected and printed without a deep stack", async () => {
  const { out, statistics } = await run(`${MILLION} (define (same x) x) (ann (same big) (List Int))`, {
    optimize: false,
    maxStack: 2 ** 18,
  });
  expect(out).toBe(`(list ${Array.from({ length: 1e6 }, (_, i) => 1e6 - 1 - i).join(" ")})\n`);
  expect(statistics.collections).toBeGreaterThan(1);
});

test.each([
  ["with no parameters", "(define-data T (End) (Link Int T))", "(Link 1 (Link 2 (End)))", "(ann (ann v Dyn) T)"],
  ["that only checks", "", "(ann (list 1 2) (List Dyn))", "(ann (ann v (List Int)) (List Dyn))"],
  ["of a parameter that no field has", "(define-data (T A) (Made Int))", "(ann (Made 1) (T Int))", "(ann v (T Dyn))"],
])("a cast of a datatype %s copies nothing", async (_, declaration, value, cast) => {
  const allocated = async (rounds) => {
    const text = `${declaration} (define v ${value}) (repeat (i 0 ${rounds}) [x : Dyn 0] ${cast})`;
    return (await run(text, { optimize: false })).statistics.allocated;
  };
  expect(await allocated(100)).toBe(await allocated(1));
});

test("indexing a long string of any script allocates nothing", async () => {
  const text = `(define s (repeat (i 0 17) [s "aλ"] (string-append s s)))
    (repeat (i 0 (read-int)) [sum 0] (+ sum (char->int (string-ref s i))))`;
  const [none, all] = [await run(text, { input: "0" }), await run(text, { input: String(2 ** 18) })];
  expect(all.out).toBe(`${2 ** 17 * (97 + 955)}\n`);
  expect(all.statistics.allocated).toBe(none.statistics.allocated);
});

test("lines are read alike with any line ends", async () => {
  const { out } = await run("(list (read-line) (read-line) (read-line) (read-line))", { input: "\uFEFFa\r\n\rλ" });
  expect(out).toBe('(list (Some "a") (Some "") (Some "λ") (None))\n');
});

test("a long value is cut short in a message", async () => {
  const { err } = await run(`${MILLION} (not (ann big Dyn))`);
  expect(err.split("\n")[1]).toMatch(/^The value is \(list 999999 .{67}…$/);
});
