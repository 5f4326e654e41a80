/** What a host can ask of a value that it holds. */
import { readThrough, writeThrough } from "../casts/references";
import { heldBy, takeHandle } from "../collector/handles";
import { hostError } from "../failure/stop";
import {
  HOST_FUNCTION_ID,
  KIND_BOOL,
  KIND_CHAR,
  KIND_DATA,
  KIND_FLOAT,
  KIND_FUNCTION,
  KIND_INT,
  KIND_STRING,
  KIND_TUPLE,
} from "../layout";
import { arityOf, isReference } from "../memory/kinds";
import { baseOf, HOST_BUFFER, push, truncate } from "../memory/scratch";
import { contentOf, groundOfDyn, kindOfDyn } from "../values/dyn";
import { characterAt, headerOf, lengthOf, shapeOf, storedLength, withoutProxy, wordAt } from "../values/objects";
import { HOST_FUNCTION_SHAPE, tagOfShape } from "../values/shapes";
import { abiGroundOf } from "./abi";
import { give } from "./buffer";
import { fieldForHost } from "./constructors";

export function hostKind(handle: u32): u32 {
  return abiGroundOf(groundOfDyn(heldBy(handle)));
}

export function hostArity(handle: u32): u32 {
  return arityOf(groundOfDyn(heldBy(handle)));
}

function kindHeldBy(handle: u32): u32 {
  return kindOfDyn(heldBy(handle));
}

function wrongKind(): void {
  hostError("used a value as one of another kind");
}

export function objectHeldBy(handle: u32, kind: u32): usize {
  if (kindHeldBy(handle) !== kind) wrongKind();
  return <usize>heldBy(handle);
}

/** The id of the host's own function, or -1 for one of the program's. */
export function hostFunctionId(handle: u32): i32 {
  const closure = objectHeldBy(handle, KIND_FUNCTION);
  return headerOf(closure) === HOST_FUNCTION_SHAPE ? load<i32>(closure, HOST_FUNCTION_ID) : -1;
}

/** An Int, a Bool or a Char. */
export function hostToInt(handle: u32): i64 {
  const kind = kindHeldBy(handle);
  if (kind !== KIND_INT && kind !== KIND_BOOL && kind !== KIND_CHAR) wrongKind();
  return contentOf(kind, heldBy(handle));
}

export function hostToFloat(handle: u32): f64 {
  if (kindHeldBy(handle) !== KIND_FLOAT) wrongKind();
  return reinterpret<f64>(contentOf(KIND_FLOAT, heldBy(handle)));
}

export function hostLength(handle: u32): u32 {
  const kind = kindHeldBy(handle);
  if (!isReference(kind) && kind !== KIND_TUPLE && kind !== KIND_DATA && kind !== KIND_STRING) wrongKind();
  return lengthOf(withoutProxy(<usize>heldBy(handle)));
}

/** Puts a string's characters in the buffer. */
export function hostText(handle: u32): usize {
  const text = objectHeldBy(handle, KIND_STRING);
  truncate(HOST_BUFFER, 0);
  for (let i: u32 = 0; i < storedLength(text); i++) push(HOST_BUFFER, characterAt(text, i));
  return baseOf(HOST_BUFFER);
}

export function hostTag(handle: u32): u32 {
  return tagOfShape(shapeOf(objectHeldBy(handle, KIND_DATA)));
}

/** The object that a handle holds, if it has a field or an element `index`. */
function holderOf(handle: u32, index: u32): usize {
  if (kindHeldBy(handle) === KIND_STRING) wrongKind();
  if (index >= hostLength(handle)) hostError("used an index that is out of range");
  return <usize>heldBy(handle);
}

export function hostGet(handle: u32, index: u32, port: u32): u32 {
  const object = holderOf(handle, index);
  if (kindHeldBy(handle) === KIND_DATA) return give(fieldForHost(heldBy(handle), index, port));
  return give(withoutProxy(object) !== object ? readThrough(object, index, 0) : wordAt(object, index));
}

export function hostSet(handle: u32, index: u32, value: u32): void {
  if (!isReference(kindHeldBy(handle))) wrongKind();
  writeThrough(holderOf(handle, index), index, takeHandle(value), 0);
}
