/**
 * Keeps the modules that `run` compiles, so that running a program again needs no compiler.
 * The cache is only ever a shortcut: whatever goes wrong with it, the program is compiled as usual.
 */

import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Options } from "../../options.js";
import type { SourceFile } from "./files.js";
import { writeAtomically } from "./files.js";
import type { Compiled } from "./jobs.js";
import { areUnchanged } from "./resolver.js";

type Module = Compiled<Uint8Array<ArrayBuffer>>;

/** An entry is a digest of the rest, a line of JSON with the imported files and the warnings, and the module. */
const DIGEST_SIZE = 32;
const ENTRY_NAME = /^[\da-f]{64}\.run$/;
/** Past this many entries, the older half go. */
const MOST_ENTRIES = 512;

function digest(...parts: readonly (string | Uint8Array)[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest();
}

function folder(): string {
  const { ONECAST_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return ONECAST_CACHE || path.join(XDG_CACHE_HOME || LOCALAPPDATA || path.join(os.homedir(), ".cache"), "onecast");
}

/** The file's name counts, since messages quote it. The build's identifier is a digest of the whole compiler. */
function entryFor({ name, bytes }: SourceFile, options: Options): string {
  const build = fs.readFileSync(new URL("../../build-id", import.meta.url), "utf8");
  return path.join(folder(), `${digest(JSON.stringify([build, name, options]), bytes).toString("hex")}.run`);
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function load(entry: string): Module | undefined {
  const stored = fs.readFileSync(entry);
  const rest = stored.subarray(DIGEST_SIZE);
  if (!digest(path.basename(entry), rest).equals(stored.subarray(0, DIGEST_SIZE))) return undefined;
  const split = rest.indexOf("\n");
  const { reads, warnings } = JSON.parse(rest.toString("utf8", 0, split));
  return areUnchanged(reads) ? { reads, warnings, value: new Uint8Array(rest.subarray(split + 1)) } : undefined;
}

function store(entry: string, { value, ...about }: Module): void {
  const rest = Buffer.concat([Buffer.from(`${JSON.stringify(about)}\n`), value]);
  const home = path.dirname(entry);
  fs.mkdirSync(home, { recursive: true, mode: 0o700 });
  writeAtomically(entry, Buffer.concat([digest(path.basename(entry), rest), rest]));
  const names = fs.readdirSync(home).filter((name) => ENTRY_NAME.test(name));
  if (names.length <= MOST_ENTRIES) return;
  const dated = names.map((name) => ({
    file: path.join(home, name),
    time: fs.statSync(path.join(home, name)).mtimeMs,
  }));
  for (const { file } of dated.sort((a, b) => b.time - a.time).slice(MOST_ENTRIES / 2))
    fs.rmSync(file, { force: true });
}

export async function throughCache(
  file: SourceFile,
  options: Options,
  compile: () => Promise<Module>,
): Promise<Module> {
  const entry = attempt(() => entryFor(file, options));
  const known = entry && attempt(() => load(entry));
  if (known) return known;
  const compiled = await compile();
  if (entry) attempt(() => store(entry, compiled));
  return compiled;
}
