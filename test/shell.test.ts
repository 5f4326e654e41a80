/** The command line among pipes, signals and disks. */
import { spawn as spawnAsync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { CLI, cli, scratch, spawn } from "./support/run.js";

function start(text, args = [], options = {}) {
  return spawnAsync(process.execPath, [CLI, "run", "a.gtlc", ...args], {
    cwd: scratch({ "a.gtlc": text }),
    ...options,
  });
}

function inShell(line, cwd) {
  return spawn("sh", ["-c", line.replace("onecast", `"${process.execPath}" "${CLI}"`)], { cwd });
}

const FOREVER = "(let forever () (print-int 1) (forever))";

test("a prompt is shown before a read blocks", async () => {
  const child = start("(display-char #\\?) (* 2 (read-int))");
  expect(String(await once(child.stdout, "data"))).toBe("?");
  child.stdin.write("21\n");
  expect(String(await once(child.stdout, "data"))).toBe("42\n");
  expect(await once(child, "exit")).toEqual([0, null]);
});

test.each(["wasm", "S"])("a closed pipe ends the program quietly on %s", async (engine) => {
  const child = start(FOREVER, ["--engine", engine]);
  const errors = child.stderr.toArray();
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(await errors).toEqual([]);
});

test.each([
  ["a loop", "(read-int) (let forever () (forever))"],
  ["a read", "(read-int) (read-int)"],
])("Ctrl-C stops %s", async (_, text) => {
  const child = start(`(display "?") ${text}`);
  const errors = child.stderr.toArray();
  await once(child.stdout, "data");
  await new Promise((resolve) => child.stdin.write("1\n", resolve));
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(await errors).toEqual([]);
});

test("100 MB reach a reader that is slow to start, in a small heap", async () => {
  const child = start(`(repeat (i 0 1000000) (display "${"x".repeat(99)}\\n"))`, ["--max-heap", "1M"]);
  const exit = once(child, "exit");
  await once(child.stdout, "readable");
  await setTimeout(500);
  let size = 0;
  for await (const chunk of child.stdout) size += chunk.length;
  expect([size, await exit]).toEqual([100_000_000, [0, null]]);
});

test.skipIf(!fs.existsSync("/dev/full"))("a full or endless device is a clear error", () => {
  const cwd = scratch({ "a.gtlc": "1" });
  expect(inShell("onecast run a.gtlc > /dev/full", cwd)).toMatchObject({
    exit: 2,
    err: expect.stringMatching(/^onecast: cannot write/),
  });
  expect(inShell("onecast build a.gtlc -o /dev/full", cwd)).toMatchObject({
    exit: 2,
    err: "onecast: cannot write /dev/full: the disk is full\n",
  });
  expect(inShell("onecast check /dev/zero", cwd)).toMatchObject({
    exit: 2,
    err: expect.stringContaining("the limit of 256 MB"),
  });
});

test("a write that is cut short leaves the old module, and nothing else", () => {
  const cwd = scratch({ "a.gtlc": "1", "a.wasm": "old" });
  expect(inShell("ulimit -f 2; onecast build a.gtlc", cwd)).toMatchObject({
    exit: 2,
    err: expect.stringMatching(/^onecast: cannot write a.wasm/),
  });
  expect(fs.readdirSync(cwd).sort()).toEqual(["a.gtlc", "a.wasm"]);
  expect(fs.readFileSync(path.join(cwd, "a.wasm"), "utf8")).toBe("old");
});

test("no name for a source file, or for one that it imports, can be written over", () => {
  const files = { "a.gtlc": "(module a (imports b))", "b.gtlc": "(module b)", "c.wasm": "1" };
  const cwd = scratch(files);
  fs.symlinkSync("a.gtlc", path.join(cwd, "link"));
  const lines = [["a.gtlc", "-o", "link"], ["a.gtlc", "--emit", "B", "-o", "./b.gtlc"], ["c.wasm"]];
  expect(lines.map((args) => cli(["build", ...args], { cwd }).exit)).toEqual([2, 2, 2]);
  for (const [name, text] of Object.entries(files)) expect(fs.readFileSync(path.join(cwd, name), "utf8")).toBe(text);
});

test("runs at once share one cache", async () => {
  const cache = path.join(scratch(), "cache");
  const children = [0, 1, 2].map(() => start("(* 6 7)", [], { env: { ...process.env, ONECAST_CACHE: cache } }));
  expect((await Promise.all(children.map((child) => child.stdout.toArray()))).map(String)).toEqual(
    Array(3).fill("42\n"),
  );
  expect(fs.readdirSync(cache)).toHaveLength(1);
});
