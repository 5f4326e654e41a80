/**
 * What the runtime needs after a possible collection waits on the root stack. Each `restore…` undoes the last `save…`.
 * One that is given the old value gives it back if there was no need to save it.
 */
import { COERCIONS_MOVE } from "../build";
import { KIND_COERCION, KIND_DYN, KIND_POINTER } from "../layout";
import { isTraced } from "../memory/kinds";
import { popRoot, pushRoot } from "../memory/roots";
import { tagged } from "./dyn";

/** @param kind one that is traced */
export function asRoot(word: u64, kind: u32): u64 {
  return kind === KIND_DYN ? word : tagged(KIND_POINTER, <u32>word);
}

export function save(word: u64, kind: u32): void {
  if (isTraced(kind)) pushRoot(asRoot(word, kind));
}

export function restore(word: u64, kind: u32): u64 {
  if (!isTraced(kind)) return word;
  return kind === KIND_DYN ? popRoot() : <u64>restorePointer();
}

export function savePointer(pointer: usize): void {
  pushRoot(tagged(KIND_POINTER, <u32>pointer));
}

export function restorePointer(): usize {
  return <usize>popRoot();
}

export function saveCoercion(c: u32): void {
  if (COERCIONS_MOVE) pushRoot(tagged(KIND_COERCION, c));
}

export function restoreCoercion(c: u32): u32 {
  return COERCIONS_MOVE ? <u32>popRoot() : c;
}
