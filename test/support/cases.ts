/**
 * A test program states its own outcome in comment lines:
 *
 *   ;; in: TEXT      a line of standard input         ;; out: TEXT     a line of standard output
 *   ;; exit: N       the exit code, if not 0          ;; flags: FLAGS  --max-heap and --max-stack
 *   ;; first: TEXT   part of the first line of standard error
 *   ;; says: TEXT    part of standard error           ;; host: node    it needs the command line's own stack
 */
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { parseSize } from "../../compiler/cli/sizes.js";

export function casesIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".gtlc"));
  return names.sort().map((name) => {
    const file = path.join(folder, name);
    const text = fs.readFileSync(file, "utf8");
    const all = (key) => Array.from(text.matchAll(new RegExp(`^;; ${key}: ?(.*)$`, "gm")), (match) => match[1]);
    const flags = all("flags").flatMap((line) => line.split(" "));
    const limit = (key, flag) => (flags.includes(flag) ? { [key]: parseSize(flags[flags.indexOf(flag) + 1]) } : {});
    return {
      name,
      file,
      text,
      flags,
      limits: { ...limit("maxHeap", "--max-heap"), ...limit("maxStack", "--max-stack") },
      input: all("in")
        .map((line) => `${line}\n`)
        .join(""),
      out: all("out").join("\n"),
      exit: Number(all("exit")[0] ?? 0),
      first: all("first"),
      says: all("says"),
      needsCli: all("host").length > 0,
    };
  });
}

export const PROGRAMS = [...casesIn("test/programs"), ...casesIn("examples")];

/** The case's input with its large round counts cut down, for ways of running that are slow. */
export function smallInput({ input }) {
  return input.replace(/\b[1-9]\d?0{5,}\b/g, "300");
}

export function expectOutcome(wanted, { out, err, exit }) {
  expect({ out: out.trimEnd(), exit }, err).toEqual({ out: wanted.out, exit: wanted.exit });
  for (const text of wanted.first) expect(err.split("\n")[0]).toContain(text);
  for (const text of wanted.says) expect(err).toContain(text);
}

/** What two runs of one program must agree on. */
export function visible({ out, err, exit }) {
  return { out, exit, first: err.replace(/^time \(sec\).*\n/gm, "").split("\n")[0] };
}
