/**
 * Handles to JavaScript values, guided by the declared type. Data is copied, without recursion.
 * Functions, boxes and vectors are shared: JavaScript gets a wrapper.
 */
import * as layout from "../../runtime-as/layout.js";
import { CONS_TAG, type Description, DYN_INDEX, LIST_DATATYPE, partOf, type TypeDescription } from "./abi.js";
import type { Guest } from "./guest.js";
import type { Incoming } from "./incoming.js";
import { type Crossing, checkCount } from "./scalars.js";
import type { HostFunctions, Wrappers } from "./sharing.js";

/** Under transient checks, what is inside a value need not be as it was declared. It then comes as a Dyn would. */
function isAsDeclared(declared: TypeDescription, kind: number, arity: number): boolean {
  switch (kind) {
    case layout.ABI_KIND_DATA:
      return declared.datatype === arity;
    case layout.ABI_KIND_TUPLE:
      return declared.kind === "Tuple" && declared.parts.length === arity;
    case layout.ABI_KIND_FUNCTION:
      return declared.kind === "Function" && declared.parts.length === arity + 1;
    case layout.ABI_KIND_REF:
      return declared.kind === "Ref";
    default:
      return declared.kind === "Vect";
  }
}

/** A handle that is still to be converted, and the place for its value. */
interface Pending {
  readonly handle: number;
  readonly type: number;
  readonly into: unknown[];
  readonly at: number;
}

export class Outgoing {
  constructor(
    private readonly guest: Guest,
    private readonly description: Description,
    private readonly wrappers: Wrappers,
    private readonly functions: HostFunctions,
    private readonly incoming: Incoming,
  ) {}

  /** Uses up the handle. */
  fromHandle(handle: number, type: number, crossing: Crossing): unknown {
    const result: unknown[] = [];
    const pending: Pending[] = [{ handle, type, into: result, at: 0 }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      next.into[next.at] = this.begin(next, pending, crossing);
      this.guest.abi.release(next.handle);
    }
    return result[0];
  }

  /** The value of a handle, with any parts left to `pending`. */
  private begin({ handle, type: declared }: Pending, pending: Pending[], crossing: Crossing): unknown {
    const { description } = this;
    const { abi } = this.guest;
    const ground = abi.kind(handle);
    const kind = ground & layout.ABI_KIND_MASK;
    const arity = ground >> layout.ABI_KIND_BITS;
    const type = isAsDeclared(description.types[declared], kind, arity) ? declared : DYN_INDEX;
    switch (kind) {
      case layout.ABI_KIND_INT:
        return abi.to_int(handle);
      case layout.ABI_KIND_FLOAT:
        return abi.to_float(handle);
      case layout.ABI_KIND_BOOL:
        return abi.to_int(handle) !== 0n;
      case layout.ABI_KIND_CHAR:
        return String.fromCodePoint(Number(abi.to_int(handle)));
      case layout.ABI_KIND_UNIT:
        return undefined;
      case layout.ABI_KIND_STRING:
        return this.text(handle);
      case layout.ABI_KIND_TUPLE:
        return this.fields(handle, (i) => partOf(description, type, i), pending, crossing);
      case layout.ABI_KIND_DATA:
        return this.data(handle, arity, type, pending, crossing);
      case layout.ABI_KIND_FUNCTION: {
        const id = abi.function_id(handle);
        return id >= 0 ? this.functions.get(id).call : this.wrapFunction(abi.copy(handle), arity, type, crossing);
      }
      case layout.ABI_KIND_REF:
      case layout.ABI_KIND_VECT:
        return this.wrapCells(abi.copy(handle), kind === layout.ABI_KIND_REF, partOf(description, type, 0), crossing);
      default:
        return this.wrapOpaque(abi.copy(handle), ground);
    }
  }

  private text(handle: number): string {
    const { abi } = this.guest;
    const length = abi.length(handle);
    const codes = this.guest.words(abi.text(handle), length);
    return Array.from(codes, (code) => String.fromCodePoint(code)).join("");
  }

  private fields(handle: number, typeOf: (i: number) => number, pending: Pending[], crossing: Crossing): unknown[] {
    const { abi } = this.guest;
    const fields = Array(abi.length(handle)).fill(undefined);
    for (let at = 0; at < fields.length; at++)
      pending.push({ handle: abi.get(handle, at, crossing.number), type: typeOf(at), into: fields, at });
    return fields;
  }

  private data(handle: number, datatype: number, type: number, pending: Pending[], crossing: Crossing): unknown {
    const { types, datatypes } = this.description;
    const isDeclared = type !== DYN_INDEX;
    const isList = datatype === LIST_DATATYPE;
    if (isList && isDeclared) return this.elements(handle, partOf(this.description, type, 0), pending, crossing);
    const { constructors = [] } = types[isDeclared ? type : datatypes[datatype]];
    const { name, fields } = constructors[this.guest.abi.tag(handle)];
    // Inside a Dyn nothing is declared, so the rest of a list keeps the same form as its start.
    return { tag: name, fields: this.fields(handle, (i) => (isList ? DYN_INDEX : fields[i]), pending, crossing) };
  }

  private elements(list: number, type: number, pending: Pending[], crossing: Crossing): unknown[] {
    const { abi } = this.guest;
    const elements: unknown[] = [];
    let cell = abi.copy(list);
    while (abi.tag(cell) === CONS_TAG) {
      pending.push({ handle: abi.get(cell, 0, crossing.number), type, into: elements, at: elements.length });
      elements.push(undefined);
      const rest = abi.get(cell, 1, crossing.number);
      abi.release(cell);
      cell = rest;
    }
    abi.release(cell);
    return elements;
  }

  private wrapFunction(handle: number, arity: number, type: number, crossing: Crossing): object {
    const { guest, description } = this;
    const call = (...args: unknown[]): unknown =>
      guest.inside(() => {
        checkCount(crossing, arity, args.length);
        const callee = this.wrappers.handleOf(call);
        const handles = this.incoming.toHandles(args, (i) => partOf(description, type, i), crossing);
        const result = guest.callWithWords("call", handles, callee);
        return this.fromHandle(result, partOf(description, type, arity), crossing);
      });
    Object.defineProperty(call, "length", { value: arity });
    return this.wrappers.add(call, handle);
  }

  private wrapCells(handle: number, isBox: boolean, element: number, crossing: Crossing): object {
    const { guest } = this;
    const { abi } = guest;
    const length = abi.length(handle);
    const access = <T>(index: number, action: (cells: number) => T): T => {
      if (!Number.isInteger(index) || index < 0 || index >= length)
        throw new RangeError(`index ${index} is out of range for a vector of length ${length}`);
      return guest.inside(() => action(this.wrappers.handleOf(wrapper)));
    };
    const get = (index: number): unknown =>
      access(index, (cells) => this.fromHandle(abi.get(cells, index, crossing.number), element, crossing));
    const set = (index: number, value: unknown): void =>
      access(index, (cells) => abi.set(cells, index, this.incoming.toHandle(value, element, crossing)));
    // A box is also a vector of one, so either way of calling it works.
    const box = {
      length,
      get: (index = 0) => get(index),
      set: (...args: unknown[]) => (args.length > 1 ? set(args[0] as number, args[1]) : set(0, args[0])),
    };
    const wrapper: object = isBox ? box : { length, get, set };
    return this.wrappers.add(wrapper, handle);
  }

  /** A sealed value or a package can only be handed back. No other object can stand for one. */
  private wrapOpaque(handle: number, ground: number): object {
    const tag = ground === layout.ABI_GROUND_SEALED ? "Sealed" : "Package";
    return this.wrappers.add(Object.freeze({ [Symbol.toStringTag]: tag }), handle);
  }
}
