/** Injections and projections, in line: a compare and a branch. Only the cold path calls the runtime. */
import * as layout from "../../runtime-as/layout.js";
import { BULLET, type Label } from "../calculi/label.js";
import type { Atom } from "../lower/closed.js";
import { groundCode, isSmallInt, withArity } from "../lower/representation.js";
import { INT } from "../types/type.js";
import { contentOf, holdsOtherThan, injected, isNotLongTuple, isNotSmallInt } from "./dyn.js";
import type { Use } from "./objects.js";
import type { Expr } from "./runtime.js";

export function emitInjection({ frame, result, roots }: Use, subject: Atom): Expr {
  const { t } = frame;
  const dyn = frame.local(result);
  const direct = dyn.set(injected(t, frame.atom(subject), subject.type));
  if (subject.type !== INT || (subject.kind === "constant" && isSmallInt(subject.value as bigint))) return direct;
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
  const check = failUnless(use, holdsOtherThan(t, frame.atom(dyn), result.type), dyn, groundCode(result.type), label);
  return t.sequence([check, read]);
}

/** A tuple in a Dyn has only Dyn fields, so their offsets do not depend on its length. */
export function emitDynField(use: Use, dyn: Atom, index: number, label: Label): Expr {
  const { frame, result } = use;
  const { t } = frame;
  const expected = withArity(layout.KIND_LONG_TUPLE, index + 1);
  return t.sequence([
    failUnless(use, isNotLongTuple(t, frame.atom(dyn), index + 1), dyn, expected, label),
    frame.local(result).set(t.load("i64", (index + 1) * layout.WORD_SIZE, t.m.i32.wrap(frame.atom(dyn)))),
  ]);
}
