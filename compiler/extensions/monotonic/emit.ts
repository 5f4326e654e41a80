/** The actions on monotonic cells. Each is told the cell's tag, and so its layout. */

import * as layout from "../../../runtime-as/layout.js";
import { type CoreType, coreType, DYN } from "../../back/core/types.js";
import type { Atom } from "../../back/lower/closed.js";
import { tracedAmong } from "../../back/lower/roots.js";
import { isTraced, sizeOf } from "../../back/lower/storage.js";
import { readOrWrite } from "../../back/wasm/access.js";
import type { Use } from "../../back/wasm/frame.js";
import { type HeapField, initialiseField, initialiseShape, loadField, overwriteField } from "../../back/wasm/heap.js";
import type { Expr, Operand } from "../../back/wasm/runtime.js";
import type { Shape } from "../../back/wasm/shapes.js";
import type { Details } from "../../back/wasm/statics.js";
import type { Target } from "../../back/wasm/target.js";
import { isBox } from "../../ir/types/type.js";
import { last } from "../../support/collections.js";
import { type MonotonicAction, OPEN } from "./actions.js";

/** How many words come before the elements and are not among them. An open cell keeps its list of types there. */
function hiddenWords({ tag }: MonotonicAction): number {
  return tag === OPEN ? 1 : 0;
}

/** Where an open cell has its list of types, which is held as a root is. */
function typesField(cell: Operand): HeapField {
  return { object: cell, offset: layout.VECTOR_ELEMENTS, type: DYN };
}

/** The part of a box that the collector follows. */
function tracedRange(element: CoreType, end: number): Details {
  if (!isTraced(element)) return [];
  const isDyn = element === DYN;
  return [
    [isDyn ? layout.SHAPE_DYNS : layout.SHAPE_POINTERS, layout.VECTOR_ELEMENTS],
    [isDyn ? layout.SHAPE_DYNS_END : layout.SHAPE_POINTERS_END, end],
  ];
}

function shapeOf({ shapes }: Target, holder: CoreType, action: MonotonicAction): Shape {
  const element = coreType(action.element);
  const offset = layout.VECTOR_ELEMENTS + hiddenWords(action) * layout.WORD_SIZE;
  if (isBox(holder)) {
    const details: Details = [[layout.SHAPE_TAG, action.tag], ...tracedRange(element, offset + sizeOf(element))];
    return shapes.describe({ form: layout.FORM_BOX, details }, offset + layout.WORD_SIZE, [element], [offset]);
  }
  const details: Details = [
    [layout.SHAPE_TAG, action.tag],
    [layout.SHAPE_HIDDEN, hiddenWords(action)],
  ];
  return shapes.describe({ form: layout.FORM_VECTOR, details }, sizeOf(element), [element], [offset]);
}

function emitMake({ frame, result, roots, site }: Use, action: MonotonicAction, args: readonly Atom[]): Expr {
  const { t } = frame;
  const { m } = t;
  const shape = shapeOf(t, result.type, action);
  const cell = frame.local(result);
  const fill = args.at(isBox(result.type) ? 0 : 1);
  const word = (): Expr => (fill ? frame.word(fill) : t.i64(0n));
  if (isBox(result.type)) {
    const content = { object: cell.get, offset: shape.offsets[0], type: coreType(action.element), isWord: true };
    return t.sequence([
      frame.allocate(cell, shape.size, roots.concat(tracedAmong(args))),
      initialiseShape(t, cell.get, shape),
      initialiseField(t, typesField(cell.get), t.i64(0n)),
      initialiseField(t, content, word()),
    ]);
  }
  // A length that is refused stays as it is, for the message.
  const isValid = (): Expr => m.i64.extend_u(m.i64.lt_u(frame.atom(args[0]), t.i64(2n ** 32n)));
  const slots = action.tag === OPEN ? m.i64.add(frame.atom(args[0]), isValid()) : frame.atom(args[0]);
  return frame.saving(roots, cell.set(t.runtime.call("newVector", t.i32(shape.address), slots, word(), site())));
}

function lengthOf(t: Target, cell: Expr, action: MonotonicAction): Expr {
  return t.m.i32.sub(t.load("i32", layout.VECTOR_LENGTH, cell), t.i32(hiddenWords(action)));
}

function emitReadOrWrite(use: Use, action: MonotonicAction, [cell, ...operands]: readonly Atom[]): Expr {
  const { frame, site } = use;
  const { t } = frame;
  const { m } = t;
  const index = isBox(cell.type) ? undefined : frame.operand(operands[0]);
  const value = action.kind === "write" ? last(operands) : undefined;
  const [offset] = shapeOf(t, cell.type, action).offsets;
  const access = readOrWrite(
    use,
    { object: frame.operand(cell), offset, index, type: coreType(action.element) },
    value,
  );
  if (!index || !use.canFail) return access;
  const length = (): Expr => lengthOf(t, frame.atom(cell), action);
  const failure = t.runtime.fail("failIndex", index(), length(), site());
  return t.sequence([m.if(m.i64.ge_u(index(), m.i64.extend_u(length())), failure), access]);
}

export function emitMonotonic(use: Use, action: MonotonicAction, args: readonly Atom[]): Expr {
  const { frame, result } = use;
  const { t } = frame;
  const [cell, operand] = args;
  switch (action.kind) {
    case "make":
      return emitMake(use, action, args);
    case "read":
    case "write":
      return emitReadOrWrite(use, action, args);
    case "length":
      return frame.local(result).set(t.m.i64.extend_u(lengthOf(t, frame.atom(cell), action)));
    case "types":
      // The pointer is the low half of the word.
      return frame.local(result).set(loadField(t, { ...typesField(frame.operand(cell)), type: result.type }));
    case "set-types!":
      return overwriteField(t, typesField(frame.operand(cell)), frame.asRoot(frame.atom(operand), operand.type));
    case "become":
      return t.runtime.call("become", frame.atom(cell), frame.atom(operand));
  }
}
