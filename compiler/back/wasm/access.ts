/** Reading and writing boxes and vectors. All but an access through an uncommon proxy is done in line. */
import * as layout from "../../../runtime-as/layout.js";
import { DYN, elementOf, FLOAT, INT, referenceType, type Type } from "../../ir/types/type.js";
import type { Atom } from "../lower/closed.js";
import { sizeOf, valueTypeOf } from "../lower/storage.js";
import { contentOf, holdsOtherThan, injected, isNotSmallInt } from "./dyn.js";
import type { Use } from "./frame.js";
import type { Expr, Operand } from "./runtime.js";

/** A box has no index, and a read has no value. */
export interface Access {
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

function addressOf({ frame }: Use, object: Expr, index: Atom | undefined, size: number): Expr {
  const { m } = frame.t;
  return index ? m.i32.add(object, m.i32.shl(m.i32.wrap(frame.atom(index)), frame.t.i32(Math.log2(size)))) : object;
}

/**
 * The commonest proxies only tag or untag numbers, and have shapes that say so. This does the access for one and
 * branches to `done`, or falls through: on any other object, a bad index, a big Int or a value to blame.
 */
function throughNumberProxy(use: Use, { object, index, value }: Access, number: Type, done: string): Expr {
  const { frame, result } = use;
  const { t } = frame;
  const { m } = t;
  const element = elementOf(object.type);
  const [target, word] = [frame.temporary("target", "i32"), frame.temporary("element", "i64")];
  const slot = (): Expr => addressOf(use, target.get(), index, layout.WORD_SIZE);
  const shape = t.runtime.constant(number === INT ? "INT_PROXY_SHAPE" : "FLOAT_PROXY_SHAPE");
  const untags = (element === DYN) === (value !== undefined);
  const isWrong = number === INT ? isNotSmallInt(t, word.get()) : untags && holdsOtherThan(t, word.get(), FLOAT);
  const float = (): Expr =>
    untags ? t.toWord(contentOf(t, word.get(), FLOAT), FLOAT) : injected(t, t.fromWord(word.get(), FLOAT), FLOAT);
  const cast = number === INT ? word.get() : float();
  const other = `${done} ${number.kind}`;
  return m.block(other, [
    m.br(other, m.i32.ne(t.load("i32", 0, frame.atom(object)), t.i32(shape))),
    target.set(t.load("i32", layout.PROXY_TARGET, frame.atom(object))),
    ...(index ? [m.br(other, isOutOfRange(use, target.get(), index))] : []),
    word.set(value ? frame.word(value) : t.load("i64", layout.VECTOR_ELEMENTS, slot())),
    ...(isWrong ? [m.br(other, isWrong)] : []),
    value ? t.store("i64", layout.VECTOR_ELEMENTS, slot(), cast) : frame.local(result).set(t.fromWord(cast, element)),
    m.br(done),
  ]);
}

function throughProxy(use: Use, access: Access): Expr {
  const { frame, result, roots, site } = use;
  const { object, index, value } = access;
  const { t } = frame;
  const element = elementOf(object.type);
  const [position, where] = index ? [frame.atom(index), site()] : [t.i64(0n), t.i32(0)];
  const call = value
    ? t.runtime.call("writeThrough", frame.atom(object), position, frame.word(value), where)
    : frame.local(result).set(t.fromWord(t.runtime.call("readThrough", frame.atom(object), position, where), element));
  const done = frame.newLabel("access");
  const numbers = [INT, FLOAT].filter((number) => {
    const inner = element === DYN ? number : element === number && DYN;
    return inner && t.lowered.proxies.inner.has(referenceType(index ? "Vect" : "Ref", inner));
  });
  return t.m.block(done, [
    ...numbers.map((number) => throughNumberProxy(use, access, number, done)),
    frame.saving(roots, call),
  ]);
}

export function emitAccess(use: Use, access: Access): Expr {
  const { frame, result, site } = use;
  const { object, index, value } = access;
  const { t } = frame;
  const { m } = t;
  const element = elementOf(object.type);
  const shape = t.shapes.of(object.type);
  const held: Operand = () => frame.atom(object);
  const address = addressOf(use, held(), index, sizeOf(element));
  const direct = value
    ? t.store(valueTypeOf(element), shape.offsets[0], address, frame.atom(value))
    : frame.local(result).set(t.load(valueTypeOf(element), shape.offsets[0], address));
  if (t.lowered.proxies.outer.has(object.type)) {
    const isIndirect = index
      ? isOutOfRange(use, held(), index)
      : m.i32.ne(t.load("i32", 0, held()), t.i32(shape.address));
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
