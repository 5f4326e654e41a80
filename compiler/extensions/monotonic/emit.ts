/** The actions on monotonic cells. Each is told the cell's tag, and so its layout. */
import * as layout from "../../../runtime-as/layout.js";
import type { Atom } from "../../back/lower/closed.js";
import { tracedAmong } from "../../back/lower/roots.js";
import { sizeOf, valueTypeOf } from "../../back/lower/storage.js";
import type { Use } from "../../back/wasm/frame.js";
import type { Expr } from "../../back/wasm/runtime.js";
import { isBox } from "../../ir/types/type.js";
import { type MonotonicAction, OPEN } from "./actions.js";

function emitMake({ frame, result, roots, site }: Use, action: MonotonicAction, args: readonly Atom[]): Expr {
  const { t } = frame;
  const { m } = t;
  const [shape, cell] = [t.shapes.monotonic(result.type, action), frame.local(result)];
  const fill = args.at(isBox(result.type) ? 0 : 1);
  const word = (): Expr => (fill ? frame.word(fill) : t.i64(0n));
  if (isBox(result.type)) {
    return t.sequence([
      frame.allocate(cell, shape.size, roots.concat(tracedAmong(args))),
      t.store("i32", 0, cell.get(), t.i32(shape.address)),
      t.store("i64", layout.VECTOR_ELEMENTS, cell.get(), t.i64(0n)),
      t.store("i64", shape.offsets[0], cell.get(), word()),
    ]);
  }
  // A length that is refused stays as it is, for the message.
  const isValid = (): Expr => m.i64.extend_u(m.i64.lt_u(frame.atom(args[0]), t.i64(2n ** 32n)));
  const slots = action.tag === OPEN ? m.i64.add(frame.atom(args[0]), isValid()) : frame.atom(args[0]);
  return frame.saving(roots, cell.set(t.runtime.call("newVector", t.i32(shape.address), slots, word(), site())));
}

export function emitMonotonic(use: Use, action: MonotonicAction, args: readonly Atom[]): Expr {
  if (action.kind === "make") return emitMake(use, action, args);
  const { frame, result, site } = use;
  const { t } = frame;
  const { m } = t;
  const [cell, operand] = args;
  const length = (): Expr =>
    m.i32.sub(t.load("i32", layout.VECTOR_LENGTH, frame.atom(cell)), t.i32(Number(action.tag === OPEN)));
  switch (action.kind) {
    case "length":
      return frame.local(result).set(m.i64.extend_u(length()));
    case "types":
      return frame.local(result).set(t.load("i32", layout.VECTOR_ELEMENTS, frame.atom(cell)));
    case "set-types!":
      return t.store("i64", layout.VECTOR_ELEMENTS, frame.atom(cell), frame.asRoot(frame.atom(operand), operand.type));
    case "become":
      return t.runtime.call("become", frame.atom(cell), frame.atom(operand));
    default: {
      const [index, value] = isBox(cell.type) ? [undefined, operand] : [operand, args.at(2)];
      const [machine, offset] = [valueTypeOf(action.element), t.shapes.monotonic(cell.type, action).offsets[0]];
      const step = index && m.i32.shl(m.i32.wrap(frame.atom(index)), t.i32(Math.log2(sizeOf(action.element))));
      const address = step ? m.i32.add(frame.atom(cell), step) : frame.atom(cell);
      const access = value
        ? t.store(machine, offset, address, frame.atom(value))
        : frame.local(result).set(t.load(machine, offset, address));
      if (!index || !use.canFail) return access;
      const failure = t.runtime.fail("failIndex", frame.atom(index), length(), site());
      return t.sequence([m.if(m.i64.ge_u(frame.atom(index), m.i64.extend_u(length())), failure), access]);
    }
  }
}
