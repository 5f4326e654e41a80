/**
 * The ABI of handles, which docs/hosts.md describes. The host is untyped code, so a handle holds a Dyn, and nothing
 * that the host passes is trusted. Each function collects only at its end, when all that it made is in a handle.
 */

import { abiGroundOf } from "./abi";
import { apply } from "./cast";
import { collect, isFull } from "./collector";
import { contentOf, groundOf, inject, tagged } from "./dyn";
import { hostError } from "./failure";
import { HOST_FUNCTION_SHAPE, heldBy, newHandle, newHostFunction, takeHandle } from "./handles";
import { allocate, heapBase, restoreRoots, rootBase, rootTop } from "./heap";
import { isScalarValue } from "./input";
import * as layout from "./layout";
import {
  characterAt,
  fieldKind,
  fieldOffset,
  LOOSE_TUPLE_SHAPE,
  lengthOf,
  shapeOf,
  storeWord,
  withoutProxy,
  wordAt,
} from "./objects";
import { resetOutput } from "./output";
import { abandonPrinting } from "./print";
import { callProgram } from "./program";
import { readThrough, writeThrough } from "./references";
import { scannedAll } from "./scan";
import { BUFFER, baseOf, emptyScratch, push, sizeOf, truncate } from "./scratch";
import { stringOfCodes } from "./strings";

const MOST_ARITY: u32 = 10_000;

function setting(offset: usize): u32 {
  return load<u32>(load<usize>(layout.CONTROL_HOST) + offset);
}

function requireStarted(): void {
  if (heapBase === 0) hostError("must start the module first");
}

export function give(dyn: u64): u32 {
  requireStarted();
  const handle = newHandle(dyn);
  if (isFull()) collect(0);
  return handle;
}

function giveObject(kind: u32, arity: u32, object: usize): u32 {
  return give(tagged(kind | (arity << layout.KIND_BITS), <u32>object));
}

/** Gives room for `count` 32-bit words, all 0. It is good until the next call into the module. */
export function hostBuffer(count: u32): usize {
  requireStarted();
  truncate(BUFFER, 0);
  for (let i: u32 = 0; i < count; i++) push(BUFFER, 0);
  return baseOf(BUFFER);
}

function bufferLength(): u32 {
  requireStarted();
  return <u32>sizeOf(BUFFER) / 4;
}

/** The value of handle `i` in the buffer, which is used up. */
export function takeArgument(i: u32): u64 {
  return takeHandle(load<u32>(baseOf(BUFFER) + i * 4));
}

/** A NaN of the host's could have the bits of a tag. */
function canonicalFloat(value: f64): f64 {
  return isNaN(value) ? NaN : value;
}

export function hostInt(value: i64): u32 {
  requireStarted();
  return give(inject(layout.KIND_INT, value));
}

export function hostFloat(value: f64): u32 {
  return give(inject(layout.KIND_FLOAT, reinterpret<u64>(canonicalFloat(value))));
}

export function hostBool(value: u32): u32 {
  return give(tagged(layout.KIND_BOOL, <u32>(value !== 0)));
}

function requireChar(code: u32): u32 {
  if (!isScalarValue(code)) hostError("gave a character that is no Unicode scalar value");
  return code;
}

export function hostChar(code: u32): u32 {
  return give(tagged(layout.KIND_CHAR, requireChar(code)));
}

export function hostString(): u32 {
  for (let i: u32 = 0; i < bufferLength(); i++) requireChar(load<u32>(baseOf(BUFFER) + i * 4));
  return giveObject(layout.KIND_STRING, 0, stringOfCodes(baseOf(BUFFER), bufferLength()));
}

/** An object whose fields are the buffer's values, each a Dyn in its own word after the first. */
function filled(shape: usize): usize {
  const count = bufferLength();
  const object = allocate((count + 1) * layout.WORD_SIZE);
  store<usize>(object, shape);
  store<u32>(object, count, layout.VECTOR_LENGTH);
  for (let i: u32 = 0; i < count; i++)
    store<u64>(object + i * layout.WORD_SIZE, takeArgument(i), layout.VECTOR_ELEMENTS);
  return object;
}

/** With no fields, this is (). A length that the program never casts to has no shape of its own. */
export function hostTuple(): u32 {
  const count = bufferLength();
  if (count === 0) return give(tagged(layout.KIND_UNIT, 0));
  if (count > MOST_ARITY) hostError("made a tuple with too many fields");
  const shape = count < setting(layout.HOST_TUPLE_COUNT) ? load<usize>(setting(layout.HOST_TUPLES) + count * 4) : 0;
  return giveObject(layout.KIND_TUPLE, count, filled(shape !== 0 ? shape : LOOSE_TUPLE_SHAPE));
}

export function hostVector(): u32 {
  return giveObject(layout.KIND_VECT, 0, filled(setting(layout.HOST_VECTOR_SHAPE)));
}

export function hostBox(): u32 {
  if (bufferLength() !== 1) hostError("must make a box of one value");
  return giveObject(layout.KIND_REF, 0, filled(setting(layout.HOST_BOX_SHAPE)));
}

/** The bridge of a constructor that has contracts: [ the closure that builds | one that reads each field … ] */
function bridgeOf(entry: usize): usize {
  return EXTENDED ? load<usize>(entry, 4) : 0;
}

/** [ shape | bridge | for each field, its coercion to Dyn and its coercion from Dyn … ] */
function constructorEntry(datatype: u32, tag: u32, port: u32): usize {
  const datatypes = port < setting(layout.HOST_PORT_COUNT) ? load<usize>(setting(layout.HOST_PORTS) + port * 4) : 0;
  if (datatypes === 0) hostError("named a port that takes and gives no handle");
  const constructors = datatype < setting(layout.HOST_DATATYPE_COUNT) ? load<usize>(datatypes + datatype * 4) : 0;
  if (constructors === 0 || tag >= load<u32>(constructors))
    hostError("named a constructor that cannot cross at that port");
  return load<usize>(constructors + tag * 4, 4);
}

export function hostConstruct(datatype: u32, tag: u32, port: u32): u32 {
  const entry = constructorEntry(datatype, tag, port);
  const shape = load<usize>(entry);
  if (bufferLength() !== load<u32>(shape, layout.SHAPE_COUNT))
    hostError("gave a constructor the wrong number of fields");
  if (EXTENDED && bridgeOf(entry) !== 0)
    return give(callProgram(load<usize>(bridgeOf(entry)), takeHandle(hostTuple())));
  const object = allocate(load<usize>(shape, layout.SHAPE_SIZE));
  store<usize>(object, shape);
  for (let i: u32 = 0; i < bufferLength(); i++) {
    storeWord(
      object + fieldOffset(shape, i),
      fieldKind(shape, i),
      apply(load<u32>(entry + i * 8, 12), takeArgument(i)),
    );
  }
  return giveObject(layout.KIND_DATA, datatype, object);
}

/** The program has code to call only the arities that it casts to, and any other can only be handed back. */
export function hostFunction(arity: u32): u32 {
  requireStarted();
  if (arity > MOST_ARITY) hostError("made a function with too many parameters");
  const closure = newHostFunction();
  store<u32>(closure, setting(layout.HOST_FIRST_ENTRY) + arity, layout.CLOSURE_CODE);
  return giveObject(layout.KIND_FUNCTION, arity, closure);
}

export function hostKind(handle: u32): u32 {
  return abiGroundOf(groundOf(heldBy(handle)));
}

function kindOf(handle: u32): u32 {
  return groundOf(heldBy(handle)) & layout.KIND_MASK;
}

function wrongKind(): void {
  hostError("used a value as one of another kind");
}

function objectOf(handle: u32, kind: u32): usize {
  if (kindOf(handle) !== kind) wrongKind();
  return <usize>heldBy(handle);
}

/** The id of the host's own function, or -1 for one of the program's. */
export function hostFunctionId(handle: u32): i32 {
  const closure = objectOf(handle, layout.KIND_FUNCTION);
  return load<usize>(closure) === HOST_FUNCTION_SHAPE ? load<i32>(closure, layout.HOST_FUNCTION_ID) : -1;
}

/** The closure to call with the buffer's values. */
export function hostCallee(handle: u32): usize {
  const closure = objectOf(handle, layout.KIND_FUNCTION);
  if (hostArity(handle) !== bufferLength()) hostError("called a function with the wrong number of arguments");
  return closure;
}

export function hostArity(handle: u32): u32 {
  return groundOf(heldBy(handle)) >> layout.KIND_BITS;
}

/** An Int, a Bool or a Char. */
export function hostToInt(handle: u32): i64 {
  const kind = kindOf(handle);
  if (kind !== layout.KIND_INT && kind !== layout.KIND_BOOL && kind !== layout.KIND_CHAR) wrongKind();
  return contentOf(kind, heldBy(handle));
}

export function hostToFloat(handle: u32): f64 {
  if (kindOf(handle) !== layout.KIND_FLOAT) wrongKind();
  return reinterpret<f64>(contentOf(layout.KIND_FLOAT, heldBy(handle)));
}

function hasLength(kind: u32): bool {
  const isReference = kind === layout.KIND_REF || kind === layout.KIND_VECT;
  return isReference || kind === layout.KIND_TUPLE || kind === layout.KIND_DATA || kind === layout.KIND_STRING;
}

export function hostLength(handle: u32): u32 {
  if (!hasLength(kindOf(handle))) wrongKind();
  return lengthOf(withoutProxy(<usize>heldBy(handle)));
}

/** Puts a string's characters in the buffer. */
export function hostText(handle: u32): usize {
  const text = objectOf(handle, layout.KIND_STRING);
  truncate(BUFFER, 0);
  for (let i: u32 = 0, length = lengthOf(text); i < length; i++) push(BUFFER, characterAt(text, i));
  return baseOf(BUFFER);
}

export function hostTag(handle: u32): u32 {
  return load<u32>(shapeOf(objectOf(handle, layout.KIND_DATA)), layout.SHAPE_TAG);
}

function holderOf(handle: u32, index: u32): usize {
  if (kindOf(handle) === layout.KIND_STRING) wrongKind();
  if (index >= hostLength(handle)) hostError("used an index that is out of range");
  return <usize>heldBy(handle);
}

export function hostGet(handle: u32, index: u32, port: u32): u32 {
  const object = holderOf(handle, index);
  if (withoutProxy(object) !== object) return give(readThrough(object, index, 0));
  if (kindOf(handle) !== layout.KIND_DATA) return give(wordAt(object, index));
  const entry = constructorEntry(hostArity(handle), hostTag(handle), port);
  if (EXTENDED && bridgeOf(entry) !== 0)
    return give(callProgram(load<usize>(bridgeOf(entry) + index * 4, 4), heldBy(handle)));
  return give(apply(load<u32>(entry + index * 8, 8), wordAt(object, index)));
}

export function hostSet(handle: u32, index: u32, value: u32): void {
  if (kindOf(handle) !== layout.KIND_REF && kindOf(handle) !== layout.KIND_VECT) wrongKind();
  writeThrough(holderOf(handle, index), index, takeHandle(value), 0);
}

export function hostCopy(handle: u32): u32 {
  return give(heldBy(handle));
}

export function hostRelease(handle: u32): void {
  takeHandle(handle);
}

export function hostDepth(): u32 {
  return <u32>(rootTop - rootBase);
}

/** Makes the instance fit for use again, after a call that was entered at this depth has been cut off. */
export function hostRecover(depth: u32): void {
  if (depth > hostDepth() || depth % layout.WORD_SIZE !== 0) hostError("recovered to a depth that there was not");
  restoreRoots(depth);
  abandonPrinting();
  emptyScratch();
  scannedAll(false);
  resetOutput();
}

/** Guards an export, which needs the top level to have run, or a start, which needs it not to have. */
export function failOrder(): void {
  hostError("must start the module once, and let that finish before it calls an export");
}

/** The module has no code to call a function of an arity that its program never mentions. That is the host's own. */
export function failCall(): void {
  hostError("must call its own function itself");
}
