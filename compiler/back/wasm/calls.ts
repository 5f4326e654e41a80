/** Calls, direct and through closures, and the entries of function proxies. */

import binaryen from "binaryen";
import * as layout from "../../../runtime-as/layout.js";
import { calleeOf } from "../lower/call-graph.js";
import { type Call, type Code, operandsOf, resultOfCall } from "../lower/closed.js";
import { resultValueType } from "../lower/pending.js";
import type { ValueType } from "../lower/storage.js";
import { Frame, type Local } from "./frame.js";
import { storeStatic } from "./outside-heap.js";
import type { Expr, Operand } from "./runtime.js";
import { entryParams, FUNCTION_TABLE, type Target, wasmType } from "./target.js";

/** Comparing a closure's code with each that it may be is quicker than an indirect call, up to this many. */
const MOST_CANDIDATES = 8;
/** Each candidate repeats the arguments. */
const MOST_REPEATED_ARGUMENTS = 32;

function codeOf(t: Target, closure: Expr): Expr {
  return t.load("i32", layout.CLOSURE_CODE, closure);
}

export function callIndirect(t: Target, closure: Operand, words: Expr[], pending: Expr[], tail: boolean): Expr {
  const call = tail ? t.m.return_call_indirect : t.m.call_indirect;
  const params = entryParams(words.length, pending.length > 0);
  return call(FUNCTION_TABLE, codeOf(t, closure()), [closure(), ...words, ...pending], params, binaryen.i64);
}

/**
 * A call, giving what the callee's convention returns.
 * @param pending the coercion to pass if the callee takes one
 */
export function emitCall(frame: Frame, call: Call, pending: Operand, tail: boolean): Expr {
  const { t } = frame;
  const convention = t.lowered.conventions.of(calleeOf(call));
  const coercion = (): Expr[] => (convention === "pending" ? [pending()] : []);
  const result = wasmType(resultValueType(convention, resultOfCall(call)));
  const direct = (code: Code, operands: Expr[]): Expr =>
    (tail ? t.m.return_call : t.m.call)(t.nameOf(code), [...operands, ...coercion()], result);
  if (call.code)
    return direct(
      call.code,
      operandsOf(call).map((atom) => frame.atom(atom)),
    );

  const closure = (): Expr => frame.atom(call.closure);
  const words = (): Expr[] => call.args.map((arg) => frame.word(arg));
  const candidates = t.entriesOf(call.closure.type);
  const { length } = candidates;
  if (length === 0 || length > MOST_CANDIDATES || length * call.args.length > MOST_REPEATED_ARGUMENTS) {
    return callIndirect(t, closure, words(), coercion(), tail);
  }
  const calls = candidates.map((code) => direct(code, [closure(), ...words()]));
  return calls.reduce((others, next, i) =>
    t.m.if(t.m.i32.eq(codeOf(t, closure()), t.i32(t.tableIndex(candidates[i]))), next, others),
  );
}

export const FRAME_COUNTER = "frames";

/** Counts a frame while `call` runs, and records the most that there have been. */
export function countingFrame(t: Target, call: Expr): Expr {
  if (!t.countsFrames) return call;
  const { m } = t;
  const frames = (): Expr => m.global.get(FRAME_COUNTER, binaryen.i32);
  const add = (amount: number): Expr => m.global.set(FRAME_COUNTER, m.i32.add(frames(), t.i32(amount)));
  const isPeak = m.i32.gt_u(frames(), t.load("i32", layout.CONTROL_PEAK_FRAMES, t.i32(0)));
  return t.sequence([
    add(1),
    m.if(isPeak, storeStatic(t, "i32", 0, layout.CONTROL_PEAK_FRAMES, frames())),
    call,
    add(-1),
  ]);
}

export function isHeapFull({ m, runtime }: Target): Expr {
  return m.i32.gt_u(runtime.get("heapTop"), runtime.get("heapLimit"));
}

interface EntryFrame {
  readonly frame: Frame;
  readonly closure: Local;
  readonly words: readonly Local[];
  readonly pending: Local;
}

/** The frame of code that serves all closures of one kind and arity, with its parameters. */
export function entryFrame(t: Target, arity: number): EntryFrame {
  const frame = new Frame(t, ["i32", ...Array<ValueType>(arity).fill("i64"), "i32"]);
  const words = Array.from({ length: arity }, (_, i) => frame.at(i + 1));
  return { frame, closure: frame.at(0), words, pending: frame.at(arity + 1) };
}

/** s ⨟ k, where s is not the identity. Most often k is. */
export function composeOnto(t: Target, s: Operand, k: Operand): Expr {
  return t.m.if(k(), t.runtime.call("compose", s(), k()), s());
}

/**
 * The code of all proxies of one arity: (U⟨s … → t⟩) V … ⟶ (U V⟨s⟩ …)⟨t⟩, with t composed into the pending
 * coercion so that the call of U is a tail call. AssemblyScript cannot write that call, so it is emitted here.
 */
export function emitProxyEntry(t: Target, arity: number): string {
  const { m, runtime } = t;
  const { frame, closure: proxy, words, pending } = entryFrame(t, arity);
  const part = frame.temporary("part", "i32");
  /** The table can move when a coercion is added, so each part is found afresh. */
  const partAt = (i: number): Expr => {
    const node = m.i32.add(
      t.load("i32", layout.CONTROL_COERCIONS, t.i32(0)),
      t.load("i32", layout.PROXY_COERCION, proxy.get()),
    );
    return part.tee(t.load("i32", layout.NODE_PARTS + 4 * i, node));
  };
  const spill = t.statics.append(Array(2 * arity).fill(0));
  const withWordsInMemory = (action: Expr): Expr =>
    t.sequence([
      ...words.map((word, i) => storeStatic(t, "i64", spill, i * layout.WORD_SIZE, word.get())),
      action,
      ...words.map((word, i) => word.set(t.load("i64", i * layout.WORD_SIZE, t.i32(spill)))),
    ]);
  const castInLine = (): Expr[] => [
    m.if(isHeapFull(t), withWordsInMemory(proxy.set(runtime.call("collectInProxy", proxy.get(), t.i32(spill))))),
    ...words.map((word, i) => m.if(partAt(i), word.set(runtime.call("apply", part.get(), word.get())))),
    m.if(partAt(arity), pending.set(composeOnto(t, part.get, pending.get))),
  ];
  // In the extended runtime any of the casts may collect.
  const castInRuntime = (): Expr[] => [
    withWordsInMemory(proxy.set(runtime.call("castArguments", proxy.get(), t.i32(spill), pending.get()))),
    pending.set(runtime.get("resultCoercion")),
  ];
  const target = (): Expr => t.load("i32", layout.PROXY_TARGET, proxy.get());
  const body = [
    ...(t.isExtended ? castInRuntime() : castInLine()),
    callIndirect(
      t,
      target,
      words.map((word) => word.get()),
      [pending.get()],
      true,
    ),
  ];
  const name = `proxy/${arity}`;
  frame.define(name, binaryen.i64, t.sequence(body, binaryen.i64));
  return name;
}
