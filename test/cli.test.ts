import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { STAGES } from "../compiler/options.js";
import { compile } from "./support/in-process.js";
import { cli, scratch, spawn } from "./support/run.js";

const DEEP = "(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1))))) (depth (read-int))";

function inFolder(files) {
  const cwd = scratch(files);
  return { cwd, onecast: (args, input) => cli(args, { cwd, input }) };
}

test("--version and --help", () => {
  expect(cli(["--version"]).out).toBe(`${JSON.parse(fs.readFileSync("package.json")).version}\n`);
  expect(cli(["--help"])).toMatchObject({ exit: 0, out: expect.stringMatching(/run[\s\S]*build[\s\S]*check/) });
});

test.each([
  [[], "a command is needed"],
  [["jog"], "unknown command"],
  [["run"], "missing required argument"],
  [["run", "a.gtlc", "--fast"], "unknown option"],
  [["run", "a.gtlc", "-O1"], "Allowed choices"],
  [["run", "a.gtlc", "--max-heap", "lots"], "Give a size"],
  [["run", "missing.gtlc"], "cannot read missing.gtlc: there is no such file"],
  [["check", "."], "cannot read .: it is a folder"],
  [["build", "a.gtlc", "-o", "./a.gtlc"], "it is the source file"],
  [["build", "a.gtlc", "-o", "nowhere/a.wasm"], "cannot write nowhere/a.wasm"],
  [["run", "other.wasm"], "not one that onecast built"],
  [["run", "cut.wasm"], "is damaged"],
  [["check", "other.wasm"], "needs a source file"],
])("%j is bad usage", (args, reason) => {
  const { onecast } = inFolder({ "a.gtlc": "1", "other.wasm": "\0asm\x01\0\0\0", "cut.wasm": "\0asm\x01" });
  const { exit, err, out } = onecast(args);
  expect({ exit, out }).toEqual({ exit: 2, out: "" });
  expect(err.split("\n")[0]).toMatch(new RegExp(`^onecast: .*${reason}`));
});

test("check runs nothing, and shows the place of an error", () => {
  const { onecast } = inFolder({ "good.gtlc": "(print-int 1)", "bad.gtlc": "(print-int 1)\n(+ 1 #true)" });
  expect(onecast(["check", "good.gtlc"])).toEqual({ exit: 0, out: "", err: "" });
  expect(onecast(["check", "bad.gtlc"])).toEqual({
    exit: 1,
    out: "",
    err: "bad.gtlc:2:6: error: expected Int, got Bool\n 2 | (+ 1 #true)\n   |      ^^^^^\nArgument 2 of + must have type Int.\n",
  });
});

test("blame is followed by its excerpt, and earlier output is kept", () => {
  const { onecast } = inFolder({ "a b.gtlc": "7\n(not (ann 10 Dyn))" });
  const { out, err, exit } = onecast(["run", "a b.gtlc", "-O0"]);
  expect({ out, exit }).toEqual({ out: "7\n", exit: 3 });
  expect(err).toMatch(
    /^a b.gtlc:2:6: blame \(positive\): expected Bool, got Int\nThe value is 10\n 2 \| \(not .*\n {3}\| {6}\^{12}\nThe marked/,
  );
});

test.each(STAGES.filter((stage) => stage !== "data"))("build --emit %s", (stage) => {
  const { onecast, cwd } = inFolder({ "a.gtlc": DEEP });
  expect(onecast(["build", "--emit", stage, "a.gtlc"])).toEqual({
    exit: 0,
    err: "",
    out: expect.stringContaining("depth"),
  });
  expect(fs.readdirSync(cwd)).toEqual(["a.gtlc"]);
});

describe("a built module", () => {
  test("runs two million calls deep, and takes other limits when it is run", () => {
    const { onecast } = inFolder({ "a.gtlc": DEEP });
    expect(onecast(["build", "a.gtlc"])).toEqual({ exit: 0, out: "", err: "" });
    expect(onecast(["run", "a.wasm"], "2000000").out).toBe("2000000\n");
    expect(onecast(["run", "a.wasm", "--max-stack", "1M"], "2000000")).toMatchObject({
      exit: 5,
      err: expect.stringMatching(/^a.gtlc: out of stack/),
    });
  });

  test("keeps the limits that it was built with", () => {
    const { onecast } = inFolder({ "a.gtlc": DEEP });
    onecast(["build", "--max-stack", "256K", "a.gtlc", "-o", "small.wasm"]);
    expect(onecast(["run", "small.wasm"], "2000000").exit).toBe(5);
  });

  test("from a later ABI version is refused", async () => {
    const later = Buffer.from(await compile("1"))
      .toString("latin1")
      .replace('"abi":1', '"abi":9');
    const { onecast } = inFolder({ "a.wasm": Buffer.from(later, "latin1") });
    expect(onecast(["run", "a.wasm"])).toMatchObject({ exit: 2, err: expect.stringContaining("needs ABI version 9") });
  });
});

test("--stats reports on standard error", () => {
  const { onecast } = inFolder({
    "a.gtlc": "(define (chain n) (if (= n 0) () (box (chain (- n 1))))) (begin (chain (read-int)) 1)",
  });
  const { out, err } = onecast(["run", "-O0", "--stats", "a.gtlc"], "100000");
  expect(out).toBe("1\n");
  expect(err).toMatch(
    /peak heap: 1600000 bytes\n[\s\S]*peak stack: 100002 frames.*\ncollections: 1\ncompositions: 0\ninterned coercions: 0\n$/,
  );
});

describe("the run cache", () => {
  function cached() {
    const cwd = scratch({ "a.gtlc": "(+ 40 2)", "b.gtlc": "(not (ann 1 Dyn))", "c.gtlc": "(not (ann 1 Dyn))" });
    const home = path.join(cwd, "cache");
    const entries = () => fs.readdirSync(home).map((name) => path.join(home, name));
    const run = (args, folder = home) => cli(["run", ...args], { cwd, env: { ...process.env, ONECAST_CACHE: folder } });
    return { cwd, entries, run };
  }

  test("is keyed on the text, the file's name and the level, but not on the limits", () => {
    const { cwd, entries, run } = cached();
    for (const args of [["a.gtlc"], ["a.gtlc", "--max-heap", "1M"]]) expect(run(args).out).toBe("42\n");
    expect(entries()).toHaveLength(1);
    fs.writeFileSync(path.join(cwd, "a.gtlc"), "(+ 40 3)");
    expect([run(["a.gtlc"]).out, run(["a.gtlc", "-O0"]).out]).toEqual(["43\n", "43\n"]);
    expect([run(["b.gtlc"]).err[0], run(["c.gtlc"]).err[0]]).toEqual(["b", "c"]);
    expect(entries()).toHaveLength(5);
  });

  test("survives being corrupt or unwritable", () => {
    const { cwd, entries, run } = cached();
    run(["a.gtlc"]);
    const [entry] = entries();
    const whole = fs.readFileSync(entry);
    for (const damaged of [whole.subarray(0, 100), Buffer.from(whole).fill(0, 500, 510)]) {
      fs.writeFileSync(entry, damaged);
      expect(run(["a.gtlc"])).toEqual({ exit: 0, out: "42\n", err: "" });
      expect(fs.readFileSync(entry).equals(whole)).toBe(true);
    }
    expect(run(["a.gtlc"], path.join(cwd, "a.gtlc", "not a folder"))).toEqual({ exit: 0, out: "42\n", err: "" });
  });

  test("lets a second run, like check, do without Binaryen", () => {
    const { cwd, run } = cached();
    run(["a.gtlc"]);
    // A copy of the compiler that has its other dependencies beside it.
    fs.cpSync("dist", path.join(cwd, "dist"), { recursive: true });
    fs.cpSync("package.json", path.join(cwd, "package.json"));
    for (const name of ["commander", "fastest-levenshtein"]) {
      fs.cpSync(`node_modules/${name}`, path.join(cwd, "node_modules", name), { recursive: true });
    }
    const env = { ...process.env, ONECAST_CACHE: path.join(cwd, "cache") };
    const exits = ["run", "check", "build"].map(
      (command) => spawn(process.execPath, ["dist/compiler/cli/main.js", command, "a.gtlc"], { cwd, env }).exit,
    );
    expect(exits).toEqual([0, 0, 70]);
  });
});

test("the packed package runs away from the checkout", () => {
  const cwd = scratch({ "a.gtlc": "(+ 40 2)" });
  const [{ filename }] = JSON.parse(
    spawn("npm", ["pack", "--json", "--ignore-scripts", "--pack-destination", cwd]).out,
  );
  expect(spawn("tar", ["xzf", filename], { cwd }).exit).toBe(0);
  const { bin, dependencies } = JSON.parse(fs.readFileSync(path.join(cwd, "package/package.json")));
  fs.mkdirSync(path.join(cwd, "node_modules"));
  for (const name of Object.keys(dependencies))
    fs.symlinkSync(path.resolve("node_modules", name), path.join(cwd, "node_modules", name));
  expect(spawn(path.join(cwd, "package", bin.onecast), ["run", "a.gtlc"], { cwd })).toEqual({
    exit: 0,
    out: "42\n",
    err: "",
  });
});
