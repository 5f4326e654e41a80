/** JavaScript values to handles, guided by the declared type. Data is copied, without recursion. */
import { MOST_TUPLE_FIELDS } from "../../runtime-as/layout.js";
import { plural } from "../support/collections.js";
import { CONS_TAG, type Description, DYN_INDEX, LIST_DATATYPE, NIL_TAG, partOf, type TypeDescription } from "./abi.js";
import type { Guest } from "./guest.js";
import { blameHost, type Crossing, codesOf, mismatch, SCALARS } from "./scalars.js";
import type { HostFunction, HostFunctions, Wrappers } from "./sharing.js";

const KINDS_AT_DYN: Readonly<Record<string, string>> = {
  bigint: "Int",
  number: "Float",
  boolean: "Bool",
  string: "String",
  undefined: "Unit",
  function: "Function",
};

/** The kind of type that a JavaScript value has when it arrives at Dyn. */
function kindAtDyn(value: unknown): string {
  return Array.isArray(value) ? "Tuple" : (KINDS_AT_DYN[typeof value] ?? "Data");
}

/** What a message calls a declared type. */
function nameOf({ kind, name, parts }: TypeDescription): string {
  if (kind === "Dyn") return "a value of the language";
  if (kind === "Tuple") return `Tuple of ${parts.length}`;
  return kind === "Exists" ? "Package" : (name ?? kind);
}

/** A value whose parts are to be converted first, and how to make it of their handles. */
interface Assembly {
  readonly parts: readonly unknown[];
  readonly typeOf: (i: number) => number;
  readonly make: (handles: readonly number[]) => number;
}

/** An assembly in progress, with the handles of the parts that are done. */
interface Unfinished extends Assembly {
  readonly source: unknown;
  readonly handles: number[];
}

export class Incoming {
  constructor(
    private readonly guest: Guest,
    private readonly description: Description,
    private readonly wrappers: Wrappers,
    private readonly functions: HostFunctions,
  ) {}

  toHandle(value: unknown, type: number, crossing: Crossing): number {
    return this.toHandles([value], () => type, crossing)[0];
  }

  /** Converts all of the values or, if one does not fit, none. */
  toHandles(values: readonly unknown[], typeOf: (i: number) => number, crossing: Crossing): number[] {
    this.functions.sweep();
    const root = { parts: values, typeOf, handles: [] as number[] };
    const path: Unfinished[] = [];
    const onPath = new Set<unknown>();
    try {
      while (root.handles.length < values.length) {
        const { parts, typeOf, handles } = path.at(-1) ?? root;
        if (handles.length === parts.length) {
          const { source, make } = path.pop() as Unfinished;
          onPath.delete(source);
          (path.at(-1) ?? root).handles.push(make(handles));
          continue;
        }
        const part = parts[handles.length];
        const begun = this.begin(part, typeOf(handles.length), crossing);
        if (typeof begun === "number") {
          handles.push(begun);
          continue;
        }
        if (onPath.has(part)) blameHost(crossing, "expected a value with an end, got one that contains itself");
        onPath.add(part);
        path.push({ parts: begun.parts, typeOf: begun.typeOf, make: begun.make, source: part, handles: [] });
      }
      return root.handles;
    } catch (error) {
      for (const { handles } of [root, ...path]) for (const handle of handles) this.guest.abi.release(handle);
      throw error;
    }
  }

  /** A handle for a value with no parts, and otherwise the way to assemble it. */
  private begin(value: unknown, type: number, crossing: Crossing): number | Assembly {
    const { guest, description } = this;
    if (this.wrappers.has(value)) return guest.abi.copy(this.wrappers.handleOf(value));
    const declared = description.types[type];
    const kind = type === DYN_INDEX ? kindAtDyn(value) : declared.kind;
    const scalar = SCALARS[kind]?.toWasm(value, crossing);
    if (kind === "Unit") return guest.callWithWords("tuple", []);
    if (scalar !== undefined) return guest.abi[kind.toLowerCase()](scalar);
    if (kind === "String" && typeof value === "string") return guest.callWithWords("string", codesOf(value, crossing));
    if (kind === "Function" && typeof value === "function") {
      const arity = type === DYN_INDEX ? value.length : declared.parts.length - 1;
      return this.functions.add({ call: value as HostFunction["call"], type, crossing }, arity);
    }
    const assembly = Array.isArray(value) ? this.ofArray(value, type, crossing) : undefined;
    if (assembly) return assembly;
    if (kind === "Data" && typeof value === "object" && value !== null) {
      const { tag, fields = [] }: { tag?: unknown; fields?: unknown } = value;
      if (typeof tag === "string" && Array.isArray(fields)) return this.ofConstructor(tag, fields, type, crossing);
    }
    return mismatch(crossing, nameOf(declared), value);
  }

  /** An array is a tuple, a vector or a list, whichever is declared. At Dyn it is a tuple. */
  private ofArray(parts: readonly unknown[], type: number, crossing: Crossing): Assembly | undefined {
    const { guest, description } = this;
    const declared = description.types[type];
    const isTuple =
      type === DYN_INDEX
        ? parts.length <= MOST_TUPLE_FIELDS
        : declared.kind === "Tuple" && parts.length === declared.parts.length;
    if (isTuple) {
      const typeOf = (i: number): number => partOf(description, type, i);
      return { parts, typeOf, make: (handles) => guest.callWithWords("tuple", handles) };
    }
    const typeOf = (): number => declared.parts[0];
    if (declared.kind === "Vect") return { parts, typeOf, make: (handles) => guest.callWithWords("vector", handles) };
    if (declared.datatype === LIST_DATATYPE) return { parts, typeOf, make: (handles) => this.list(handles, crossing) };
    return undefined;
  }

  private list(elements: readonly number[], crossing: Crossing): number {
    let list = this.construct(LIST_DATATYPE, NIL_TAG, [], crossing);
    for (let i = elements.length - 1; i >= 0; i--)
      list = this.construct(LIST_DATATYPE, CONS_TAG, [elements[i], list], crossing);
    return list;
  }

  private construct(datatype: number, tag: number, fields: readonly number[], crossing: Crossing): number {
    return this.guest.callWithWords("construct", fields, datatype, tag, crossing.number);
  }

  /** The datatype that a constructor is looked for in. At Dyn, that is the one that the entry module would take. */
  private datatypeFor(name: string, type: number): TypeDescription | undefined {
    const { types, datatypes, constructors } = this.description;
    if (type !== DYN_INDEX) return types[type];
    const visible = constructors.find((each) => each.name === name);
    return visible && types[datatypes[visible.datatype]];
  }

  private ofConstructor(name: string, fields: readonly unknown[], type: number, crossing: Crossing): Assembly {
    const { datatype, constructors = [] } = this.datatypeFor(name, type) ?? {};
    const tag = constructors.findIndex((each) => each.name === name);
    if (datatype === undefined || tag < 0) {
      const declaredName = this.description.types[type].name;
      const expected = declaredName ? `a constructor of ${declaredName}` : "a constructor";
      return blameHost(crossing, `expected ${expected}, got the tag ${JSON.stringify(name)}`);
    }
    const fieldTypes = constructors[tag].fields;
    if (fields.length !== fieldTypes.length)
      blameHost(crossing, `expected ${name} with ${plural(fieldTypes.length, "field")}, got ${fields.length}`);
    return {
      parts: fields,
      typeOf: (i) => fieldTypes[i],
      make: (handles) => this.construct(datatype, tag, handles, crossing),
    };
  }
}
