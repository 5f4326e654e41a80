/** `onecast/host`: loads a built module. It needs no compiler, and nothing from Node. */

import { CALLBACK_IMPORT, type Description, EXTERN_MODULE, stampOf } from "./abi.js";
import { verifyChecksum } from "./checksum.js";
import { ModuleError } from "./errors.js";
import { Guest } from "./guest.js";
import { Ports } from "./ports.js";
import type { Box, Console, Raw, Vector, Wasm } from "./types.js";
import { Values } from "./values.js";
import { wasiImports } from "./wasi.js";

export { BlameError, ModuleError, ProgramError } from "./errors.js";
export type { Box, Vector } from "./types.js";

export interface HostOptions<Imports> extends Console {
  /** A function for each `extern`. */
  readonly imports?: Imports;
}

export interface Program<Exports> {
  /** A library's exports. A command has none. */
  readonly exports: Exports;
  /** Runs a command, once. A library's top level has run already. */
  run(): void;
  /** Lets go of a function, box or vector from the program now, rather than when JavaScript collects it. */
  release(value: object): void;
  /** A new box or vector of Dyns, to share with the program. */
  box<Out = unknown, In = Out>(value: NoInfer<Out | In>): Box<Out, In>;
  vector<Out = unknown, In = Out>(values: readonly NoInfer<Out | In>[]): Vector<Out, In>;
}

const NOTHING: Description = { exports: [], externs: [], types: [], datatypes: [], constructors: [] };

async function moduleOf(wasm: Wasm): Promise<WebAssembly.Module> {
  if (wasm instanceof WebAssembly.Module) return wasm;
  try {
    return await WebAssembly.compile(wasm as BufferSource);
  } catch (error) {
    throw new ModuleError(`this is not a Wasm module that this host can load: ${(error as Error).message}`);
  }
}

/** Loads a module that `onecast build` or `compile` made. A library's top level runs before this resolves. */
export async function instantiate<Exports = Record<string, Raw>, Imports = Record<string, Raw>>(
  wasm: Wasm,
  options: HostOptions<Imports> = {},
): Promise<Program<Exports>> {
  const module = await moduleOf(wasm);
  const description = stampOf(module).boundary ?? NOTHING;
  if (!(wasm instanceof WebAssembly.Module)) {
    verifyChecksum(
      ArrayBuffer.isView(wasm)
        ? new Uint8Array(wasm.buffer, wasm.byteOffset, wasm.byteLength)
        : new Uint8Array(wasm as ArrayBuffer),
    );
  }
  const guest = new Guest(options);
  const values = new Values(guest, description);
  const ports = new Ports(guest, values, description.types);
  const externs = description.externs.map((port, i) => {
    const given = (options.imports ?? {}) as Record<string, unknown>;
    const call = given[port.name];
    if (typeof call === "function" && call !== (Object.prototype as Record<string, unknown>)[port.name])
      return [port.name, ports.extern(port, description.exports.length + i, call as Raw)];
    throw new ModuleError(
      `${port.file}:${port.line}:${port.column}: missing import: ${port.name} must be a function, of type ${port.written}`,
    );
  });
  const imports = {
    ...wasiImports(guest, guest.getMemory),
    [EXTERN_MODULE]: Object.fromEntries(externs),
    [CALLBACK_IMPORT[0]]: { [CALLBACK_IMPORT[1]]: values.callBack },
  };
  const refuse = ({ message }: Error): never => {
    throw new ModuleError(`this module is damaged: ${message}`);
  };
  guest.attach(await WebAssembly.instantiate(module, imports).catch(refuse));

  const start = (entry: Raw): void => {
    try {
      guest.inside(entry);
    } finally {
      guest.finishOutput();
    }
  };
  const { _initialize, _start } = guest.exports;
  if (_initialize) start(_initialize);
  let hasRun = false;
  const sharing = (kind: "box" | "vector", items: readonly unknown[]): unknown => {
    if (!guest.abi[kind]) throw new TypeError(`no export or extern of this module can take a ${kind}`);
    const all = description.exports.concat(description.externs);
    const number = all.findIndex((port) => !ports.isFirstOrder(port));
    const port = { ...all[number], name: kind };
    return guest.inside(() => values.share(kind, items, { port, number, polarity: "negative" }));
  };
  return {
    exports: Object.freeze(
      Object.fromEntries(description.exports.map((port, i) => [port.name, ports.export(port, i)])),
    ) as Exports,
    run: () => {
      if (hasRun) throw new Error("a command runs only once; instantiate it again");
      hasRun = !_initialize;
      if (hasRun) start(_start);
    },
    release: (value) => values.wrappers.release(value),
    box: (value) => sharing("box", [value]) as never,
    vector: (items) => sharing("vector", items) as never,
  };
}
