/** Exports and externs as Wasm functions. A first-order value crosses as itself, and any other as a handle. */

import binaryen from "binaryen";
import * as layout from "../../../runtime-as/layout.js";
import { EXTERN_MODULE } from "../../host/abi.js";
import { crossingType, signatureOf } from "../../ir/boundary/boundary.js";
import type { Label } from "../../ir/calculi/label.js";
import type { Port } from "../../ir/calculi/port.js";
import { CHAR, type Type } from "../../ir/types/type.js";
import { BOOL, type CoreType, coreType, DYN, FLOAT, UNIT } from "../core/types.js";
import { type Atom, staticCodeOf } from "../lower/closed.js";
import { type ValueType, valueTypeOf } from "../lower/storage.js";
import { Frame, type Local, type Use } from "./frame.js";
import type { Expr } from "./runtime.js";
import { type Target, wasmType } from "./target.js";

/** A global that is 0 before the top level runs, 1 while it does, and 2 afterwards. */
export const PHASE = "phase";
export const FINISHED = 2;

/** @param type as the port was declared */
function crossingValueType(type: Type): ValueType {
  const crossing = coreType(crossingType(type));
  return crossing === DYN ? "i32" : valueTypeOf(crossing);
}

/** Unit is no result at all. */
function resultType(type: Type): binaryen.Type {
  return type === UNIT ? binaryen.none : wasmType(crossingValueType(type));
}

/** The value that the host has put in `given`, made safe. */
function fromHost(t: Target, given: Local, type: CoreType, label: Label): Expr {
  const { m, runtime } = t;
  if (type === DYN) return runtime.call("takeHandle", given.get());
  if (type === BOOL) return m.i32.ne(given.get(), t.i32(0));
  if (type === FLOAT) return m.select(m.f64.eq(given.get(), given.get()), given.get(), m.f64.const(Number.NaN));
  if (type !== CHAR) return given.get();
  const codes = [t.statics.label(label), layout.KIND_CHAR, layout.KIND_INT].map((code) => t.i32(code));
  const blame = runtime.fail("blame", ...codes, m.i64.extend_s(given.get()));
  return m.if(runtime.call("isScalarValue", given.get()), given.get(), blame);
}

/** What a program prints must reach the host before the host is called. */
export function flushIfNeeded(t: Target): Expr {
  return t.m.if(t.runtime.get("filled"), t.runtime.call("flush"));
}

/** The same holds when a call from the host returns, and that call fails if any of its output was lost. */
export function finishOutputIfNeeded({ m, runtime }: Target): Expr {
  return m.if(m.i32.or(runtime.get("filled"), runtime.get("lost")), runtime.call("finishOutput"));
}

function importName(t: Target, { name }: Port): string {
  return t.uniqueName(`${EXTERN_MODULE}.${name}`);
}

export function importExtern(t: Target, port: Port): void {
  const { params, result } = signatureOf(port);
  const paramTypes = binaryen.createType(params.map((param) => wasmType(crossingValueType(param))));
  t.m.addFunctionImport(importName(t, port), EXTERN_MODULE, port.name, paramTypes, resultType(result));
}

/** The host may call back into the module, so any call of it may collect. */
export function emitExternCall({ frame, result, roots }: Use, port: Port, args: readonly Atom[]): Expr {
  const { t } = frame;
  const operands = args.map((arg) =>
    arg.type === DYN ? t.runtime.call("newHandle", frame.atom(arg)) : frame.atom(arg),
  );
  const call = t.m.call(importName(t, port), operands, resultType(result.type));
  if (result.type === UNIT) return t.sequence([flushIfNeeded(t), frame.saving(roots, call)]);
  const given = frame.temporary("given", crossingValueType(result.type));
  const received = frame.local(result).set(fromHost(t, given, result.type, port.label));
  return t.sequence([flushIfNeeded(t), frame.saving(roots, given.set(call)), received]);
}

/** @param adapter the closure that the boundary made for the port. It is at top level, so it captures nothing. */
export function emitExport(t: Target, port: Port, adapter: Atom): void {
  const { m, runtime } = t;
  const code = staticCodeOf(adapter);
  const frame = new Frame(
    t,
    code.params.map(({ type }) => crossingValueType(type)),
  );
  const words = code.params.map(({ type }, i) => t.toWord(fromHost(t, frame.at(i), type, port.label.complement), type));
  const pending = t.lowered.conventions.of(code) === "pending" ? [t.i32(0)] : [];
  const word = frame.temporary("result", "i64");
  const value = code.result === DYN ? runtime.call("give", word.get()) : t.fromWord(word.get(), code.result);
  const body = [
    m.if(m.i32.ne(m.global.get(PHASE, binaryen.i32), t.i32(FINISHED)), runtime.fail("failOrder")),
    word.set(m.call(t.nameOf(code), [frame.atom(adapter), ...words, ...pending], binaryen.i64)),
    finishOutputIfNeeded(t),
    ...(code.result === UNIT ? [] : [value]),
  ];
  const name = t.uniqueName(`export ${port.name}`);
  frame.define(name, resultType(code.result), t.sequence(body, resultType(code.result)));
  t.exports.set(port.name, name);
}
