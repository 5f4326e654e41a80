/** Making, reading and writing heap objects. Each function gives a statement that leaves any result in `result`. */

import * as layout from "../../../runtime-as/layout.js";
import { holderOf } from "../../ir/calculi/operation.js";
import type { CellOperator } from "../../ir/calculi/primitives.js";
import type { Constructor } from "../../ir/types/type.js";
import type { CoreVariable } from "../core/term.js";
import { BOOL, coreType, DYN, elementOf } from "../core/types.js";
import { type Atom, type Closure, local } from "../lower/closed.js";
import { tracedAmong } from "../lower/roots.js";
import type { Frame, Local, Use } from "./frame.js";
import {
  type HeapField,
  initialiseField,
  initialiseHeader,
  initialiseShape,
  loadField,
  loadShape,
  overwriteField,
} from "./heap.js";
import type { Expr } from "./runtime.js";
import { CELL_FILLED, CELL_VALUE, type Shape } from "./shapes.js";

function fill(frame: Frame, object: Local, shape: Shape, fields: readonly Atom[]): Expr[] {
  const { t } = frame;
  const stores = fields.map((field, i) =>
    initialiseField(t, { object: object.get, offset: shape.offsets[i], type: field.type }, frame.atom(field)),
  );
  return [initialiseShape(t, object.get, shape), ...stores];
}

function newObject({ frame, result, roots }: Use, shape: Shape, fields: readonly Atom[]): Expr {
  const object = frame.local(result);
  const allocation = frame.allocate(object, shape.size, roots.concat(tracedAmong(fields)));
  return frame.t.sequence([allocation, ...fill(frame, object, shape, fields)]);
}

/** A tuple, a box, or a value of a datatype. */
export function emitRecord(use: Use, ctor: Constructor | undefined, fields: readonly Atom[]): Expr {
  const { frame, result } = use;
  const { t } = frame;
  if (ctor && fields.length === 0) return frame.local(result).set(t.i32(t.shapes.constant(result.type, ctor)));
  return newObject(use, t.shapes.record(result.type, ctor), fields);
}

export function emitTag({ frame, result }: Use, object: Atom): Expr {
  const { t } = frame;
  return frame.local(result).set(t.m.i64.load32_u(layout.SHAPE_TAG, 0, loadShape(t, frame.atom(object))));
}

/** @param args the length and the value to fill it with, or nothing for an empty vector */
export function emitVector({ frame, result, roots, site }: Use, args: readonly Atom[]): Expr {
  const { t } = frame;
  const shape = t.i32(t.shapes.of(result.type).address);
  const contents = args.length === 0 ? [t.i64(0n), t.i64(0n)] : [frame.atom(args[0]), frame.word(args[1])];
  const vector = t.runtime.call("newVector", shape, ...contents, site());
  return frame.saving(roots, frame.local(result).set(vector));
}

/** Allocates all the closures at once, so that each has an address before any captures it. */
export function emitClosures(frame: Frame, closures: readonly Closure[], roots: readonly CoreVariable[]): Expr {
  const { t } = frame;
  const shapes = closures.map(({ code }) => t.shapes.closure(code));
  const objects = closures.map(({ variable }) => frame.local(variable));
  const size = shapes.reduce((sum, shape) => sum + shape.size, 0);
  return t.sequence([
    frame.allocate(objects[0], size, roots),
    ...objects.slice(1).map((object, i) => object.set(t.m.i32.add(objects[i].get(), t.i32(shapes[i].size)))),
    ...closures.flatMap(({ code, captures }, i) => [
      initialiseHeader(t, objects[i].get, layout.CLOSURE_CODE, t.tableIndex(code)),
      ...fill(frame, objects[i], shapes[i], captures),
    ]),
  ]);
}

export function emitCellOperation(use: Use, operator: CellOperator, args: readonly Atom[]): Expr {
  const { frame, result, site } = use;
  const { t } = frame;
  const type = elementOf(
    coreType(
      holderOf(
        operator,
        args.map((arg) => arg.type),
        result.type,
      ),
    ),
  );
  const shape = t.shapes.cell(type);
  const object = frame.operand(args.at(0) ?? local(result));
  const filled = { object, offset: shape.offsets[CELL_FILLED], type: BOOL };
  const content = { object, offset: shape.offsets[CELL_VALUE], type };
  switch (operator) {
    case "cell":
      return t.sequence([
        newObject(use, shape, []),
        initialiseField(t, filled, t.i32(0)),
        // The collector reads the value before it is filled in, and passes over zero.
        initialiseField(t, content, t.fromWord(t.i64(0n), type)),
      ]);
    case "cell-set!":
      return t.sequence([overwriteField(t, filled, t.i32(1)), overwriteField(t, content, frame.atom(args[1]))]);
    case "cell-ref":
      return t.sequence([
        t.m.if(t.m.i32.eqz(loadField(t, filled)), t.runtime.fail("failUndefined", site())),
        frame.local(result).set(loadField(t, content)),
      ]);
  }
}

/** A slot of a function's spill vector. It holds a Dyn, or a pointer as the root stack does. */
function spillSlot(frame: Frame, holder: Atom, slot: number): HeapField {
  return { object: frame.operand(holder), offset: layout.VECTOR_ELEMENTS + slot * layout.WORD_SIZE, type: DYN };
}

/** With no value, empties the slot. */
export function emitStow(frame: Frame, holder: Atom, slot: number, value: Atom | undefined): Expr {
  const word = value ? frame.asRoot(frame.atom(value), value.type) : frame.t.i64(0n);
  return overwriteField(frame.t, spillSlot(frame, holder, slot), word);
}

/** A pointer is the low half of its slot. */
export function emitFetch({ frame, result }: Use, holder: Atom, slot: number): Expr {
  return frame.local(result).set(loadField(frame.t, { ...spillSlot(frame, holder, slot), type: result.type }));
}
