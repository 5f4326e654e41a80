/** Making, reading and writing heap objects. Each function gives a statement that leaves any result in `result`. */

import * as layout from "../../../runtime-as/layout.js";
import { emitMonotonic } from "../../extensions/monotonic/emit.js";
import { emitHistory } from "../../extensions/transient/emit.js";
import type { Operation } from "../../ir/calculi/operation.js";
import { ctorBuiltBy } from "../../ir/calculi/operation.js";
import { isScalarOperator } from "../../ir/calculi/primitives.js";
import type { Variable } from "../../ir/calculi/term.js";
import { elementOf } from "../../ir/types/type.js";
import { type Atom, type Closure, local } from "../lower/closed.js";
import { tracedAmong } from "../lower/roots.js";
import { kindOf, valueTypeOf } from "../lower/storage.js";
import { emitAccess, emitLength } from "./access.js";
import { emitKindTest } from "./casts.js";
import { emitBridge, emitControlBridge } from "./extended.js";
import type { Frame, Local, Use } from "./frame.js";
import { emitExport, emitExternCall } from "./ports.js";
import type { Expr } from "./runtime.js";
import { CELL_FILLED, CELL_VALUE, type Shape } from "./shapes.js";

function fill(frame: Frame, object: Local, shape: Shape, fields: readonly Atom[]): Expr[] {
  const { t } = frame;
  const stores = fields.map((field, i) =>
    t.store(valueTypeOf(field.type), shape.offsets[i], object.get(), frame.atom(field)),
  );
  return [t.store("i32", 0, object.get(), t.i32(shape.address)), ...stores];
}

function construct({ frame, result, roots }: Use, shape: Shape, fields: readonly Atom[]): Expr {
  const object = frame.local(result);
  const allocation = frame.allocate(object, shape.size, roots.concat(tracedAmong(fields)));
  return frame.t.sequence([allocation, ...fill(frame, object, shape, fields)]);
}

/** Allocates all the closures at once, so that each has an address before any captures it. */
export function emitClosures(frame: Frame, closures: readonly Closure[], roots: readonly Variable[]): Expr {
  const { t } = frame;
  const shapes = closures.map(({ code }) => t.shapes.closure(code));
  const objects = closures.map(({ variable }) => frame.local(variable));
  const size = shapes.reduce((sum, shape) => sum + shape.size, 0);
  return t.sequence([
    frame.allocate(objects[0], size, roots),
    ...objects.slice(1).map((object, i) => object.set(t.m.i32.add(objects[i].get(), t.i32(shapes[i].size)))),
    ...closures.flatMap(({ code, captures }, i) => [
      t.store("i32", layout.CLOSURE_CODE, objects[i].get(), t.i32(t.tableIndex(code))),
      ...fill(frame, objects[i], shapes[i], captures),
    ]),
  ]);
}

function cellOperation(use: Use, cell: Atom, operator: "cell" | "cell-ref" | "cell-set!", value?: Atom): Expr {
  const { frame, result, site } = use;
  const { t } = frame;
  const content = elementOf(cell.type);
  const shape = t.shapes.cell(content);
  const [filled, offset] = [shape.offsets[CELL_FILLED], shape.offsets[CELL_VALUE]];
  const setFilled = (flag: number): Expr => t.store("i32", filled, frame.atom(cell), t.i32(flag));
  if (operator === "cell") {
    // The collector reads the value before it is filled in, and passes over zero.
    const zero = t.store(valueTypeOf(content), offset, frame.atom(cell), t.fromWord(t.i64(0n), content));
    return t.sequence([construct(use, shape, []), setFilled(0), zero]);
  }
  if (value)
    return t.sequence([setFilled(1), t.store(valueTypeOf(content), offset, frame.atom(cell), frame.atom(value))]);
  return t.sequence([
    t.m.if(t.m.i32.eqz(t.load("i32", filled, frame.atom(cell))), t.runtime.fail("failUndefined", site())),
    frame.local(result).set(t.load(valueTypeOf(content), offset, frame.atom(cell))),
  ]);
}

export function emitObjectOperation(use: Use, operation: Operation & { readonly args: readonly Atom[] }): Expr {
  const { frame, result, roots, site } = use;
  const { t } = frame;
  const { operator, args } = operation;
  const [first, second, third] = args;
  if (isScalarOperator(operator)) throw new Error(`${operator} is not on objects`);
  switch (operator) {
    case "tuple":
    case "box":
    case "construct": {
      const ctor = ctorBuiltBy(operation);
      if (ctor && args.length === 0) return frame.local(result).set(t.i32(t.shapes.constant(result.type, ctor)));
      return construct(use, t.shapes.record(result.type, ctor), args);
    }
    case "tag":
      return frame.local(result).set(t.m.i64.load32_u(layout.SHAPE_TAG, 0, t.load("i32", 0, frame.atom(first))));
    case "history":
      return emitHistory(use, operation.action, args);
    case "monotonic":
      return emitMonotonic(use, operation.action, args);
    case "extern":
      return emitExternCall(use, operation.port, args);
    case "export":
      emitExport(t, operation.port, first);
      return t.m.nop();
    case "bridge":
      emitBridge(t, operation.port, operation.ctor, args);
      return t.m.nop();
    case "control-bridge":
      emitControlBridge(t, args);
      return t.m.nop();
    case "refute": {
      const { label, text } = operation;
      const codes = [t.statics.label(label), t.statics.text(text), kindOf(first.type)];
      return t.runtime.fail("refute", ...codes.map((code) => t.i32(code)), frame.word(first));
    }
    case "is?":
      return emitKindTest(use, first, operation.test);
    case "error":
    case "no-match":
      return t.runtime.fail(
        operator === "error" ? "failWith" : "failMatch",
        frame.word(first),
        t.i32(kindOf(first.type)),
        site(),
      );
    case "vector": {
      const shape = t.i32(t.shapes.of(result.type).address);
      const [length, filler] = first ? [frame.atom(first), frame.word(second)] : [t.i64(0n), t.i64(0n)];
      const vector = t.runtime.call("newVector", shape, length, filler, site());
      return frame.saving(roots, frame.local(result).set(vector));
    }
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
      return cellOperation(use, first ?? local(result), operator, second);
    case "print":
    case "display": {
      const writer = operator === "print" ? "printResult" : "display";
      return frame.saving(roots, t.runtime.call(writer, frame.word(first), t.i32(kindOf(first.type))));
    }
  }
}
