/** The module being built, and what all of its functions share. */

import binaryen from "binaryen";
import * as layout from "../../../runtime-as/layout.js";
import type { Options } from "../../options.js";
import { cached } from "../../support/collections.js";
import { type CoreType, coreType, paramsOf } from "../core/types.js";
import { type Code, closureTypeOf } from "../lower/closed.js";
import type { Lowered } from "../lower/lowered.js";
import { type ValueType, valueTypeOf } from "../lower/storage.js";
import { CoercionTable } from "./coercion-table.js";
import { extensionEntryCount, runtimeBuildFor } from "./extension-data.js";
import { type Expr, Runtime } from "./runtime.js";
import { RUNTIME_IMAGES } from "./runtime-image.js";
import { Shapes } from "./shapes.js";
import { record, Statics } from "./statics.js";

export const FUNCTION_TABLE = "closures";

/** In characters. Engines refuse a very long name. */
const LONGEST_NAME = 100;

export function wasmType(valueType: ValueType): binaryen.Type {
  return binaryen[valueType];
}

/** The parameters of every closure's code: the closure, a word for each argument, and maybe a pending coercion. */
export function entryParams(arity: number, pending: boolean): binaryen.Type {
  const words = Array<binaryen.Type>(arity).fill(binaryen.i64);
  return binaryen.createType([binaryen.i32, ...words, ...(pending ? [binaryen.i32] : [])]);
}

export class Target {
  /** Whether a cast may call the program, and coercions move when it collects. */
  readonly isExtended: boolean;
  readonly countsFrames: boolean;
  readonly runtime: Runtime;
  readonly m: binaryen.Module;
  readonly statics: Statics;
  readonly shapes: Shapes;
  readonly coercions: CoercionTable;
  /** The arities of the function proxies that can exist. Each has its entry at that index of the table. */
  readonly proxyArities: readonly number[];
  /** The code for the host's functions of each of those arities follows, if it can make any. */
  readonly firstHostEntry: number;
  /** Then come the places that the extensions take. */
  readonly firstExtensionEntry: number;
  /** The index of the first closure's code in the table. */
  readonly firstEntry: number;
  /** The module's exports, and the function that each is. */
  readonly exports = new Map<string, string>();
  readonly entries = new Map<Code, number>();
  private readonly entriesByType = new Map<CoreType, Code[]>();
  private readonly names = new Map<Code | string, string>();

  constructor(
    readonly lowered: Lowered,
    options: Options,
  ) {
    const { extensions } = lowered.proxies;
    this.isExtended = extensions.isExtended;
    this.countsFrames = options.countFrames;
    this.runtime = new Runtime(RUNTIME_IMAGES[runtimeBuildFor(extensions, options)]);
    this.m = this.runtime.module;
    this.statics = new Statics(lowered.program.globals, this.runtime.image.end);
    this.shapes = new Shapes(this.statics, extensions);
    this.coercions = new CoercionTable(this.statics, this.shapes, lowered.proxies);
    for (const code of lowered.program.bodies.keys()) {
      if (code.isEntry) cached(this.entriesByType, closureTypeOf(code), () => []).push(code);
    }
    const proxied = [...lowered.proxies.outer].filter((type) => type.kind === "Function");
    this.proxyArities = [...new Set(proxied.map((type) => paramsOf(coreType(type)).length))];
    this.firstHostEntry = Math.max(-1, ...this.proxyArities) + 1;
    this.firstExtensionEntry = this.firstHostEntry * (lowered.fieldCasts ? 2 : 1);
    this.firstEntry = this.firstExtensionEntry + extensionEntryCount(extensions);
  }

  /** A function's name in the module, which profilers show. Each owner has its own. */
  uniqueName(name: string, owner: Code | string = name): string {
    return cached(this.names, owner, () => `${Array.from(name).slice(0, LONGEST_NAME).join("")}#${this.names.size}`);
  }

  nameOf(code: Code): string {
    return this.uniqueName(code.name, code);
  }

  /** All the code that a closure of this type can have, unless it may be a proxy. */
  entriesOf(type: CoreType): readonly Code[] {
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

  load(valueType: ValueType, offset: number, address: Expr): Expr {
    return this.m[valueType].load(offset, 0, address);
  }

  /** A value's bits, widened to 64. */
  toWord(value: Expr, type: CoreType): Expr {
    switch (valueTypeOf(type)) {
      case "i64":
        return value;
      case "f64":
        return this.m.i64.reinterpret(value);
      case "i32":
        return this.m.i64.extend_u(value);
    }
  }

  fromWord(word: Expr, type: CoreType): Expr {
    switch (valueTypeOf(type)) {
      case "i64":
        return word;
      case "f64":
        return this.m.f64.reinterpret(word);
      case "i32":
        return this.m.i32.wrap(word);
    }
  }
}
