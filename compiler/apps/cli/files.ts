/** Reading the user's files and writing ours. */
import fs from "node:fs";
import path from "node:path";
import { reasonFor } from "./streams.js";

export interface SourceFile {
  readonly name: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** Bad usage, or a file that cannot be used: exit code 2. */
export class UsageError extends Error {}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would be larger than the system allows",
};

function refusal(verb: string, file: string, error: unknown): UsageError {
  return new UsageError(`cannot ${verb} ${file}: ${reasonFor(error, REASONS)}`);
}

/** A pipe or a device may never end, so no file is read past this. */
const MOST_MEGABYTES = 256;
const CHUNK_SIZE = 2 ** 16;

function readAll(descriptor: number): Uint8Array<ArrayBuffer> {
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= MOST_MEGABYTES * 2 ** 20; ) {
    const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
    const count = fs.readSync(descriptor, chunk);
    if (count === 0) return new Uint8Array(Buffer.concat(chunks));
    chunks.push(count === CHUNK_SIZE ? chunk : Buffer.from(chunk.subarray(0, count)));
    size += count;
  }
  throw new Error(`it is larger than the limit of ${MOST_MEGABYTES} MB`);
}

export function readFile(file: string): Uint8Array<ArrayBuffer> {
  try {
    const descriptor = fs.openSync(file, "r");
    try {
      return readAll(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch (error) {
    throw refusal("read", file, error);
  }
}

export function isWasm(bytes: Uint8Array): boolean {
  return Buffer.from("\0asm").equals(bytes.subarray(0, 4));
}

/** Writes all of the file or none of it. A device or a pipe cannot be replaced, so it is written in place. */
export function writeAtomically(file: string, content: Uint8Array | string): void {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) {
    fs.writeFileSync(file, content);
    return;
  }
  const target = existing ? fs.realpathSync(file) : file;
  const draft = path.join(path.dirname(target), `.onecast-${process.pid}-${Math.random().toString(36).slice(2)}`);
  try {
    fs.writeFileSync(draft, content, { flag: "wx" });
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function statusOf(file: string): fs.BigIntStats | undefined {
  return fs.statSync(file, { throwIfNoEntry: false, bigint: true });
}

export function writeOutput(file: string, content: Uint8Array | string, sources: readonly string[]): void {
  try {
    const out = statusOf(file);
    const originals = sources.map(statusOf);
    if (out?.isFile() && originals.some((original) => out.dev === original?.dev && out.ino === original.ino)) {
      throw new Error("it is the source file; choose another name with -o");
    }
    writeAtomically(file, content);
  } catch (error) {
    throw refusal("write", file, error);
  }
}
