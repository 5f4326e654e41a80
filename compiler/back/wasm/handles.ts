/** The ABI of handles: the runtime's functions under their public names, and the parts that depend on the program. */

import binaryen from "binaryen";
import * as layout from "../../../runtime-as/layout.js";
import { ABI_PREFIX, CALLBACK_IMPORT } from "../../host/abi.js";
import type { Port } from "../../ir/calculi/port.js";
import { dataType } from "../../ir/types/datatype.js";
import type { Datatype } from "../../ir/types/type.js";
import { present } from "../../support/collections.js";
import { coreType, DYN, referenceType } from "../core/types.js";
import type { ConstructorCasts, FieldCasts } from "../lower/host-casts.js";
import { callIndirect, entryFrame } from "./calls.js";
import type { Extensions } from "./extensions.js";
import { Frame } from "./frame.js";
import type { RuntimeName } from "./image.js";
import { storeInHostBuffer } from "./outside-heap.js";
import { finishOutputIfNeeded, flushIfNeeded } from "./ports.js";
import { record } from "./statics.js";
import { FUNCTION_TABLE, type Target } from "./target.js";

const FUNCTIONS: Readonly<Record<string, RuntimeName>> = {
  buffer: "hostBuffer",
  int: "hostInt",
  float: "hostFloat",
  bool: "hostBool",
  char: "hostChar",
  string: "hostString",
  tuple: "hostTuple",
  box: "hostBox",
  vector: "hostVector",
  construct: "hostConstruct",
  function: "hostFunction",
  kind: "hostKind",
  to_int: "hostToInt",
  to_float: "hostToFloat",
  text: "hostText",
  length: "hostLength",
  tag: "hostTag",
  function_id: "hostFunctionId",
  function_lives: "isHostFunctionLive",
  get: "hostGet",
  set: "hostSet",
  copy: "hostCopy",
  release: "hostRelease",
};

const CALLBACK = "callback";

/** The code of the host's functions of one arity, which are closures like any other. */
function emitHostEntry(t: Target, extensions: Extensions, arity: number): string {
  const { m, runtime } = t;
  const { frame, closure, words, pending } = entryFrame(t, arity);
  const buffer = frame.temporary("buffer", "i32");
  const handles = words.map((word, i) => storeInHostBuffer(t, buffer.get(), i, runtime.call("newHandle", word.get())));
  const id = t.load("i32", layout.HOST_FUNCTION_ID, closure.get());
  const result = frame.temporary("result", "i32");
  const word = frame.temporary("word", "i64");
  frame.pending = pending;
  const body = [
    flushIfNeeded(t),
    buffer.set(runtime.call("hostBuffer", t.i32(arity))),
    ...handles,
    frame.saving([], result.set(m.call(CALLBACK, [id, buffer.get(), t.i32(arity)], binaryen.i32))),
    word.set(runtime.call("takeHandle", result.get())),
    ...extensions.resultFromHost(frame, arity, word),
    runtime.call("coerce", pending.get(), word.get()),
  ];
  const name = `host function/${arity}`;
  frame.define(name, binaryen.i64, t.sequence(body, binaryen.i64));
  return name;
}

/** Calls a function with the values in the buffer. */
function emitCallFromHost(t: Target, extensions: Extensions): string {
  const { m, runtime } = t;
  const frame = new Frame(t, ["i32"]);
  const handle = frame.at(0);
  const closure = frame.temporary("closure", "i32");
  const result = frame.temporary("result", "i64");
  const call = t.proxyArities.reduce((others, arity) => {
    const words = Array.from({ length: arity }, (_, i) => runtime.call("takeArgument", t.i32(i)));
    const isThis = m.i32.eq(runtime.call("hostArity", handle.get()), t.i32(arity));
    const called = result.set(callIndirect(t, closure.get, words, [t.i32(0)], false));
    return m.if(isThis, t.sequence([called, ...extensions.resultForHost(frame, arity, result)]), others);
  }, runtime.fail("failCall"));
  const body = [
    closure.set(runtime.call("hostCallee", handle.get())),
    extensions.aroundCallFromHost(frame, () => runtime.call("heldBy", handle.get()), call, result),
    finishOutputIfNeeded(t),
    runtime.call("give", result.get()),
  ];
  frame.define("host call", binaryen.i32, t.sequence(body, binaryen.i32));
  return "host call";
}

/** [ constructor count | for each, the address of [ shape | its bridge, or 0 | the coercions of its fields … ] … ], or 0 with no casts */
function describeDatatype(
  t: Target,
  extensions: Extensions,
  data: Datatype,
  casts: ConstructorCasts,
  port: Port,
): number {
  if (!data.constructors.every((ctor) => casts.has(ctor))) return 0;
  const compiled = extensions.compiledDatatype(data);
  const type = coreType(dataType(compiled));
  t.statics.ground(type);
  const entries = data.constructors.map((ctor) => {
    const words = present(casts.get(ctor), "field casts").map((cast) => t.coercions.word(cast));
    const bridge = extensions.bridgeOf(port, ctor);
    return t.statics.append([t.shapes.record(type, compiled.constructors[ctor.tag]).address, bridge].concat(words));
  });
  return t.statics.append([entries.length].concat(entries));
}

export function emitHandleAbi(t: Target, extensions: Extensions, fieldCasts: FieldCasts): void {
  const { m, statics, shapes, lowered } = t;
  m.addFunctionImport(
    CALLBACK,
    ...CALLBACK_IMPORT,
    binaryen.createType([binaryen.i32, binaryen.i32, binaryen.i32]),
    binaryen.i32,
  );
  for (const [name, internal] of Object.entries(FUNCTIONS))
    t.exports.set(ABI_PREFIX + name, t.runtime.internal(internal));
  t.exports.set(`${ABI_PREFIX}call`, emitCallFromHost(t, extensions));
  for (const arity of t.proxyArities) {
    m.addActiveElementSegment(
      FUNCTION_TABLE,
      `host ${arity}`,
      [emitHostEntry(t, extensions, arity)],
      t.i32(t.firstHostEntry + arity),
    );
  }
  const tuples: number[] = [];
  for (const ground of lowered.proxies.grounds)
    if (ground.kind === "Tuple") tuples[ground.parts.length] = shapes.of(coreType(ground)).address;
  const { datatypes, exports, externs } = lowered.boundary;
  const ports = exports.concat(externs).map((port, i) => {
    const casts = fieldCasts[i];
    return casts ? statics.append(datatypes.map((data) => describeDatatype(t, extensions, data, casts, port))) : 0;
  });
  const settings = record(layout.HOST_SIZE, [
    [layout.HOST_BOX_SHAPE, shapes.of(referenceType("Ref", DYN)).address],
    [layout.HOST_VECTOR_SHAPE, shapes.of(referenceType("Vect", DYN)).address],
    [layout.HOST_TUPLES, statics.append(Array.from(tuples, (shape) => shape ?? 0))],
    [layout.HOST_TUPLE_COUNT, tuples.length],
    [layout.HOST_PORTS, statics.append(ports)],
    [layout.HOST_PORT_COUNT, ports.length],
    [layout.HOST_DATATYPE_COUNT, datatypes.length],
    [layout.HOST_FIRST_ENTRY, t.firstHostEntry],
  ]);
  statics.setControl(layout.CONTROL_HOST, statics.append(settings));
}
