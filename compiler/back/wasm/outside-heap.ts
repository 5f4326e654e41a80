/** Stores to memory that holds no object of the program, and so needs no write barrier. heap.ts has the others. */
import * as layout from "../../../runtime-as/layout.js";
import type { ValueType } from "../lower/storage.js";
import type { Expr } from "./runtime.js";
import type { Target } from "./target.js";

const HANDLE_SIZE = 4;

/** To a global, the control block, or scratch space in the static data. */
export function storeStatic(t: Target, valueType: ValueType, base: number, offset: number, value: Expr): Expr {
  return t.m[valueType].store(offset, 0, t.i32(base), value);
}

export function storeOnRootStack(t: Target, base: Expr, slot: number, word: Expr): Expr {
  return t.m.i64.store(slot * layout.WORD_SIZE, 0, base, word);
}

/** The buffer holds plain bytes for the host, which the collector does not look at. */
export function storeInHostBuffer(t: Target, buffer: Expr, slot: number, handle: Expr): Expr {
  return t.m.i32.store(slot * HANDLE_SIZE, 0, buffer, handle);
}
