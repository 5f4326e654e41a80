/** What is built loads in engines and in tools, and what would not is refused with the limit. */
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { instantiate } from "../compiler/host/index.js";
import { compile, runWasm } from "./support/in-process.js";
import { cli, scratch, spawn } from "./support/run.js";
import { PYTHON } from "./support/wasmtime-setup.js";

const range = (count, item) => Array.from({ length: count }, (_, i) => item(i)).join(" ");

const exporting = (count, init = "1") =>
  `(module m (exports ${range(count, (i) => `e${i}`)}) (define one ${init}) ${range(count, (i) => `(define e${i} one)`)})`;

/** Four bytes a character, after one of one byte, so that a cut at an even length would split a surrogate pair. */
const nameOf = (bytes) => `x${"😀".repeat((bytes - 4) / 4)}abc`;

test.each([
  ["exports", () => exporting(99_901), "a program has at most 99900 exports"],
  ["externs", () => range(99_901, (i) => `(extern e${i} : (-> Int))`), "a program has at most 99900 externs"],
  [
    "parameters",
    () => exporting(1987, `(lambda (${range(500, (i) => `x${i}`)}) 1)`),
    "a program's exports and externs have at most 999000 parameters in all",
  ],
  [
    "bytes in an export's name",
    () => `(module m (exports ${nameOf(100_000)}d) (define ${nameOf(100_000)}d 1))`,
    "the name of an export has at most 100000 bytes",
  ],
  [
    "bytes in an extern's name",
    () => `(extern ${nameOf(100_000)}d : (-> Int))`,
    "the name of an extern has at most 100000 bytes",
  ],
])("too many %s are one error", (_, text, message) => {
  const { exit, out } = cli(["check", "--json", "a.gtlc"], { cwd: scratch({ "a.gtlc": text() }) });
  expect({ exit, ...JSON.parse(out) }).toMatchObject({ exit: 1, diagnostics: [{ message }] });
});

test("the longest names work, and are short and whole in the name section", async () => {
  const name = nameOf(100_000);
  const extern = name.replace("x", "y");
  const wasm = await compile(
    `(module m (exports ${name}) (extern ${extern} : (-> Int)) (define (${name}) : Int (+ 1 (${extern}))))`,
    { optimize: false },
  );
  expect((await instantiate(wasm, { imports: { [extern]: () => 41 } })).exports[name]()).toBe(42n);
  const [names] = WebAssembly.Module.customSections(new WebAssembly.Module(wasm), "name");
  expect(names.byteLength).toBeLessThan(10_000);
  expect(Buffer.from(names).includes(`x${"😀".repeat(99)}#`)).toBe(true);
  const script = "import sys, wasmtime; wasmtime.Module(wasmtime.Engine(), sys.stdin.buffer.read())";
  expect(spawn(PYTHON, ["-c", script], { input: wasm })).toMatchObject({ exit: 0, err: "" });
});

test("a description of many megabytes fits in a module", async () => {
  const names = Array.from({ length: 100 }, (_, i) => `${"e".repeat(90_000)}${i}`);
  const wasm = await compile(
    `(module m (exports ${names.join(" ")}) ${range(100, (i) => `(define ${names[i]} ${i})`)})`,
  );
  expect((await instantiate(wasm)).exports[names[99]]).toBe(99n);
});

test("wasm-opt needs no flags", async () => {
  const text = "(define (even n) (if (= n 0) #t (odd (- n 1)))) (define (odd n) (if (= n 0) #f (even (- n 1))))";
  const cwd = scratch({ "a.wasm": await compile(`${text} (even (float->int (read-float)))`, { optimize: false }) });
  const wasmOpt = path.resolve("node_modules/.bin/wasm-opt");
  expect(spawn(wasmOpt, ["-O1", "a.wasm", "-o", "b.wasm"], { cwd })).toMatchObject({ exit: 0, err: "" });
  expect(runWasm(fs.readFileSync(path.join(cwd, "b.wasm")), { input: "1e6" }).out).toBe("#t\n");
  expect(cli(["run", "b.wasm"], { cwd, input: "3" }).out).toBe("#f\n");
});
