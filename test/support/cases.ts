/**
 * A test program states its own outcome in comment lines:
 *
 *   ;; in: TEXT      a line of standard input         ;; out: TEXT     a line of standard output
 *   ;; exit: N       the exit code, if not 0          ;; flags: FLAGS  limits and dialects
 *   ;; first: TEXT   part of the first line of standard error
 *   ;; says: TEXT    part of standard error           ;; host: node    it needs the command line's own stack
 */
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { parseSize } from "../../compiler/apps/cli/sizes.js";

export function caseOf(name, text, file) {
  const all = (key) => Array.from(text.matchAll(new RegExp(`^;; ${key}: ?(.*)$`, "gm")), (match) => match[1]);
  const flags = all("flags").flatMap((line) => line.split(" "));
  const limit = (key, flag) => (flags.includes(flag) ? { [key]: parseSize(flags[flags.indexOf(flag) + 1]) } : {});
  const choice = (key) => (flags.includes(`--${key}`) ? { [key]: flags[flags.indexOf(`--${key}`) + 1] } : {});
  return {
    name,
    file,
    text,
    flags,
    limits: { ...limit("maxHeap", "--max-heap"), ...limit("maxStack", "--max-stack") },
    dialect: { ...choice("semantics"), ...choice("references") },
    input: all("in")
      .map((line) => `${line}\n`)
      .join(""),
    out: all("out").join("\n"),
    exit: Number(all("exit")[0] ?? 0),
    first: all("first"),
    says: all("says"),
    needsCli: all("host").length > 0,
  };
}

function casesIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".gtlc"));
  return names
    .sort()
    .map((name) => caseOf(name, fs.readFileSync(path.join(folder, name), "utf8"), path.join(folder, name)));
}

/** A file that states no outcome is a module for others to import. */
export const PROGRAMS = [...casesIn("test/programs"), ...casesIn("examples")].filter(({ text }) =>
  /^;; (out|exit):/m.test(text),
);

/** Cuts down the large round counts in a program or its input, for ways of running that are slow. */
export function smallCounts(text) {
  return text.replace(/(?<![.\d])[1-9]\d?0{4,}[01]\b(?!\.)/g, "300");
}

export function expectOutcome(wanted, { out, err, exit }) {
  expect({ out: out.trimEnd(), exit }, err).toEqual({ out: wanted.out, exit: wanted.exit });
  for (const text of wanted.first) expect(err.split("\n")[0]).toContain(text);
  for (const text of wanted.says) expect(err).toContain(text);
}
