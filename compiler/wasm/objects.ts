/** Making, reading and writing heap objects. Each function gives a statement that leaves any result in `result`. */
import * as layout from "../../runtime-as/layout.js";
import type { Operator, ScalarOperator } from "../calculi/primitives.js";
import type { Variable } from "../calculi/term.js";
import { type Atom, type Closure, local } from "../lower/closed.js";
import { kindOf, machineOf, sizeOf } from "../lower/representation.js";
import { tracedAmong } from "../lower/roots.js";
import { elementOf } from "../types/type.js";
import type { Frame, Local } from "./frame.js";
import type { Expr, Operand } from "./runtime.js";
import { CELL_FILLED, CELL_VALUE, type Shape } from "./shapes.js";

/** One statement being emitted. */
export interface Use {
  readonly frame: Frame;
  readonly result: Variable;
  /** What must survive if it collects. */
  readonly roots: readonly Variable[];
  /** Where it reports a run-time error. */
  readonly site: Operand;
}

function fill(frame: Frame, object: Local, shape: Shape, fields: readonly Atom[]): Expr[] {
  const { t } = frame;
  const stores = fields.map((field, i) =>
    t.store(machineOf(field.type), shape.offsets[i], object.get(), frame.atom(field)),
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
  const shapes = closures.map(({ captures }) => t.shapes.closure(captures.map(({ type }) => type)));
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

/** Reads or writes an element in line, unless the index is out of range or the object is a proxy. */
function access(use: Use, object: Atom, index: Atom | undefined, value: Atom | undefined): Expr {
  const { frame, result, roots, site } = use;
  const { t } = frame;
  const { m, runtime } = t;
  const element = elementOf(object.type);
  const shape = t.shapes.of(object.type);
  const length = (): Expr => t.load("i32", layout.VECTOR_LENGTH, frame.atom(object));
  const scaled = index && m.i32.mul(m.i32.wrap(frame.atom(index)), t.i32(sizeOf(element)));
  const address = scaled ? m.i32.add(frame.atom(object), scaled) : frame.atom(object);
  const direct = value
    ? t.store(machineOf(element), shape.offsets[0], address, frame.atom(value))
    : frame.local(result).set(t.load(machineOf(element), shape.offsets[0], address));
  const isOutOfRange = index && m.i64.ge_u(frame.atom(index), m.i64.extend_u(length()));

  if (!t.lowered.proxies.outer.has(object.type)) {
    if (!isOutOfRange) return direct;
    return t.sequence([m.if(isOutOfRange, runtime.fail("failIndex", frame.atom(index), length(), site())), direct]);
  }
  const [position, where] = index ? [frame.atom(index), site()] : [t.i64(0n), t.i32(0)];
  const through = value
    ? runtime.call("writeThrough", frame.atom(object), position, frame.word(value), where)
    : frame.local(result).set(t.fromWord(runtime.call("readThrough", frame.atom(object), position, where), element));
  const isIndirect = isOutOfRange ?? m.i32.ne(t.load("i32", 0, frame.atom(object)), t.i32(shape.address));
  return m.if(isIndirect, frame.saving(roots, through), direct);
}

function vectorLength({ frame, result }: Use, vector: Atom): Expr {
  const { t } = frame;
  const { m } = t;
  const length = (): Expr => t.load("i32", layout.VECTOR_LENGTH, frame.atom(vector));
  const mayBeProxy = t.lowered.proxies.outer.has(vector.type);
  const found = mayBeProxy ? m.if(length(), length(), t.runtime.call("vectorLength", frame.atom(vector))) : length();
  return frame.local(result).set(m.i64.extend_u(found));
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
    const zero = t.store(machineOf(content), offset, frame.atom(cell), t.fromWord(t.i64(0n), content));
    return t.sequence([construct(use, shape, []), setFilled(0), zero]);
  }
  if (value)
    return t.sequence([setFilled(1), t.store(machineOf(content), offset, frame.atom(cell), frame.atom(value))]);
  return t.sequence([
    t.m.if(t.m.i32.eqz(t.load("i32", filled, frame.atom(cell))), t.runtime.fail("failUndefined", site())),
    frame.local(result).set(t.load(machineOf(content), offset, frame.atom(cell))),
  ]);
}

export function emitObjectOperation(
  use: Use,
  operator: Exclude<Operator, ScalarOperator>,
  args: readonly Atom[],
): Expr {
  const { frame, result, roots, site } = use;
  const { t } = frame;
  const [first, second, third] = args;
  switch (operator) {
    case "tuple":
    case "box":
      return construct(use, t.shapes.of(result.type), args);
    case "vector": {
      const shape = t.i32(t.shapes.of(result.type).address);
      const vector = t.runtime.call("newVector", shape, frame.atom(first), frame.word(second), site());
      return frame.saving(roots, frame.local(result).set(vector));
    }
    case "unbox":
    case "box-set!":
      return access(use, first, undefined, second);
    case "vector-ref":
    case "vector-set!":
      return access(use, first, second, third);
    case "vector-length":
      return vectorLength(use, first);
    case "cell":
    case "cell-ref":
    case "cell-set!":
      return cellOperation(use, first ?? local(result), operator, second);
    case "print":
      return t.runtime.call("printResult", frame.word(first), t.i32(kindOf(first.type)));
  }
}
