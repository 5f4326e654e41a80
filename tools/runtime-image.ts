/**
 * Prepares the compiled runtime for linking. Binaryen drops the functions that a program does not reach, but cannot
 * tell which data they used. So the data is kept apart from the code, with a list of what each export needs.
 * The list is read off the unoptimised module, where every address still appears as it is.
 */
import binaryen from "binaryen";
import { FEATURES, readModule } from "../compiler/back/wasm/features.js";
import { reachable } from "../compiler/support/graph.js";

interface Segment {
  readonly address: number;
  readonly bytes: Buffer;
}

export interface RuntimeImage {
  /** An optimised module with no data, in base 64. */
  readonly code: string;
  /** The first address past the runtime's static memory. */
  readonly end: number;
  readonly segments: readonly { readonly address: number; readonly bytes: string }[];
  /** For each export, the indices of its segments. */
  readonly exports: Readonly<Record<string, readonly number[]>>;
}

function segmentOf(line: string): Segment {
  const [, address, text] = /\(i32\.const (\d+)\) "(.*)"\)$/.exec(line) ?? [];
  const escapes: Record<string, string> = { n: "\n", t: "\t", r: "\r" };
  const latin1 = text.replace(/\\([\da-f]{2}|.)/g, (_, code: string) =>
    code.length === 2 ? String.fromCharCode(Number.parseInt(code, 16)) : (escapes[code] ?? code),
  );
  return { address: Number(address), bytes: Buffer.from(latin1, "latin1") };
}

/** Memory starts as zeroes, so those at either end of a segment need not be stored. */
function trimmed({ address, bytes }: Segment): RuntimeImage["segments"][number] {
  const start = Math.max(0, bytes.findIndex(Boolean));
  const end = bytes.findLastIndex(Boolean) + 1;
  return { address: address + start, bytes: bytes.subarray(start, end).toString("base64") };
}

/** These are small enough to be inlined, but are called from many places, and none where a call matters. */
const NOT_INLINED = [
  "output/writeAscii",
  "bignum/assign",
  "print/startValue",
  "inspect/kindHeldBy",
  "stop/stop",
  "stop/hostError",
  "errors/beginError",
  // The linker empties this one in a program that does not need it.
  "checked/keepCheckedCopies",
];

const START_FUNCTION = "~start";

/**
 * AssemblyScript sets a global in the start function if its first value is a named constant. That would keep all such
 * globals in every module, so each is given its value where it is declared.
 */
function foldStartFunction(module: binaryen.Module): void {
  const { body } = binaryen.getFunctionInfo(module.getFunction(START_FUNCTION));
  for (const statement of (binaryen.getExpressionInfo(body) as binaryen.BlockInfo).children) {
    const { id, name, value } = binaryen.getExpressionInfo(statement) as binaryen.GlobalSetInfo;
    if (id !== binaryen.GlobalSetId) throw new Error("the runtime's start function does more than set globals");
    module.removeGlobal(name);
    module.addGlobal(name, binaryen.getExpressionType(value), true, value);
  }
  module.removeFunction(START_FUNCTION);
  // Binaryen drops a start function that does nothing.
  module.addFunction(START_FUNCTION, binaryen.none, binaryen.none, [], module.nop());
  module.runPasses(["remove-unused-module-elements"]);
}

function optimized(text: string): Uint8Array {
  const module = binaryen.parseText(text);
  module.setFeatures(FEATURES);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  // V8 does not inline Wasm calls, and the runtime is written in small functions.
  binaryen.setAlwaysInlineMaxSize(24);
  binaryen.setFlexibleInlineMaxSize(40);
  // Lets an offset that a helper adds to an address become part of the load or store. No such sum wraps around.
  binaryen.setLowMemoryUnused(true);
  binaryen.setDebugInfo(true);
  for (const name of NOT_INLINED) {
    if (!module.getFunction(name)) throw new Error(`the runtime has no function ${name}`);
    binaryen.setPassArgument("no-inline", name);
    module.runPasses(["no-inline"]);
  }
  module.optimize();
  foldStartFunction(module);
  if (!module.validate()) throw new Error("the runtime is not valid");
  return module.emitBinary();
}

/** A function's name is in every module that has it, so `$runtime-as/memory/heap/allocate` becomes `$heap/allocate`. */
function withoutFolders(text: string): string {
  return text.replace(/(?<=\$)runtime-as\/(?:[\w-]+\/)*(?=[\w-]+\/)/g, "");
}

export function runtimeImage(compiled: Uint8Array): RuntimeImage {
  const text = withoutFolders(readModule(compiled).emitText());
  const fields = text.slice(0, text.lastIndexOf(")")).split(/\n(?= \()/);
  const isData = (field: string): boolean => field.startsWith(" (data ");
  const segments = fields.filter(isData).map(segmentOf);
  const stored = segments.filter(({ bytes }) => bytes.some(Boolean));

  const NAME = /\$"[^"]*"|\$[^\s()]+/g;
  const definitions = new Map(
    fields.filter((field) => /^ \((?:func|global) /.test(field)).map((field) => [field.match(NAME)?.[0], field]),
  );
  const segmentsOf = (name: string): number[] => {
    const used = [...reachable([name], (next) => definitions.get(next)?.match(NAME) ?? [])];
    const addresses = used.flatMap((next) => definitions.get(next)?.match(/(?<=i32\.const |offset=)\d+/g) ?? []);
    const holds = ({ address, bytes }: Segment): boolean =>
      addresses.some((a) => +a >= address && +a < address + bytes.length);
    return stored.flatMap((segment, i) => (holds(segment) ? [i] : []));
  };
  const exported = text.matchAll(/^ \(export "(\w+)" \((?:func|global) (\S+)\)\)$/gm);

  return {
    code: Buffer.from(optimized(`${fields.filter((field) => !isData(field)).join("\n")})`)).toString("base64"),
    end: Math.max(...segments.map(({ address, bytes }) => address + bytes.length)),
    segments: stored.map(trimmed),
    exports: Object.fromEntries(Array.from(exported, ([, name, internal]) => [name, segmentsOf(internal)])),
  };
}
