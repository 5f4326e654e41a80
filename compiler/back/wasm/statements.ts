/** `let x = operation`, as a Wasm statement. */

import binaryen from "binaryen";
import { VECTOR_ELEMENTS, WORD_SIZE } from "../../../runtime-as/layout.js";
import { isScalarOperator } from "../../ir/calculi/primitives.js";
import type { Variable } from "../../ir/calculi/term.js";
import { textOf } from "../../report/source.js";
import { calleeOf } from "../lower/call-graph.js";
import type { Atom, ClosedOperation } from "../lower/closed.js";
import { isTraced, valueTypeOf } from "../lower/storage.js";
import { countingFrame, emitCall, isHeapFull } from "./calls.js";
import { emitField, emitInjection, emitProjection } from "./casts.js";
import { coercionWord } from "./extended.js";
import type { Frame, Use } from "./frame.js";
import { emitObjectOperation } from "./objects.js";
import type { Expr } from "./runtime.js";
import { emitScalar } from "./scalars.js";
import { emitStringOperation, isStringOperator } from "./strings.js";

function slotOffset(slot: number): number {
  return VECTOR_ELEMENTS + slot * WORD_SIZE;
}

/** Nothing reads a Unit, so an operation that gives one may leave its local as it is. */
export function emitLet(frame: Frame, result: Variable, operation: ClosedOperation, roots: readonly Variable[]): Expr {
  const { t } = frame;
  const { runtime, statics } = t;
  const canFail = !("isInRange" in operation && operation.isInRange);
  const site = (): Expr => {
    if (operation.kind !== "operate" || !operation.span || !canFail) return t.i32(0);
    const { span, operator } = operation;
    return t.i32(statics.site(span, operator === "cell-ref" ? textOf(span) : undefined));
  };
  const use: Use = {
    frame,
    result,
    roots,
    site,
    canFail,
  };
  const set = (value: Expr): Expr => frame.local(result).set(value);
  switch (operation.kind) {
    case "atom":
      return set(frame.atom(operation.subject));
    case "call": {
      const returned = emitCall(frame, operation, () => t.i32(0), false);
      const isWord = t.lowered.conventions(calleeOf(operation)) !== "plain";
      return frame.saving(roots, countingFrame(t, set(isWord ? t.fromWord(returned, result.type) : returned)));
    }
    case "operate": {
      const { operator, args } = operation;
      if (!isScalarOperator(operator)) return emitObjectOperation(use, operation);
      if (isStringOperator(operator)) return emitStringOperation(use, operator, args);
      const value = emitScalar(frame, operator, args, site);
      return binaryen.getExpressionType(value) === binaryen.none ? value : set(value);
    }
    case "field":
      return emitField(use, operation.subject, operation);
    case "inject":
      return emitInjection(use, operation.subject);
    case "project":
      return emitProjection(use, operation.subject, operation.label);
    case "fail": {
      const { label, expected, subject } = operation;
      const codes = [statics.label(label), statics.ground(expected), statics.ground(subject.type)];
      return runtime.fail("blame", ...codes.map((code) => t.i32(code)), frame.word(subject));
    }
    case "coerce": {
      const { subject } = operation;
      const word = coercionWord(frame, { ...operation, to: result.type }, subject.type);
      return frame.saving(roots, set(t.fromWord(runtime.call("coerce", word, frame.word(subject)), result.type)));
    }
    case "poll":
      return t.m.if(isHeapFull(t), frame.saving(roots, runtime.call("collect", t.i64(0n))));
    case "assign": {
      const [target, value] = operation.args;
      return frame.local((target as Atom & { kind: "local" }).variable).set(frame.atom(value));
    }
    case "global":
      return set(t.load(valueTypeOf(result.type), statics.global(operation.global), t.i32(0)));
    case "setGlobal": {
      const { global, subject } = operation;
      const word = isTraced(global.type) ? frame.asRoot(frame.atom(subject), global.type) : frame.word(subject);
      return t.store("i64", statics.global(global), t.i32(0), word);
    }
    case "stow": {
      const [holder, value] = operation.args;
      const word = value ? frame.asRoot(frame.atom(value), value.type) : t.i64(0n);
      return t.store("i64", slotOffset(operation.slot), frame.atom(holder), word);
    }
    case "fetch":
      return set(t.load(valueTypeOf(result.type), slotOffset(operation.slot), frame.atom(operation.subject)));
    case "release":
      return t.store("i64", statics.global(operation.global), t.i32(0), t.i64(0n));
  }
}
