/** The ABI of handles: the runtime's functions under their public names, and the parts that depend on the program. */
import binaryen from "binaryen";
import * as layout from "../../../runtime-as/layout.js";
import { ERASED } from "../../extensions/polymorphism/erase.js";
import { keepingHistory } from "../../extensions/transient/emit.js";
import { ABI_PREFIX, CALLBACK_IMPORT } from "../../host/abi.js";
import type { Port } from "../../ir/calculi/port.js";
import { dataType } from "../../ir/types/datatype.js";
import { type Datatype, DYN, referenceType } from "../../ir/types/type.js";
import { present } from "../../support/collections.js";
import type { ConstructorCasts, FieldCasts } from "../lower/host-casts.js";
import type { ValueType } from "../lower/storage.js";
import { callIndirect } from "./calls.js";
import { nameOfBridge, throughControl } from "./extended.js";
import { Frame } from "./frame.js";
import type { RuntimeName } from "./image.js";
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
function emitHostEntry(t: Target, arity: number): string {
  const { m, runtime } = t;
  const frame = new Frame(t, ["i32", ...Array<ValueType>(arity).fill("i64"), "i32"]);
  const [buffer, pending] = [frame.temporary("buffer", "i32"), frame.at(arity + 1)];
  const handles = Array.from({ length: arity }, (_, i) =>
    t.store("i32", 4 * i, buffer.get(), runtime.call("newHandle", frame.at(i + 1).get())),
  );
  const id = t.load("i32", layout.HOST_FUNCTION_ID, frame.at(0).get());
  const [result, word] = [frame.temporary("result", "i32"), frame.temporary("word", "i64")];
  frame.pending = pending;
  const body = [
    flushIfNeeded(t),
    buffer.set(runtime.call("hostBuffer", t.i32(arity))),
    ...handles,
    frame.saving([], result.set(m.call(CALLBACK, [id, buffer.get(), t.i32(arity)], binaryen.i32))),
    word.set(runtime.call("takeHandle", result.get())),
    ...throughControl(frame, arity, "wrap", word),
    runtime.call("coerce", pending.get(), word.get()),
  ];
  const name = `host function/${arity}`;
  frame.define(name, binaryen.i64, t.sequence(body, binaryen.i64));
  return name;
}

/** Calls a function with the values in the buffer. */
function emitCall(t: Target): string {
  const { m, runtime } = t;
  const frame = new Frame(t, ["i32"]);
  const [handle, closure, result] = [frame.at(0), frame.temporary("closure", "i32"), frame.temporary("result", "i64")];
  const call = t.proxyArities.reduce((others, arity) => {
    const words = Array.from({ length: arity }, (_, i) => runtime.call("takeArgument", t.i32(i)));
    const isThis = m.i32.eq(runtime.call("hostArity", handle.get()), t.i32(arity));
    const called = result.set(callIndirect(t, closure.get, words, [t.i32(0)], false));
    return m.if(isThis, t.sequence([called, ...throughControl(frame, arity, "run", result)]), others);
  }, runtime.fail("failCall"));
  const body = [
    closure.set(runtime.call("hostCallee", handle.get())),
    t.isTransient ? keepingHistory(frame, runtime.call("heldBy", handle.get()), call, result) : call,
    finishOutputIfNeeded(t),
    runtime.call("give", result.get()),
  ];
  frame.define("host call", binaryen.i32, t.sequence(body, binaryen.i32));
  return "host call";
}

/** [ constructor count | for each, the address of [ shape | its bridge, or 0 | the coercions of its fields … ] … ], or 0 with no casts */
function describeDatatype(t: Target, data: Datatype, casts: ConstructorCasts, port: Port): number {
  if (!data.constructors.every((ctor) => casts.has(ctor))) return 0;
  const compiled = ERASED.datatype(t.lowered.boundary.twins?.datatype(data) ?? data);
  const type = dataType(compiled);
  t.statics.ground(type);
  const entries = data.constructors.map((ctor) => {
    const words = present(casts.get(ctor), "field casts").map((cast) => t.coercions.word(cast));
    const bridge = t.bridges.get(port)?.get(nameOfBridge(ctor)) ?? 0;
    return t.statics.append([t.shapes.record(type, compiled.constructors[ctor.tag]).address, bridge].concat(words));
  });
  return t.statics.append([entries.length].concat(entries));
}

export function emitHandleAbi(t: Target, fieldCasts: FieldCasts): void {
  const { m, statics, shapes, lowered } = t;
  m.addFunctionImport(
    CALLBACK,
    ...CALLBACK_IMPORT,
    binaryen.createType([binaryen.i32, binaryen.i32, binaryen.i32]),
    binaryen.i32,
  );
  for (const [name, internal] of Object.entries(FUNCTIONS))
    t.exports.set(ABI_PREFIX + name, t.runtime.internal(internal));
  t.exports.set(`${ABI_PREFIX}call`, emitCall(t));
  for (const arity of t.proxyArities) {
    m.addActiveElementSegment(
      FUNCTION_TABLE,
      `host ${arity}`,
      [emitHostEntry(t, arity)],
      t.i32(t.firstHostEntry + arity),
    );
  }
  const tuples: number[] = [];
  for (const ground of lowered.proxies.grounds)
    if (ground.kind === "Tuple") tuples[ground.parts.length] = shapes.of(ground).address;
  const { datatypes, exports, externs } = lowered.boundary;
  const ports = fieldCasts.map((casts, i) =>
    casts
      ? statics.append(
          datatypes.map((data) => describeDatatype(t, data, casts, exports[i] ?? externs[i - exports.length])),
        )
      : 0,
  );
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
