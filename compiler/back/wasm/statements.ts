/** `let x = operation`, as a Wasm statement. */

import { ctorBuiltBy } from "../../ir/calculi/operation.js";
import { isScalarOperator } from "../../ir/calculi/primitives.js";
import { textOf } from "../../report/source.js";
import { belongsToExtension } from "../core/extensions.js";
import type { CoreVariable } from "../core/term.js";
import { calleeOf } from "../lower/call-graph.js";
import type { Let, Operate } from "../lower/closed.js";
import { isTraced, kindOf, valueTypeOf } from "../lower/storage.js";
import { emitAccess, emitLength } from "./access.js";
import { countingFrame, emitCall, isHeapFull } from "./calls.js";
import { emitField, emitInjection, emitKindTest, emitProjection } from "./casts.js";
import { coercionWord, type Extensions } from "./extensions.js";
import type { Frame, Use } from "./frame.js";
import { emitCellOperation, emitFetch, emitRecord, emitStow, emitTag, emitVector } from "./objects.js";
import { storeStatic } from "./outside-heap.js";
import { emitExport, emitExternCall } from "./ports.js";
import { emitPrimitive } from "./primitives.js";
import type { Expr } from "./runtime.js";
import type { Target } from "./target.js";

/** The index of the place where an operation reports a run-time error. Reading a cell also gives the variable's name. */
function siteIndex({ statics }: Target, { span, operator }: Operate): number {
  return statics.site(span, operator === "cell-ref" ? textOf(span) : undefined);
}

function emitOperate(use: Use, extensions: Extensions, operation: Operate): Expr {
  const { frame, roots, site } = use;
  const { t } = frame;
  const { args } = operation;
  if (belongsToExtension(operation)) return extensions.operation(use, operation, args);
  const { operator } = operation;
  if (isScalarOperator(operator)) return emitPrimitive(use, operator, args);
  const [first, second, third] = args;
  switch (operator) {
    case "tuple":
    case "box":
    case "construct":
      return emitRecord(use, ctorBuiltBy(operation), args);
    case "tag":
      return emitTag(use, first);
    case "is?":
      return emitKindTest(use, first, operation.test);
    case "vector":
      return emitVector(use, args);
    case "unbox":
    case "box-set!":
      return emitAccess(use, { object: first, value: second });
    case "vector-ref":
    case "vector-set!":
      return emitAccess(use, { object: first, index: second, value: third });
    case "vector-length":
      return emitLength(use, first);
    case "cell":
    case "cell-ref":
    case "cell-set!":
      return emitCellOperation(use, operator, args);
    case "extern":
      return emitExternCall(use, operation.port, args);
    case "export":
      emitExport(t, operation.port, first);
      return t.m.nop();
    case "error":
    case "no-match": {
      const failure = operator === "error" ? "failWith" : "failMatch";
      return t.runtime.fail(failure, frame.word(first), t.i32(kindOf(first.type)), site());
    }
    case "print":
    case "display": {
      const writer = operator === "print" ? "printResult" : "display";
      return frame.saving(roots, t.runtime.call(writer, frame.word(first), t.i32(kindOf(first.type))));
    }
  }
}

/** Nothing reads a Unit, so an operation that gives one may leave its local as it is. */
export function emitLet(
  frame: Frame,
  extensions: Extensions,
  { variable: result, operation }: Let,
  roots: readonly CoreVariable[],
): Expr {
  const { t } = frame;
  const { runtime, statics } = t;
  const canFail = !("isInRange" in operation && operation.isInRange);
  const site = (): Expr => t.i32(operation.kind === "operate" && canFail ? siteIndex(t, operation) : 0);
  const use: Use = { frame, result, roots, site, canFail };
  const set = (value: Expr): Expr => frame.local(result).set(value);
  switch (operation.kind) {
    case "atom":
      return set(frame.atom(operation.subject));
    case "call": {
      const returned = emitCall(frame, operation, () => t.i32(0), false);
      const isWord = t.lowered.conventions.of(calleeOf(operation)) !== "plain";
      return frame.saving(roots, countingFrame(t, set(isWord ? t.fromWord(returned, result.type) : returned)));
    }
    case "operate":
      return emitOperate(use, extensions, operation);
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
    case "assign":
      return frame.local(operation.target).set(frame.atom(operation.subject));
    case "global":
      return set(t.load(valueTypeOf(result.type), statics.global(operation.global), t.i32(0)));
    case "setGlobal": {
      const { global, subject } = operation;
      const word = isTraced(global.type) ? frame.asRoot(frame.atom(subject), global.type) : frame.word(subject);
      return storeStatic(t, "i64", 0, statics.global(global), word);
    }
    case "release":
      return storeStatic(t, "i64", 0, statics.global(operation.global), t.i64(0n));
    case "stow":
      return emitStow(frame, operation.args[0], operation.slot, operation.args.at(1));
    case "fetch":
      return emitFetch(use, operation.subject, operation.slot);
  }
}
