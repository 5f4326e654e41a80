/** What a host can rely on in a built module, beyond WASI. docs/modules.md describes it. */
import { ModuleError } from "./errors.js";

/** Raised only by a change that an older loader would misread. A loader keeps accepting every earlier version. */
const ABI_VERSION = 1;

/** A custom section that holds the stamp as JSON. */
export const STAMP_SECTION = "onecast";

/** For a host to call after its own stack has run out: flushes output, reports the failure and exits. */
export const OUT_OF_STACK_EXPORT = "onecast_out_of_stack";

/** The start of the name of every export that is the runtime's and not the program's. */
export const ABI_PREFIX = "onecast_";

/** The import module of a program's externs, and the import by which it calls a function that the host has given it. */
export const EXTERN_MODULE = "host";
export const CALLBACK_IMPORT = ["onecast", "call"] as const;

export const LIST_DATATYPE = 0;
export const NIL_TAG = 0;
export const CONS_TAG = 1;

/** The index of Dyn among the types of a description. */
export const DYN_INDEX = 0;

/** Every number that stands for a type is an index into `types`, whose first is Dyn. */
export interface TypeDescription {
  readonly kind: string;
  readonly parts: readonly number[];
  /** The rest is for a datatype: its name, its number, and its constructors at these type arguments. */
  readonly name?: string;
  readonly datatype?: number;
  readonly constructors?: readonly { readonly name: string; readonly fields: readonly number[] }[];
}

export interface PortDescription {
  readonly name: string;
  readonly type: number;
  /** The type as the language writes it. */
  readonly written: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Description {
  readonly exports: readonly PortDescription[];
  readonly externs: readonly PortDescription[];
  readonly types: readonly TypeDescription[];
  /** The ground type of each datatype, by its number. */
  readonly datatypes: readonly number[];
  /** The constructors that the entry module sees. */
  readonly constructors: readonly { readonly name: string; readonly datatype: number; readonly tag: number }[];
}

/** The declared type of a part. Inside a Dyn nothing is declared. */
export function partOf({ types }: Description, type: number, index: number): number {
  return types[type].parts[index] ?? DYN_INDEX;
}

export interface Stamp {
  readonly abi: number;
  /** The `--max-stack` that the module was built with, in bytes. */
  readonly maxStack: number;
  /** For a module that has exports or externs. */
  readonly boundary?: Description;
}

export function encodeStamp(stamp: Omit<Stamp, "abi">): Uint8Array {
  return new TextEncoder().encode(JSON.stringify({ abi: ABI_VERSION, ...stamp }));
}

function parseStamp(section: ArrayBuffer): Partial<Stamp> | undefined {
  try {
    return JSON.parse(new TextDecoder().decode(section));
  } catch {
    return undefined;
  }
}

export function stampOf(module: WebAssembly.Module): Stamp {
  const [section] = WebAssembly.Module.customSections(module, STAMP_SECTION);
  if (!section) throw new ModuleError("this is a Wasm module, but not one that onecast built");
  const { abi, maxStack, boundary } = parseStamp(section) ?? {};
  if (typeof abi === "number" && abi !== ABI_VERSION) {
    throw new ModuleError(
      `this module needs ABI version ${abi}, and this onecast has ${ABI_VERSION}${abi > ABI_VERSION ? "; use a newer one" : ""}`,
    );
  }
  if (abi !== ABI_VERSION || typeof maxStack !== "number" || maxStack <= 0 || maxStack >= 2 ** 32)
    throw new ModuleError("this module is damaged");
  return { abi, maxStack, boundary };
}
