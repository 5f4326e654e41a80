/**
 * How values pass in the ABI of handles, which docs/modules.md describes. The host is untyped code, so a handle holds a
 * Dyn, and nothing that the host passes is trusted. Each function of this folder collects only at its end, when all
 * that it made is in a handle.
 */
import { collectIfFull } from "../collector/collect";
import { heldBy, newHandle, takeHandle } from "../collector/handles";
import { hostError } from "../failure/stop";
import { CONTROL_HOST } from "../layout";
import { heapBase } from "../memory/heap";
import { withArity } from "../memory/kinds";
import { baseOf, HOST_BUFFER, push, stackWord, truncate, wordCountOf } from "../memory/scratch";
import { tagged } from "../values/dyn";

/** @param offset that of a field in the record at CONTROL_HOST */
export function hostSetting(offset: usize): u32 {
  return load<u32>(load<usize>(CONTROL_HOST) + offset);
}

export function requireStarted(): void {
  if (heapBase === 0) hostError("must start the module first");
}

export function give(dyn: u64): u32 {
  requireStarted();
  const handle = newHandle(dyn);
  collectIfFull();
  return handle;
}

export function giveObject(kind: u32, arity: u32, object: usize): u32 {
  return give(tagged(withArity(kind, arity), <u32>object));
}

/** Gives room for `count` 32-bit words, all 0. It is good until the next call into the module. */
export function hostBuffer(count: u32): usize {
  requireStarted();
  truncate(HOST_BUFFER, 0);
  for (let i: u32 = 0; i < count; i++) push(HOST_BUFFER, 0);
  return baseOf(HOST_BUFFER);
}

export function bufferLength(): u32 {
  requireStarted();
  return wordCountOf(HOST_BUFFER);
}

/** The value of handle `i` in the buffer, which is used up. */
export function takeArgument(i: u32): u64 {
  return takeHandle(stackWord(HOST_BUFFER, i));
}

export function hostCopy(handle: u32): u32 {
  return give(heldBy(handle));
}

export function hostRelease(handle: u32): void {
  takeHandle(handle);
}
