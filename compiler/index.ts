/** `onecast`: the compiler, for Node and for browsers. */

import { frontEnd, toWasm } from "./compile.js";
import { type CastReport, listCasts } from "./front/check/casts.js";
import { decodeSource } from "./front/syntax/decode.js";
import type { Resolver } from "./front/syntax/modules.js";
import type { Program } from "./ir/program.js";
import { DEFAULT_OPTIONS, LARGEST_SIZE, LEAST_SIZE, REFERENCES, SEMANTICS } from "./options.js";
import { CompileError, type Diagnostic, rejectFile } from "./report/diagnostic.js";
import { Source } from "./report/source.js";
import { cached } from "./support/collections.js";
import { isStackOverflow } from "./support/overflow.js";

export type { CastReport, Diagnostic };
export { CompileError };

/** Bytes are decoded as the command line decodes a file. */
export type SourceText = string | Uint8Array;

export interface CheckOptions {
  /** The name that messages give the source. By default, `main.gtlc`. */
  readonly filename?: string;
  /** The modules that may be imported, by the names that `imports` uses. Messages call module `m` by `m.gtlc`. */
  readonly modules?: Readonly<Record<string, SourceText>> | ((name: string) => SourceText | undefined);
  /** As `--semantics` and `--references`. */
  readonly semantics?: "guarded" | "transient";
  readonly references?: "proxied" | "monotonic";
}

export interface CompileOptions extends CheckOptions {
  /** -O2 rather than -O0. By default, true. */
  readonly optimize?: boolean;
  /** In bytes, as `--max-heap` and `--max-stack`. */
  readonly maxHeap?: number;
  readonly maxStack?: number;
}

export interface Compiled {
  readonly wasm: Uint8Array<ArrayBuffer>;
  readonly warnings: readonly Diagnostic[];
}

export interface Checked {
  /** The program is accepted if none of these is an error. */
  readonly diagnostics: readonly Diagnostic[];
  readonly casts: readonly CastReport[];
}

function sourceOf(name: string, text: SourceText): Source {
  if (typeof text === "string") return new Source(name, text);
  if (text instanceof Uint8Array) return decodeSource(name, text);
  throw new TypeError(`the source of ${name} must be a string or a Uint8Array`);
}

function programOf(text: SourceText, options: CheckOptions): Program {
  const { filename = "main.gtlc", modules = {}, semantics = SEMANTICS[0], references = REFERENCES[0] } = options;
  if (!SEMANTICS.includes(semantics) || !REFERENCES.includes(references)) {
    throw new RangeError(`semantics is ${SEMANTICS.join(" or ")}, and references is ${REFERENCES.join(" or ")}`);
  }
  const entry = sourceOf(filename, text);
  const sources = new Map([[filename, entry]]);
  const textOf =
    typeof modules === "function"
      ? modules
      : (name: string) => (Object.hasOwn(modules, name) ? modules[name] : undefined);
  const resolve: Resolver = (name) => {
    const file = `${name}.gtlc`;
    const found = sources.get(file) ?? textOf(name);
    if (found === undefined) return { failure: `The modules option has no ${name}.` };
    return found instanceof Source ? found : cached(sources, file, () => sourceOf(file, found));
  };
  return frontEnd(entry, resolve, { semantics, references });
}

/** The phases recurse as deeply as the program nests, and unlike the command line a caller has only its own stack. */
function withinStack(error: unknown, { filename = "main.gtlc" }: CheckOptions): never {
  if (!isStackOverflow(error)) throw error;
  return rejectFile(
    filename,
    "this program nests too deeply for the caller's stack",
    "Compile it in a worker with a larger stack, or with the command line.",
  );
}

function checked(source: SourceText, options: CheckOptions): Checked {
  try {
    const { term, warnings } = programOf(source, options);
    return { diagnostics: warnings, casts: listCasts(term) };
  } catch (error) {
    return withinStack(error, options);
  }
}

/** Checks types. A rejected program is a result, not an exception. */
export function check(source: SourceText, options: CheckOptions = {}): Checked {
  try {
    return checked(source, options);
  } catch (error) {
    if (error instanceof CompileError) return { diagnostics: error.diagnostics, casts: [] };
    throw error;
  }
}

/** Compiles to a module for `onecast/host` or any WASI host. Rejects with a CompileError if the program is rejected. */
export async function compile(source: SourceText, options: CompileOptions = {}): Promise<Compiled> {
  const { optimize = true, maxHeap = DEFAULT_OPTIONS.maxHeap, maxStack = DEFAULT_OPTIONS.maxStack } = options;
  if (![maxHeap, maxStack].every((size) => Number.isInteger(size) && size >= LEAST_SIZE && size <= LARGEST_SIZE)) {
    throw new RangeError(`maxHeap and maxStack are numbers of bytes, from ${LEAST_SIZE} to ${LARGEST_SIZE}`);
  }
  try {
    const program = programOf(source, options);
    return {
      wasm: await toWasm(program, { ...DEFAULT_OPTIONS, optimize, maxHeap, maxStack }),
      warnings: program.warnings,
    };
  } catch (error) {
    return withinStack(error, options);
  }
}
