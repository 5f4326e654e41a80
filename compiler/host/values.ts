/**
 * JavaScript values to handles and back, guided by the declared type. Data is copied, without recursion.
 * Functions, boxes and vectors are shared: JavaScript gets an object that holds a handle for as long as it lives.
 */
import * as layout from "../../runtime-as/layout.js";
import { type Description, LIST_DATATYPE, type TypeDescription } from "./abi.js";
import type { Guest } from "./guest.js";
import { blameHost, type Crossing, checkCount, codesOf, mismatch, SCALARS } from "./scalars.js";

type HostFunction = (...args: unknown[]) => unknown;

/** Types are indices into the description, where this one is Dyn. */
const DYN = 0;
const [NIL, CONS] = [0, 1];
const MOST_FIELDS = 10_000;

/** The type that a JavaScript value has when it arrives at Dyn. */
const NATURAL: Readonly<Record<string, string>> = {
  bigint: "Int",
  number: "Float",
  boolean: "Bool",
  string: "String",
  undefined: "Unit",
  function: "Function",
};

/**
 * Frees the handles of the objects that JavaScript drops. All instances share it, because V8 runs no more finalizers
 * at all once it has collected a registry that had some pending.
 */
const DROPPED = new FinalizationRegistry<readonly [WeakRef<Guest>, handle: number]>(([weakGuest, handle]) => {
  const guest = weakGuest.deref();
  if (guest && !guest.barred) guest.abi.release(handle);
});

/** A value whose parts are to be converted first, and how to make it of their handles. */
interface Assembly {
  readonly parts: readonly unknown[];
  readonly typeOf: (i: number) => number;
  readonly make: (handles: readonly number[]) => number;
}

/** Under transient checks, what is inside a value need not be as it was declared. It then comes as a Dyn would. */
function fits({ kind: name, parts, datatype }: TypeDescription, kind: number, arity: number): boolean {
  if (kind === layout.ABI_KIND_DATA || datatype !== undefined)
    return kind === layout.ABI_KIND_DATA && datatype === arity;
  if (kind === layout.ABI_KIND_TUPLE) return name === "Tuple" && parts.length === arity;
  if (kind === layout.ABI_KIND_FUNCTION) return name === "Function" && parts.length === arity + 1;
  return name === (kind === layout.ABI_KIND_REF ? "Ref" : "Vect");
}

export class Values {
  /** The handle behind each object that JavaScript has been given, or 0 once it is released. */
  private readonly shared = new WeakMap<object, number>();
  private readonly weakGuest: WeakRef<Guest>;
  /** The host's functions by id. The module gives an id out again once it has let go of the function. */
  private readonly functions: { readonly call: HostFunction; readonly type: number; readonly crossing: Crossing }[] =
    [];
  /** How many collections there had been when `functions` was last swept. */
  private collections = 0;

  constructor(
    private readonly guest: Guest,
    private readonly description: Description,
  ) {
    this.weakGuest = new WeakRef(guest);
  }

  release(value: object): void {
    const handle = this.shared.get(value);
    if (!handle) return;
    this.guest.inside(() => this.guest.abi.release(handle));
    this.shared.set(value, 0);
    DROPPED.unregister(value);
  }

  /** The module calls one of the host's functions. */
  readonly callBack = (id: number, address: number, count: number): number => {
    const handles = [...this.guest.words(address, count)];
    const { call, type, crossing } = this.functions[id];
    return this.guest.outside(() => {
      const result = call(...handles.map((handle, i) => this.fromHandle(handle, this.partOf(type, i), crossing)));
      const declared = this.partOf(type, count);
      return this.toHandle(this.description.types[declared].kind === "Unit" ? undefined : result, declared, crossing);
    });
  };

  /** Lets go of the functions that the module's collector has found dead. */
  private sweep(): void {
    const [collections] = this.guest.words(layout.CONTROL_COLLECTIONS, 1);
    if (collections === this.collections) return;
    this.collections = collections;
    this.functions.forEach((_, id) => {
      if (!this.guest.abi.function_lives(id)) delete this.functions[id];
    });
  }

  private partOf(type: number, i: number): number {
    return this.description.types[type].parts[i] ?? DYN;
  }

  private fill(words: readonly number[]): void {
    this.guest.words(this.guest.abi.buffer(words.length), words.length).set(words);
  }

  private held(value: object): number {
    const handle = this.shared.get(value);
    if (!handle) throw new TypeError("this value has been released");
    return handle;
  }

  /** Makes a box or a vector of Dyns. */
  share(kind: "box" | "vector", items: readonly unknown[], crossing: Crossing): unknown {
    this.fill(this.toHandles(items, () => DYN, crossing));
    return this.fromHandle(this.guest.abi[kind](), DYN, crossing);
  }

  toHandle(value: unknown, type: number, crossing: Crossing): number {
    return this.toHandles([value], () => type, crossing)[0];
  }

  /** Converts all of the values or, if one does not fit, none. */
  toHandles(values: readonly unknown[], typeOf: (i: number) => number, crossing: Crossing): number[] {
    this.sweep();
    const path = [
      { assembly: { parts: values, typeOf } as Assembly, source: undefined as unknown, handles: [] as number[] },
    ];
    const open = new Set<unknown>();
    try {
      for (;;) {
        const { assembly, source, handles } = path[path.length - 1];
        if (handles.length < assembly.parts.length) {
          const part = assembly.parts[handles.length];
          const next = this.begin(part, assembly.typeOf(handles.length), crossing);
          if (typeof next === "number") handles.push(next);
          else if (open.has(part)) blameHost(crossing, "expected a value with an end, got one that contains itself");
          else path.push({ assembly: next, source: open.add(part) && part, handles: [] });
        } else if (path.length === 1) return handles;
        else {
          open.delete(source);
          path.pop();
          path[path.length - 1].handles.push(assembly.make(handles));
        }
      }
    } catch (error) {
      for (const { handles } of path) for (const handle of handles) this.guest.abi.release(handle);
      throw error;
    }
  }

  /** A handle for a value with no parts, and otherwise the way to assemble it. */
  private begin(value: unknown, type: number, crossing: Crossing): number | Assembly {
    const { abi } = this.guest;
    const declared = this.description.types[type];
    if (this.shared.has(value as object)) return abi.copy(this.held(value as object));
    const isArray = Array.isArray(value);
    const kind = type === DYN ? (NATURAL[typeof value] ?? (isArray ? "Tuple" : "Data")) : declared.kind;
    const scalar = SCALARS[kind]?.toWasm(value, crossing);
    if (scalar !== undefined && kind !== "Unit") return abi[kind.toLowerCase()](scalar);
    const filling = (make: () => number) => (words: readonly number[]) => {
      this.fill(words);
      return make();
    };
    if (kind === "Unit") return filling(abi.tuple)([]);
    if (kind === "String" && typeof value === "string") return filling(abi.string)(codesOf(value, crossing));
    if (kind === "Function" && typeof value === "function") {
      const handle = abi.function(type === DYN ? value.length : declared.parts.length - 1);
      this.functions[abi.function_id(handle)] = { call: value as HostFunction, type, crossing };
      return handle;
    }
    if (
      isArray &&
      kind === "Tuple" &&
      (type === DYN ? value.length <= MOST_FIELDS : value.length === declared.parts.length)
    ) {
      return { parts: value, typeOf: (i) => this.partOf(type, i), make: filling(abi.tuple) };
    }
    const elements = { parts: value as unknown[], typeOf: () => declared.parts[0] };
    if (isArray && kind === "Vect") return { ...elements, make: filling(abi.vector) };
    if (isArray && declared.datatype === LIST_DATATYPE) {
      const link = (tag: number, fields: readonly number[]): number =>
        filling(() => abi.construct(LIST_DATATYPE, tag, crossing.number))(fields);
      return {
        ...elements,
        make: (handles) => handles.reduceRight((rest, first) => link(CONS, [first, rest]), link(NIL, [])),
      };
    }
    const { tag: name, fields = [] } = (kind === "Data" && typeof value === "object" ? (value ?? {}) : {}) as {
      tag?: unknown;
      fields?: unknown;
    };
    if (typeof name !== "string" || !Array.isArray(fields)) {
      return mismatch(
        crossing,
        type === DYN
          ? "a value of the language"
          : (declared.name ??
              (kind === "Tuple" ? `Tuple of ${declared.parts.length}` : kind.replace("Exists", "Package"))),
        value,
      );
    }
    const { datatypes, types, constructors: visible } = this.description;
    const instance: TypeDescription | undefined =
      type === DYN ? types[datatypes[visible.find((each) => each.name === name)?.datatype ?? -1]] : declared;
    const tag = instance?.constructors?.findIndex((each) => each.name === name) ?? -1;
    const fieldTypes =
      instance?.constructors?.[tag]?.fields ??
      blameHost(
        crossing,
        `expected a constructor${declared.name ? ` of ${declared.name}` : ""}, got the tag ${JSON.stringify(name)}`,
      );
    if (fields.length !== fieldTypes.length)
      blameHost(
        crossing,
        `expected ${name} with ${fieldTypes.length} field${fieldTypes.length === 1 ? "" : "s"}, got ${fields.length}`,
      );
    return {
      parts: fields,
      typeOf: (i) => fieldTypes[i],
      make: filling(() => abi.construct(instance?.datatype, tag, crossing.number)),
    };
  }

  /** Uses up the handle. */
  fromHandle(root: number, rootType: number, crossing: Crossing): unknown {
    const { abi } = this.guest;
    const { types, datatypes } = this.description;
    const result: unknown[] = [];
    const pending: [handle: number, type: number, into: unknown[], at: number][] = [[root, rootType, result, 0]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [handle, declared, into, at] = next;
      const ground = abi.kind(handle);
      const [kind, arity] = [ground & layout.ABI_KIND_MASK, ground >> layout.ABI_KIND_BITS];
      const type = fits(types[declared], kind, arity) ? declared : DYN;
      const fieldsOf = (typeOf: (i: number) => number): unknown[] => {
        const fields = Array(abi.length(handle)).fill(undefined);
        for (let i = 0; i < fields.length; i++)
          pending.push([abi.get(handle, i, crossing.number), typeOf(i), fields, i]);
        return fields;
      };
      if (kind === layout.ABI_KIND_FUNCTION && abi.function_id(handle) >= 0)
        into[at] = this.functions[abi.function_id(handle)].call;
      else if (kind === layout.ABI_KIND_FUNCTION || kind === layout.ABI_KIND_REF || kind === layout.ABI_KIND_VECT) {
        into[at] = this.wrap(abi.copy(handle), kind, arity, type, crossing);
      } else if (kind === layout.ABI_KIND_OPAQUE) into[at] = this.opaque(abi.copy(handle), ground);
      else if (kind === layout.ABI_KIND_TUPLE) into[at] = fieldsOf((i) => this.partOf(type, i));
      else if (types[type].datatype === LIST_DATATYPE) {
        const elements: unknown[] = [];
        let rest = abi.copy(handle);
        for (let cell = rest; abi.tag(cell) === CONS; cell = rest) {
          pending.push([
            abi.get(cell, 0, crossing.number),
            this.partOf(type, 0),
            elements,
            elements.push(undefined) - 1,
          ]);
          rest = abi.get(cell, 1, crossing.number);
          abi.release(cell);
        }
        abi.release(rest);
        into[at] = elements;
      } else if (kind === layout.ABI_KIND_DATA) {
        const { name, fields } = (types[type === DYN ? datatypes[arity] : type].constructors ?? [])[abi.tag(handle)];
        // Inside a Dyn nothing is declared, so the rest of a list keeps the same form as its start.
        into[at] = { tag: name, fields: fieldsOf((i) => (type === DYN && arity === LIST_DATATYPE ? DYN : fields[i])) };
      } else into[at] = this.leaf(handle, kind);
      abi.release(handle);
    }
    return result[0];
  }

  private leaf(handle: number, kind: number): unknown {
    const { abi } = this.guest;
    if (kind === layout.ABI_KIND_UNIT) return undefined;
    if (kind === layout.ABI_KIND_FLOAT) return abi.to_float(handle);
    if (kind !== layout.ABI_KIND_STRING) {
      const value = abi.to_int(handle);
      return kind === layout.ABI_KIND_INT
        ? value
        : kind === layout.ABI_KIND_BOOL
          ? value !== 0n
          : String.fromCodePoint(Number(value));
    }
    const length = abi.length(handle);
    return Array.from(this.guest.words(abi.text(handle), length), (code) => String.fromCodePoint(code)).join("");
  }

  private wrap(handle: number, kind: number, arity: number, type: number, crossing: Crossing): object {
    const { guest } = this;
    const { abi } = guest;
    const element = this.partOf(type, 0);
    const length = kind === layout.ABI_KIND_FUNCTION ? arity : abi.length(handle);
    const at = <T>(index: number, action: (own: number) => T): T => {
      if (!Number.isInteger(index) || index < 0 || index >= length)
        throw new RangeError(`index ${index} is out of range for a vector of length ${length}`);
      return guest.inside(() => action(this.held(wrapper)));
    };
    const get = (index: number): unknown =>
      at(index, (own) => this.fromHandle(abi.get(own, index, crossing.number), element, crossing));
    const set = (index: number, value: unknown): void =>
      at(index, (own) => abi.set(own, index, this.toHandle(value, element, crossing)));
    const call = (...args: unknown[]): unknown =>
      guest.inside(() => {
        checkCount(crossing, arity, args.length);
        const own = this.held(wrapper);
        this.fill(this.toHandles(args, (i) => this.partOf(type, i), crossing));
        return this.fromHandle(abi.call(own), this.partOf(type, arity), crossing);
      });
    // A box is also a vector of one, so either way of calling it works.
    const box = {
      length,
      get: (index = 0) => get(index),
      set: (...args: unknown[]) => (args.length > 1 ? set(args[0] as number, args[1]) : set(0, args[0])),
    };
    const wrapper =
      kind === layout.ABI_KIND_FUNCTION
        ? Object.defineProperty(call, "length", { value: arity })
        : kind === layout.ABI_KIND_REF
          ? box
          : { length, get, set };
    return this.holding(wrapper, handle);
  }

  /** A sealed value or a package can only be handed back. No other object can stand for one. */
  private opaque(handle: number, ground: number): object {
    const tag = ground === layout.ABI_GROUND_SEALED ? "Sealed" : "Package";
    return this.holding(Object.freeze({ [Symbol.toStringTag]: tag }), handle);
  }

  private holding(wrapper: object, handle: number): object {
    this.shared.set(wrapper, handle);
    DROPPED.register(wrapper, [this.weakGuest, handle], wrapper);
    return wrapper;
  }
}
