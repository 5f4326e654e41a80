/** What a host can rely on in a built module, beyond WASI. docs/modules.md describes it. */

/** Raised only by a change that an older loader would misread. A loader keeps accepting every earlier version. */
export const ABI_VERSION = 1;

/** A custom section that holds the stamp as JSON. */
export const STAMP_SECTION = "onecast";

/** For a host to call after its own stack has run out: flushes output, reports the failure and exits. */
export const OUT_OF_STACK_EXPORT = "onecast_out_of_stack";

export interface Stamp {
  readonly abi: number;
  /** The `--max-stack` that the module was built with, in bytes. */
  readonly maxStack: number;
}

/** A file that cannot be run as a built program. */
export class ModuleError extends Error {
  override readonly name = "ModuleError";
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
  if (!section) throw new ModuleError("it is a Wasm module, but not one that onecast built");
  const { abi, maxStack } = parseStamp(section) ?? {};
  if (typeof abi === "number" && abi > ABI_VERSION) {
    throw new ModuleError(`it needs ABI version ${abi}, and this onecast has ${ABI_VERSION}; use a newer one`);
  }
  if (typeof abi !== "number" || typeof maxStack !== "number" || maxStack <= 0) throw new ModuleError("it is damaged");
  return { abi, maxStack };
}
