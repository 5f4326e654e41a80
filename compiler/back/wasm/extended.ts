/** What a module needs if its coercions mention seals or guards: the calls between the extended runtime and compiled code. */

import binaryen from "binaryen";
import * as layout from "../../../runtime-as/layout.js";
import { FREE_GROUP } from "../../extensions/polymorphism/types.js";
import type { Port } from "../../ir/calculi/port.js";
import { type Constructor, isComputation, paramsOf, resultOf, type Type } from "../../ir/types/type.js";
import { cached, present } from "../../support/collections.js";
import type { Atom, Pending } from "../lower/closed.js";
import type { ValueType } from "../lower/storage.js";
import { callIndirect } from "./calls.js";
import { Frame, type Local } from "./frame.js";
import type { Expr } from "./runtime.js";
import { FUNCTION_TABLE, type Target } from "./target.js";

/** A coercion's word, with any keys that it needs put in. It is good until the next collection. */
export function coercionWord(frame: Frame, { coercion, to, keys = [] }: Pending, from: Type): Expr {
  const { t } = frame;
  const closures = keys.map((key) => (key.kind === "static" ? t.staticClosure(key.code) : undefined));
  const word = t.i32(t.coercions.word({ coercion, from, to }, closures));
  if (closures.every((address) => address !== undefined)) return word;
  const given = keys.map((key) => t.runtime.call("giveKey", frame.word(key)));
  return t.sequence([...given, t.runtime.call("withKeys", word, t.i32(FREE_GROUP))], binaryen.i32);
}

/** The code of all generalised values that take this many keys: (V⟨gen X. t⟩) K ⟶ V⟨t[X := K]⟩ */
function emitGeneralisedEntry(t: Target, arity: number): string {
  const frame = new Frame(t, ["i32", ...Array<ValueType>(arity).fill("i64"), "i32"]);
  const given = Array.from({ length: arity }, (_, i) => t.runtime.call("giveKey", frame.at(i + 1).get()));
  const operands = [frame.at(0).get(), frame.at(arity + 1).get()];
  const name = `generalised/${arity}`;
  const enter = t.m.return_call(t.runtime.internal("enterGeneralised"), operands, binaryen.i64);
  frame.define(name, binaryen.i64, t.sequence([...given, enter], binaryen.i64));
  return name;
}

/** The runtime cannot write a call of each arity, so it imports this. Every key that it passes is that of Dyn. */
function emitInstantiator(t: Target): void {
  const { m } = t;
  const frame = new Frame(t, ["i32", "i32"]);
  const call = [...t.lowered.proxies.keyCounts].reduce((others, arity) => {
    const keys = Array.from({ length: arity }, () => t.i64(0n));
    return m.if(
      m.i32.eq(frame.at(1).get(), t.i32(arity)),
      callIndirect(t, frame.at(0).get, keys, [t.i32(0)], false),
      others,
    );
  }, m.unreachable());
  frame.define(t.runtime.takeImport("instantiateAtDyn"), binaryen.i64, call);
}

function emitGuardCaller(t: Target): void {
  const frame = new Frame(t, ["i32", "i64"]);
  const call = callIndirect(t, frame.at(0).get, [frame.at(1).get()], [t.i32(0)], true);
  frame.define(t.runtime.takeImport("callProgram"), binaryen.i64, call);
}

/** A constructor has one bridge, whichever of its datatype's twins it is from. */
export function nameOfBridge({ data, tag }: Constructor): string {
  return `${data.number},${tag}`;
}

function staticAddresses(t: Target, functions: readonly Atom[]): number[] {
  return functions.map((atom) => t.staticClosure(present(atom.kind === "static" ? atom.code : undefined, "bridge")));
}

/** Keeps the functions by which a host builds and reads one constructor's values. */
export function emitBridge(t: Target, port: Port, ctor: Constructor, functions: readonly Atom[]): void {
  const addresses = staticAddresses(t, functions);
  cached(t.bridges, port, () => new Map()).set(nameOfBridge(ctor), t.statics.append(addresses));
}

/** Keeps the functions that run a computation for a host, and that make one of its result. */
export function emitControlBridge(t: Target, functions: readonly Atom[]): void {
  const [run, wrap] = staticAddresses(t, functions);
  t.control = { run, wrap };
}

/** Where functions of this arity give computations, turns one into a Dyn for the host, or the host's Dyn into one. */
export function throughControl(frame: Frame, arity: number, way: "run" | "wrap", word: Local): Expr[] {
  const { t } = frame;
  const isOfArity = (ground: Type): boolean => ground.kind === "Function" && paramsOf(ground).length === arity;
  const ground = [...t.lowered.proxies.grounds].find(isOfArity);
  if (!ground || !isComputation(resultOf(ground))) return [];
  const closure = (): Expr => t.i32(present(t.control, "bridge")[way]);
  return [frame.saving([], word.set(callIndirect(t, closure, [word.get()], [t.i32(0)], false)))];
}

export function emitExtensions(t: Target): void {
  emitGuardCaller(t);
  emitInstantiator(t);
  t.statics.setControl(layout.CONTROL_GENERALISED_ENTRIES, t.firstGeneralisedEntry);
  for (const arity of t.lowered.proxies.keyCounts) {
    const place = t.i32(t.firstGeneralisedEntry + arity);
    t.m.addActiveElementSegment(FUNCTION_TABLE, `generalised ${arity}`, [emitGeneralisedEntry(t, arity)], place);
  }
}
