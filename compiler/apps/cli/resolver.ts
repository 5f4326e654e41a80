/** Finds a program's modules on disk. */
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { decodeSource } from "../../front/syntax/decode.js";
import type { Resolver } from "../../front/syntax/modules.js";
import type { Source } from "../../report/source.js";
import { cached } from "../../support/collections.js";
import type { SourceFile } from "./files.js";
import { readFile, UsageError } from "./files.js";

const EXTENSIONS = [".gtlc", ".grift"];

/** Each file that was looked for, with a digest of what it held, or null if it was not there. */
export type Reads = Record<string, string | null>;

function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

export function areUnchanged(reads: Reads): boolean {
  return Object.entries(reads).every(
    ([name, digest]) => (fs.existsSync(name) ? digestOf(readFile(name)) : null) === digest,
  );
}

/** The same for every name that a file goes by. A pipe has no such name. */
function identityOf(name: string): string {
  try {
    return fs.realpathSync(name);
  } catch {
    return name;
  }
}

export function openProgram(file: SourceFile): { entry: Source; resolve: Resolver; reads: Reads } {
  const entry = decodeSource(file.name, file.bytes);
  const sources = new Map([[identityOf(file.name), entry]]);
  const reads: Reads = {};
  const resolve: Resolver = (module, importer) => {
    if (/[/\\]/.test(module))
      return { failure: "A module is a file beside the one that imports it, so its name has no slash." };
    const names = EXTENSIONS.map((extension) => path.join(path.dirname(importer.name), module + extension));
    for (const name of names) {
      reads[name] = null;
      if (!fs.existsSync(name)) continue;
      try {
        const bytes = readFile(name);
        reads[name] = digestOf(bytes);
        return cached(sources, identityOf(name), () => decodeSource(name, bytes));
      } catch (error) {
        if (error instanceof UsageError) return { failure: `Onecast ${error.message}.` };
        throw error;
      }
    }
    return { failure: `There is no ${names.join(" or ")}.` };
  };
  return { entry, resolve, reads };
}
