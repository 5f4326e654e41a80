/** Takes the lowered program; gives one self-contained WASI command or reactor, with only the parts of the runtime that it uses. */

import binaryen from "binaryen";
import * as layout from "../../../runtime-as/layout.js";
import { ABI_PREFIX, encodeStamp, OUT_OF_STACK_EXPORT, STAMP_SECTION } from "../../host/abi.js";
import { withChecksum } from "../../host/checksum.js";
import type { Boundary } from "../../ir/boundary/boundary.js";
import { describeBoundary } from "../../ir/boundary/describe.js";
import type { Options } from "../../options.js";
import { rejectFile } from "../../report/diagnostic.js";
import { bodiesIn, statementsIn } from "../lower/closed.js";
import type { Lowered } from "../lower/lowered.js";
import { countingFrame, emitProxyEntry, FRAME_COUNTER } from "./calls.js";
import { Extensions } from "./extensions.js";
import { FEATURES_SECTION, featureList } from "./features.js";
import { emitFunction } from "./function.js";
import { emitHandleAbi } from "./handles.js";
import { FINISHED, importExtern, PHASE } from "./ports.js";
import { keepOnlyFunctionNames, measureFunctions, withCustomSection } from "./sections.js";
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
/** Of the functions larger than this, only as many are done as add up to the next. */
const LARGE_SIZE = 300;
const MOST_LARGE_IN_ALL = 10_000;

/** The limits of the WebAssembly JavaScript interface. */
const MOST_FUNCTION_BYTES = 7_654_321;
const MOST_LOCALS = 49_000;
const MOST_FUNCTIONS = 900_000;

function hasPorts({ exports, externs }: Boundary): boolean {
  return exports.length + externs.length > 0;
}

function emitStart(t: Target): void {
  const { m, runtime } = t;
  const { program, boundary } = t.lowered;
  const steps = program.main.map((code) => m.drop(m.call(t.nameOf(code), [], binaryen.i32)));
  let body = [runtime.call("startHeap"), countingFrame(t, t.sequence(steps)), runtime.call("finish")];
  if (hasPorts(boundary)) {
    t.statics.setControl(layout.CONTROL_RECOVERS, 1);
    m.addGlobal(PHASE, binaryen.i32, true, t.i32(0));
    const once = m.if(m.global.get(PHASE, binaryen.i32), runtime.fail("failOrder"));
    body = [once, m.global.set(PHASE, t.i32(1)), ...body, m.global.set(PHASE, t.i32(FINISHED))];
    t.exports
      .set(`${ABI_PREFIX}depth`, runtime.internal("hostDepth"))
      .set(`${ABI_PREFIX}recover`, runtime.internal("hostRecover"));
  }
  const name = boundary.isLibrary ? "_initialize" : "_start";
  m.addFunction(name, binaryen.none, binaryen.none, [], t.sequence(body));
  t.exports.set(name, name).set(OUT_OF_STACK_EXPORT, runtime.internal("outOfHostStack"));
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
  statics.setControl(layout.CONTROL_BUILT_MAX_HEAP, options.maxHeap);
  statics.setControl(layout.CONTROL_BUILT_MAX_STACK, options.maxStack);
  const table = t.coercions.write();
  statics.setControl(layout.CONTROL_COERCIONS, table.address);
  statics.setControl(layout.CONTROL_COERCIONS_END, table.end);
  if (t.isExtended) {
    statics.setControl(layout.CONTROL_OWN_COERCIONS_END, table.end);
    statics.setControl(layout.CONTROL_DEEPEST_WITNESS, t.coercions.extensions.deepestWitness);
  }
  const { segments, end } = statics.finish();
  const data = [...t.runtime.seal(), ...segments].map(({ address, bytes }) => ({
    offset: t.i32(address),
    data: bytes,
  }));
  t.m.setMemory(Math.ceil(end / PAGE_SIZE), NO_MAXIMUM, "memory", data);
}

function runFunctionPasses(t: Target): void {
  const { program, roots } = t.lowered;
  let large = 0;
  for (const [code, body] of program.bodies) {
    const size = statementsIn(body).reduce((sum, s) => sum + 1 + (roots.get(s)?.length ?? 0), bodiesIn(body).length);
    if (size > LARGE_SIZE && (size > MOST_OPTIMIZED_SIZE || large + size > MOST_LARGE_IN_ALL)) continue;
    if (size > LARGE_SIZE) large += size;
    t.m.runPassesOnFunction(t.nameOf(code), FUNCTION_PASSES);
  }
}

function build<T>(lowered: Lowered, file: string, options: Options, emit: (module: binaryen.Module) => T): T {
  binaryen.setDebugInfo(true);
  binaryen.setOptimizeLevel(options.optimize ? 2 : 0);
  binaryen.setShrinkLevel(0);
  const t = new Target(lowered, options);
  const extensions = new Extensions(t, options.semantics);
  const { m } = t;
  const { boundary, fieldCasts } = lowered;
  try {
    if (options.countFrames) m.addGlobal(FRAME_COUNTER, binaryen.i32, true, t.i32(0));
    for (const [code, body] of lowered.program.bodies) emitFunction(t, extensions, code, body);
    emitStart(t);
    emitTable(t);
    extensions.emitCallsFromRuntime();
    for (const port of boundary.externs) importExtern(t, port);
    if (fieldCasts) emitHandleAbi(t, extensions, fieldCasts);
    if (!lowered.proxies.castsFields) t.runtime.empty("keepCheckedCopies");
    emitMemory(t, file, options);
    // Only now are the runtime's own exports gone, whose names a program may want.
    for (const [name, internal] of t.exports) m.addFunctionExport(internal, name);
    if (options.optimize) runFunctionPasses(t);
    m.runPasses(["remove-unused-module-elements"]);
    return emit(m);
  } finally {
    m.dispose();
  }
}

function checkEngineLimits(binary: Uint8Array, file: string): void {
  const { count, mostBytes, mostLocals } = measureFunctions(binary);
  if (count > MOST_FUNCTIONS)
    rejectFile(file, `this program needs more than ${MOST_FUNCTIONS} functions, which Wasm engines refuse`);
  if (mostBytes <= MOST_FUNCTION_BYTES && mostLocals <= MOST_LOCALS) return;
  const limit = mostLocals > MOST_LOCALS ? `${MOST_LOCALS} variables at once` : `${MOST_FUNCTION_BYTES} bytes of code`;
  rejectFile(
    file,
    `a function of this program needs more than ${limit}, which Wasm engines refuse`,
    "Split it into smaller functions.",
  );
}

export function emitBinary(lowered: Lowered, file: string, options: Options): Uint8Array<ArrayBuffer> {
  const binary = build(lowered, file, options, (module) => keepOnlyFunctionNames(module.emitBinary()));
  checkEngineLimits(binary, file);
  const { boundary } = lowered;
  const stamp = encodeStamp({
    maxStack: options.maxStack,
    boundary: hasPorts(boundary) ? describeBoundary(boundary) : undefined,
  });
  const stamped = withCustomSection(binary, STAMP_SECTION, stamp);
  return withChecksum(withCustomSection(stamped, FEATURES_SECTION, featureList()));
}

export function emitText(lowered: Lowered, file: string, options: Options): string {
  return build(lowered, file, options, (module) => module.emitText());
}
