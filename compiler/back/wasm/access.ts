/** Reading and writing boxes and vectors. All but an access through an uncommon proxy is done in line. */

import * as layout from "../../../runtime-as/layout.js";
import { type CoreType, DYN, elementOf, FLOAT, INT, referenceType } from "../core/types.js";
import type { Atom } from "../lower/closed.js";
import { contentOf, holdsOtherThan, injected, isNotSmallInt } from "./dyn.js";
import type { Use } from "./frame.js";
import { type HeapField, loadField, loadShape, overwriteField } from "./heap.js";
import type { Expr } from "./runtime.js";

/** A box has no index, and a read has no value. */
export interface AccessOperands {
  readonly object: Atom;
  readonly index?: Atom;
  readonly value?: Atom;
}

function lengthOf({ frame: { t } }: Use, vector: Expr): Expr {
  return t.load("i32", layout.VECTOR_LENGTH, vector);
}

function isOutOfRange(use: Use, vector: Expr, index: Atom): Expr {
  const { m } = use.frame.t;
  return m.i64.ge_u(use.frame.atom(index), m.i64.extend_u(lengthOf(use, vector)));
}

/** Writes the value to a field, or with no value reads the field. */
export function readOrWrite({ frame, result }: Use, field: HeapField, value: Atom | undefined): Expr {
  const { t } = frame;
  return value ? overwriteField(t, field, frame.atom(value)) : frame.local(result).set(loadField(t, field));
}

/** The elements of the object under a proxy that tags or untags this kind of number. */
function elementUnder(proxy: CoreType, number: CoreType): CoreType {
  return elementOf(proxy) === DYN ? number : DYN;
}

/**
 * The commonest proxies only tag or untag numbers, and have shapes that say so. This does the access for one and
 * branches to `done`, or falls through: on any other object, a bad index, a big Int or a value to blame.
 */
function throughNumberProxy(use: Use, { object, index, value }: AccessOperands, number: CoreType, done: string): Expr {
  const { frame, result } = use;
  const { t } = frame;
  const { m } = t;
  const element = elementOf(object.type);
  const target = frame.temporary("target", "i32");
  const word = frame.temporary("element", "i64");
  const slot: HeapField = {
    object: target.get,
    offset: layout.VECTOR_ELEMENTS,
    index: index && frame.operand(index),
    type: elementUnder(object.type, number),
    isWord: true,
  };
  const shape = t.runtime.constant(number === INT ? "INT_PROXY_SHAPE" : "FLOAT_PROXY_SHAPE");
  const untags = value ? element === DYN : element !== DYN;
  const checks: Expr[] = [];
  if (number === INT) checks.push(isNotSmallInt(t, word.get()));
  else if (untags) checks.push(holdsOtherThan(t, word.get(), FLOAT));
  const float = (): Expr =>
    untags ? t.toWord(contentOf(t, word.get(), FLOAT), FLOAT) : injected(t, t.fromWord(word.get(), FLOAT), FLOAT);
  const cast = number === INT ? word.get() : float();
  const other = `${done} ${number.kind}`;
  return m.block(other, [
    m.br(other, m.i32.ne(loadShape(t, frame.atom(object)), t.i32(shape))),
    target.set(t.load("i32", layout.PROXY_TARGET, frame.atom(object))),
    ...(index ? [m.br(other, isOutOfRange(use, target.get(), index))] : []),
    word.set(value ? frame.word(value) : loadField(t, slot)),
    ...checks.map((isWrong) => m.br(other, isWrong)),
    value ? overwriteField(t, slot, cast) : frame.local(result).set(t.fromWord(cast, element)),
    m.br(done),
  ]);
}

function throughProxy(use: Use, access: AccessOperands): Expr {
  const { frame, result, roots, site } = use;
  const { object, index, value } = access;
  const { t } = frame;
  const element = elementOf(object.type);
  const position = index ? frame.atom(index) : t.i64(0n);
  const where = index ? site() : t.i32(0);
  const call = value
    ? t.runtime.call("writeThrough", frame.atom(object), position, frame.word(value), where)
    : frame.local(result).set(t.fromWord(t.runtime.call("readThrough", frame.atom(object), position, where), element));
  const done = frame.newLabel("access");
  const mayTag = (number: CoreType): boolean =>
    (element === DYN || element === number) &&
    t.lowered.proxies.inner.has(referenceType(index ? "Vect" : "Ref", elementUnder(object.type, number)));
  const numbers = [INT, FLOAT].filter(mayTag);
  return t.m.block(done, [
    ...numbers.map((number) => throughNumberProxy(use, access, number, done)),
    frame.saving(roots, call),
  ]);
}

export function emitAccess(use: Use, access: AccessOperands): Expr {
  const { frame, site } = use;
  const { object, index, value } = access;
  const { t } = frame;
  const { m } = t;
  const element = elementOf(object.type);
  const shape = t.shapes.of(object.type);
  const held = frame.operand(object);
  const field = { object: held, offset: shape.offsets[0], index: index && frame.operand(index), type: element };
  const direct = readOrWrite(use, field, value);
  if (t.lowered.proxies.outer.has(object.type)) {
    const isIndirect = index ? isOutOfRange(use, held(), index) : m.i32.ne(loadShape(t, held()), t.i32(shape.address));
    return m.if(isIndirect, throughProxy(use, access), direct);
  }
  if (!index || !use.canFail) return direct;
  const failure = t.runtime.fail("failIndex", frame.atom(index), lengthOf(use, held()), site());
  return t.sequence([m.if(isOutOfRange(use, held(), index), failure), direct]);
}

export function emitLength(use: Use, vector: Atom): Expr {
  const { frame, result } = use;
  const { m, runtime, lowered } = frame.t;
  const length = (): Expr => lengthOf(use, frame.atom(vector));
  const mayBeProxy = lowered.proxies.outer.has(vector.type);
  const found = mayBeProxy ? m.if(length(), length(), runtime.call("vectorLength", frame.atom(vector))) : length();
  return frame.local(result).set(m.i64.extend_u(found));
}
