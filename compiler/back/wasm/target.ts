/** The module being built, and what all of its functions share. */
import binaryen from "binaryen";
import * as layout from "../../../runtime-as/layout.js";
import type { Labelled } from "../../extensions/transient/actions.js";
import type { Port } from "../../ir/calculi/port.js";
import { paramsOf, type Type } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { type Code, closureTypeOf } from "../lower/closed.js";
import type { Lowered } from "../lower/lower.js";
import { type ValueType, valueTypeOf } from "../lower/storage.js";
import { CoercionTable } from "./coercion-table.js";
import { type Expr, Runtime } from "./runtime.js";
import { RUNTIME_IMAGES } from "./runtime-image.js";
import { Shapes } from "./shapes.js";
import { record, Statics } from "./statics.js";

export const FUNCTION_TABLE = "closures";

/** In characters. Engines refuse a very long name. */
const LONGEST_NAME = 100;

export function wasmType(machine: ValueType): binaryen.Type {
  return binaryen[machine];
}

/** The parameters of every closure's code: the closure, a word for each argument, and maybe a pending coercion. */
export function entryParams(arity: number, pending: boolean): binaryen.Type {
  const words = Array<binaryen.Type>(arity).fill(binaryen.i64);
  return binaryen.createType([binaryen.i32, ...words, ...(pending ? [binaryen.i32] : [])]);
}

export class Target {
  readonly isExtended: boolean;
  readonly runtime: Runtime;
  readonly m: binaryen.Module;
  readonly statics: Statics;
  readonly shapes: Shapes;
  readonly coercions: CoercionTable;
  /** The arities of the function proxies that can exist. Each has its entry at that index of the table. */
  readonly proxyArities: readonly number[];
  /** The code for the host's functions of each of those arities follows, if it can make any. */
  readonly firstHostEntry: number;
  /** Then comes the code for generalised values, by the number of their keys. */
  readonly firstGeneralisedEntry: number;
  /** The module's exports, and the function that each is. */
  readonly exports = new Map<string, string>();
  /** The address of the functions for each constructor that has contracts. */
  readonly bridges = new Map<Port, Map<string, number>>();
  /** The closures that run a computation for a host, and that make one of its result. */
  control?: { readonly run: number; readonly wrap: number };
  /** The index of the first closure's code in the table. */
  readonly firstEntry: number;
  /** The address of each labelled type, for transient checks. */
  readonly labelled = new Map<Labelled, number>();
  readonly entries = new Map<Code, number>();
  private readonly entriesByType = new Map<Type, Code[]>();
  private readonly names = new Map<Code | string, string>();

  constructor(
    readonly lowered: Lowered,
    readonly countsFrames: boolean,
    readonly isTransient = false,
  ) {
    this.isExtended = lowered.proxies.isExtended;
    this.runtime = new Runtime(RUNTIME_IMAGES[isTransient ? "transient" : this.isExtended ? "extended" : "basic"]);
    this.m = this.runtime.module;
    this.statics = new Statics(lowered.program.globals, this.runtime.image.end);
    this.shapes = new Shapes(this.statics, lowered.proxies.printed);
    this.coercions = new CoercionTable(this.statics, this.shapes);
    for (const code of lowered.program.bodies.keys()) {
      if (code.isEntry) cached(this.entriesByType, closureTypeOf(code), () => []).push(code);
    }
    const proxied = [...lowered.proxies.outer].filter((type) => type.kind === "Function");
    this.proxyArities = [...new Set(proxied.map((type) => paramsOf(type).length))];
    this.firstHostEntry = Math.max(-1, ...this.proxyArities) + 1;
    this.firstGeneralisedEntry = this.firstHostEntry * (lowered.fieldCasts ? 2 : 1);
    this.firstEntry = this.firstGeneralisedEntry + Math.max(-1, ...lowered.proxies.keyCounts) + 1;
  }

  /** A function's name in the module, which profilers show. Each owner has its own. */
  uniqueName(name: string, owner: Code | string = name): string {
    return cached(this.names, owner, () => `${Array.from(name).slice(0, LONGEST_NAME).join("")}#${this.names.size}`);
  }

  nameOf(code: Code): string {
    return this.uniqueName(code.name, code);
  }

  /** All the code that a closure of this type can have, unless it may be a proxy. */
  entriesOf(type: Type): readonly Code[] {
    return this.lowered.proxies.outer.has(type) ? [] : (this.entriesByType.get(type) ?? []);
  }

  tableIndex(entry: Code): number {
    return cached(this.entries, entry, () => this.firstEntry + this.entries.size);
  }

  staticClosure(entry: Code): number {
    const fields = [
      [0, this.shapes.closure(entry).address] as const,
      [layout.CLOSURE_CODE, this.tableIndex(entry)] as const,
    ];
    return this.statics.constant(record(layout.CLOSURE_FIELDS, fields));
  }

  string(text: string): number {
    return this.statics.string(text, (isNarrow) =>
      this.runtime.constant(isNarrow ? "NARROW_STRING_SHAPE" : "WIDE_STRING_SHAPE"),
    );
  }

  i32(value: number): Expr {
    return this.m.i32.const(value | 0);
  }

  i64(value: bigint): Expr {
    return this.m.i64.const(BigInt.asIntN(64, value));
  }

  sequence(expressions: readonly Expr[], type = binaryen.none): Expr {
    return this.m.block(null, expressions, type);
  }

  load(machine: ValueType, offset: number, address: Expr): Expr {
    return this.m[machine].load(offset, 0, address);
  }

  store(machine: ValueType, offset: number, address: Expr, value: Expr): Expr {
    return this.m[machine].store(offset, 0, address, value);
  }

  /** A value's bits, widened to 64. */
  toWord(value: Expr, type: Type): Expr {
    const machine = valueTypeOf(type);
    return machine === "i64" ? value : machine === "f64" ? this.m.i64.reinterpret(value) : this.m.i64.extend_u(value);
  }

  fromWord(word: Expr, type: Type): Expr {
    const machine = valueTypeOf(type);
    return machine === "i64" ? word : machine === "f64" ? this.m.f64.reinterpret(word) : this.m.i32.wrap(word);
  }
}
