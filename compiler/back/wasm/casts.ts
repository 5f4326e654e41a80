/** Injections and projections, in line: a compare and a branch. Only the cold path calls the runtime. */

import * as layout from "../../../runtime-as/layout.js";
import { BULLET, type Label } from "../../ir/calculi/label.js";
import type { KindTest } from "../../ir/types/kind-test.js";
import type { CoreField } from "../core/term.js";
import { coreType, INT } from "../core/types.js";
import type { Atom } from "../lower/closed.js";
import { isSmallInt, valueTypeOf, withArity } from "../lower/storage.js";
import { contentOf, holdsOtherThan, injected, isNotOfKind, isNotSmallInt } from "./dyn.js";
import type { Use } from "./frame.js";
import { loadShape } from "./heap.js";
import type { Expr } from "./runtime.js";

export function emitInjection({ frame, result, roots }: Use, subject: Atom): Expr {
  const { t } = frame;
  const dyn = frame.local(result);
  const direct = dyn.set(injected(t, frame.atom(subject), subject.type));
  if (subject.type !== INT || isSmallInt(subject)) return direct;
  const boxed = frame.saving(roots, dyn.set(t.runtime.call("injectBigInt", dyn.get())));
  return t.sequence([direct, t.m.if(isNotSmallInt(t, dyn.get()), boxed)]);
}

function failUnless({ frame }: Use, isWrong: Expr, dyn: Atom, ground: number, label: Label): Expr {
  const { t } = frame;
  return t.m.if(
    isWrong,
    t.runtime.fail("failProjection", frame.atom(dyn), t.i32(ground), t.i32(t.statics.label(label))),
  );
}

export function emitProjection(use: Use, dyn: Atom, label: Label): Expr {
  const { frame, result } = use;
  const { t } = frame;
  const content = frame.local(result);
  if (result.type === INT) {
    const unboxed = t.runtime.call("projectBigInt", content.get(), t.i32(t.statics.label(label)));
    return t.m.if(isNotSmallInt(t, content.tee(frame.atom(dyn))), content.set(unboxed));
  }
  const read = content.set(contentOf(t, frame.atom(dyn), result.type));
  if (label === BULLET) return read;
  const check = failUnless(
    use,
    holdsOtherThan(t, frame.atom(dyn), result.type),
    dyn,
    t.statics.ground(result.type),
    label,
  );
  return t.sequence([check, read]);
}

export function emitField(use: Use, subject: Atom, { index, label, layout: type, ctor }: CoreField): Expr {
  const { frame, result } = use;
  const { t } = frame;
  const read = (offset: number, tuple: Expr): Expr =>
    frame.local(result).set(t.load(valueTypeOf(result.type), offset, tuple));
  if (ctor && t.lowered.proxies.outer.has(subject.type)) {
    const isProxy = t.m.i32.eq(loadShape(t, frame.atom(subject)), t.i32(t.shapes.proxy(ctor)));
    const word = t.runtime.call("fieldThrough", frame.atom(subject), t.i32(index));
    const through = frame.saving(use.roots, frame.local(result).set(t.fromWord(word, result.type)));
    return t.m.if(isProxy, through, read(t.shapes.record(subject.type, ctor).offsets[index], frame.atom(subject)));
  }
  if (!label) return read(t.shapes.record(subject.type, ctor).offsets[index], frame.atom(subject));
  const isWrong = type
    ? holdsOtherThan(t, frame.atom(subject), type)
    : isNotOfKind(t, frame.atom(subject), layout.KIND_TUPLE, index + 1);
  // A ground tuple has only Dyn fields, so their offsets do not depend on its length.
  const offset = type ? t.shapes.of(type).offsets[index] : (index + 1) * layout.WORD_SIZE;
  const check = failUnless(use, isWrong, subject, withArity(layout.KIND_LONG_TUPLE, index + 1), label);
  return t.sequence([check, read(offset, t.m.i32.wrap(frame.atom(subject)))]);
}

/** `is?` */
export function emitKindTest({ frame, result }: Use, dyn: Atom, { ground, anySize }: KindTest): Expr {
  const { t } = frame;
  const word = (): Expr => frame.atom(dyn);
  const isOther = (): Expr => {
    if (anySize) return isNotOfKind(t, word(), t.statics.ground(ground) & layout.KIND_MASK);
    if (ground !== INT) return holdsOtherThan(t, word(), coreType(ground));
    return t.m.i32.and(isNotSmallInt(t, word()), isNotOfKind(t, word(), layout.KIND_BIG_INT));
  };
  return frame.local(result).set(t.m.i32.eqz(isOther()));
}
