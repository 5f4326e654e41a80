/** The calls by which compiled code and the extended runtime hand each other keys. */
import binaryen from "binaryen";
import * as layout from "../../../runtime-as/layout.js";
import type { Atom } from "../../back/lower/closed.js";
import { callIndirect, entryFrame } from "../../back/wasm/calls.js";
import { Frame } from "../../back/wasm/frame.js";
import type { Expr } from "../../back/wasm/runtime.js";
import { FUNCTION_TABLE, type Target } from "../../back/wasm/target.js";
import { FREE_GROUP } from "./types.js";

/** A coercion's word with these keys in place of its free variables. */
export function emitWithKeys(frame: Frame, word: Expr, keys: readonly Atom[]): Expr {
  const { t } = frame;
  const given = keys.map((key) => t.runtime.call("giveKey", frame.word(key)));
  return t.sequence([...given, t.runtime.call("withKeys", word, t.i32(FREE_GROUP))], binaryen.i32);
}

/** The code of all generalised values that take this many keys: (V⟨gen X. t⟩) K ⟶ V⟨t[X := K]⟩ */
function emitGeneralisedEntry(t: Target, arity: number): string {
  const { frame, closure, words, pending } = entryFrame(t, arity);
  const given = words.map((key) => t.runtime.call("giveKey", key.get()));
  const name = `generalised/${arity}`;
  const enter = t.m.return_call(t.runtime.internal("enterGeneralised"), [closure.get(), pending.get()], binaryen.i64);
  frame.define(name, binaryen.i64, t.sequence([...given, enter], binaryen.i64));
  return name;
}

/** They are in the function table, by the number of their keys. */
export function emitGeneralisedEntries(t: Target): void {
  t.statics.setControl(layout.CONTROL_GENERALISED_ENTRIES, t.firstExtensionEntry);
  for (const arity of t.lowered.proxies.extensions.instances.keyCounts) {
    const place = t.i32(t.firstExtensionEntry + arity);
    t.m.addActiveElementSegment(FUNCTION_TABLE, `generalised ${arity}`, [emitGeneralisedEntry(t, arity)], place);
  }
}

/** The runtime cannot write a call of each arity, so it imports this. Every key that it passes is that of Dyn. */
export function emitInstantiator(t: Target): void {
  const { m } = t;
  const frame = new Frame(t, ["i32", "i32"]);
  const closure = frame.at(0);
  const keyCount = frame.at(1);
  let call = m.unreachable();
  for (const arity of t.lowered.proxies.extensions.instances.keyCounts) {
    const keys = Array.from({ length: arity }, () => t.i64(0n));
    call = m.if(m.i32.eq(keyCount.get(), t.i32(arity)), callIndirect(t, closure.get, keys, [t.i32(0)], false), call);
  }
  frame.define(t.runtime.takeImport("instantiateAtDyn"), binaryen.i64, call);
}
