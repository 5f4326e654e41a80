/** Takes the lowered program; gives one self-contained WASI command, with only the parts of the runtime that it uses. */
import binaryen from "binaryen";
import * as layout from "../../runtime-as/layout.js";
import { encodeStamp, OUT_OF_STACK_EXPORT, STAMP_SECTION } from "../host/abi.js";
import { statementsIn } from "../lower/closed.js";
import type { Lowered } from "../lower/lower.js";
import type { Options } from "../options.js";
import { countingFrame, emitProxyEntry, FRAME_COUNTER } from "./calls.js";
import { emitFunction } from "./function.js";
import { keepOnlyFunctionNames } from "./sections.js";
import { FUNCTION_TABLE, Target } from "./target.js";

const PAGE_SIZE = 65536;
const NO_MAXIMUM = -1;

/**
 * The runtime is optimised already, and engines do their own register allocation and value numbering.
 * So these passes run on the program's own functions only, mainly to make them small.
 */
const FUNCTION_PASSES = [
  "dce",
  "remove-unused-names",
  "merge-blocks",
  "ssa-nomerge",
  "simplify-locals-nostructure",
  "optimize-instructions",
  "precompute",
  "vacuum",
  "coalesce-locals",
  "reorder-locals",
  "vacuum",
];

/** Several of those passes take more than linear time, so a function with more statements and roots is left as it is. */
const MOST_OPTIMIZED_SIZE = 3000;

function emitStart(t: Target): void {
  const { m, runtime } = t;
  const steps = t.lowered.program.main.map((code) => m.drop(m.call(t.nameOf(code), [], binaryen.i32)));
  const body = t.sequence([runtime.call("startHeap"), countingFrame(t, t.sequence(steps)), runtime.call("finish")]);
  m.addFunction("_start", binaryen.none, binaryen.none, [], body);
  m.addFunctionExport("_start", "_start");
  m.addFunctionExport(runtime.internal("outOfStack"), OUT_OF_STACK_EXPORT);
}

function emitTable(t: Target): void {
  const { m } = t;
  const size = t.firstEntry + t.entries.size;
  m.addTable(FUNCTION_TABLE, size, size);
  for (const arity of t.proxyArities) {
    m.addActiveElementSegment(FUNCTION_TABLE, `proxy ${arity}`, [emitProxyEntry(t, arity)], t.i32(arity));
  }
  const entries = [...t.entries.keys()].map((code) => t.nameOf(code));
  if (entries.length > 0) m.addActiveElementSegment(FUNCTION_TABLE, "entries", entries, t.i32(t.firstEntry));
}

/** Lays out all static data, so it comes after all code. */
export function emitMemory(t: Target, file: string, options: Options): void {
  const { statics } = t;
  statics.setControl(layout.CONTROL_FILE, statics.text(file));
  statics.setControl(layout.CONTROL_MAX_HEAP, options.maxHeap);
  statics.setControl(layout.CONTROL_MAX_STACK, options.maxStack);
  const table = t.coercions.write();
  statics.setControl(layout.CONTROL_COERCIONS, table.address);
  statics.setControl(layout.CONTROL_COERCIONS_END, table.end);
  const { segments, end } = statics.finish();
  const data = [...t.runtime.seal(), ...segments].map(({ address, bytes }) => ({
    offset: t.i32(address),
    data: bytes,
  }));
  t.m.setMemory(Math.ceil(end / PAGE_SIZE), NO_MAXIMUM, "memory", data);
}

function build<T>(lowered: Lowered, file: string, options: Options, emit: (module: binaryen.Module) => T): T {
  binaryen.setDebugInfo(true);
  binaryen.setOptimizeLevel(options.optimize ? 2 : 0);
  binaryen.setShrinkLevel(0);
  const t = new Target(lowered, options.countFrames);
  const { m } = t;
  try {
    if (options.countFrames) m.addGlobal(FRAME_COUNTER, binaryen.i32, true, t.i32(0));
    for (const [code, body] of lowered.program.bodies) emitFunction(t, code, body);
    emitStart(t);
    emitTable(t);
    emitMemory(t, file, options);
    for (const [code, body] of options.optimize ? lowered.program.bodies : []) {
      const size = statementsIn(body).reduce((sum, s) => sum + 1 + (lowered.roots.get(s)?.length ?? 0), 0);
      if (size <= MOST_OPTIMIZED_SIZE) m.runPassesOnFunction(t.nameOf(code), FUNCTION_PASSES);
    }
    m.runPasses(["remove-unused-module-elements"]);
    m.addCustomSection(STAMP_SECTION, encodeStamp({ maxStack: options.maxStack }));
    return emit(m);
  } finally {
    m.dispose();
  }
}

export function emitBinary(lowered: Lowered, file: string, options: Options): Uint8Array<ArrayBuffer> {
  return build(lowered, file, options, (module) => keepOnlyFunctionNames(module.emitBinary()));
}

export function emitText(lowered: Lowered, file: string, options: Options): string {
  return build(lowered, file, options, (module) => module.emitText());
}
