/**
 * The locals of the function being emitted, and the saving of its roots.
 *
 * A function is emitted from its end to its start. So a variable gets its local at its last use and gives it back
 * at its definition, and a function needs only as many locals as it has variables live at once.
 */

import binaryen from "binaryen";
import * as layout from "../../../runtime-as/layout.js";
import { cached } from "../../support/collections.js";
import type { CoreVariable } from "../core/term.js";
import { type CoreType, DYN } from "../core/types.js";
import type { Atom } from "../lower/closed.js";
import { type ValueType, valueTypeOf } from "../lower/storage.js";
import { tagged } from "./dyn.js";
import { storeOnRootStack } from "./outside-heap.js";
import type { Expr, Operand } from "./runtime.js";
import { type Target, wasmType } from "./target.js";

export interface Local {
  readonly get: Operand;
  readonly set: (value: Expr) => Expr;
  readonly tee: (value: Expr) => Expr;
}

/** One statement being emitted. */
export interface Use {
  readonly frame: Frame;
  readonly result: CoreVariable;
  /** What must survive if it collects. */
  readonly roots: readonly CoreVariable[];
  /** Where it reports a run-time error. */
  readonly site: Operand;
  readonly canFail: boolean;
}

export class Frame {
  /** The function's pending coercion, if it takes one. */
  pending?: Local;
  private labels = 0;
  private readonly valueTypes: ValueType[];
  private readonly indices = new Map<CoreVariable, number>();
  private readonly spare: Record<ValueType, number[]> = { i32: [], i64: [], f64: [] };
  private readonly temporaries = new Map<string, Local>();

  constructor(
    readonly t: Target,
    private readonly params: readonly ValueType[],
  ) {
    this.valueTypes = [...params];
  }

  at(index: number): Local {
    const { m } = this.t;
    const type = wasmType(this.valueTypes[index]);
    return {
      get: () => m.local.get(index, type),
      set: (value) => m.local.set(index, value),
      tee: (value) => m.local.tee(index, value, type),
    };
  }

  newLabel(purpose: string): string {
    return `${purpose}${this.labels++}`;
  }

  /** Keeps a variable in a parameter. */
  place(variable: CoreVariable, index: number): void {
    this.indices.set(variable, index);
  }

  isUsed(variable: CoreVariable): boolean {
    return this.indices.has(variable);
  }

  /** Gives its index. */
  private newLocal(valueType: ValueType): number {
    this.valueTypes.push(valueType);
    return this.valueTypes.length - 1;
  }

  local(variable: CoreVariable): Local {
    const valueType = valueTypeOf(variable.type);
    return this.at(cached(this.indices, variable, () => this.spare[valueType].pop() ?? this.newLocal(valueType)));
  }

  release(variable: CoreVariable): void {
    const index = this.indices.get(variable);
    if (index !== undefined) this.spare[this.valueTypes[index]].push(index);
    this.indices.delete(variable);
  }

  /** A local that is good within one statement. Each purpose has its own. */
  temporary(purpose: string, valueType: ValueType): Local {
    return cached(this.temporaries, `${purpose} ${valueType}`, () => this.at(this.newLocal(valueType)));
  }

  atom(atom: Atom): Expr {
    const { t } = this;
    if (atom.kind === "local") return this.local(atom.variable).get();
    if (atom.kind === "static") return t.i32(t.staticClosure(atom.code));
    if (typeof atom.value === "string") return t.i32(t.string(atom.value));
    if (typeof atom.value === "bigint") return t.i64(atom.value);
    return valueTypeOf(atom.type) === "f64" ? t.m.f64.const(Number(atom.value)) : t.i32(Number(atom.value));
  }

  operand(atom: Atom): Operand {
    return () => this.atom(atom);
  }

  word(atom: Atom): Expr {
    return this.t.toWord(this.atom(atom), atom.type);
  }

  /** A pointer or a Dyn as the collector wants to find it outside the heap. */
  asRoot(value: Expr, type: CoreType): Expr {
    return type === DYN ? value : tagged(this.t, layout.KIND_POINTER, value);
  }

  /** Runs `action`, which may collect, with the roots on the root stack, and reloads them afterwards. */
  saving(roots: readonly CoreVariable[], action: Expr): Expr {
    const { t } = this;
    const { m, runtime } = t;
    const saved = roots.map((root) => ({
      local: this.local(root),
      valueType: valueTypeOf(root.type),
      word: this.asRoot(this.local(root).get(), root.type),
    }));
    // Where coercions are collected, they move too.
    const { pending } = this;
    if (pending && t.isExtended)
      saved.push({ local: pending, valueType: "i32", word: tagged(t, layout.KIND_COERCION, pending.get()) });
    if (saved.length === 0) return action;
    const base = this.temporary("roots", "i32");
    const size = (): Expr => t.i32(saved.length * layout.WORD_SIZE);
    const isPastLimit = m.i32.gt_u(m.i32.add(base.tee(runtime.get("rootTop")), size()), runtime.get("rootLimit"));
    return t.sequence([
      m.if(isPastLimit, base.set(runtime.call("reserveRoots", size()))),
      ...saved.map(({ word }, i) => storeOnRootStack(t, base.get(), i, word)),
      runtime.set("rootTop", m.i32.add(base.get(), size())),
      action,
      runtime.set("rootTop", base.tee(m.i32.sub(runtime.get("rootTop"), size()))),
      ...saved.map(({ local, valueType }, i) => local.set(t.load(valueType, i * layout.WORD_SIZE, base.get()))),
    ]);
  }

  /** Puts the address of `size` new bytes in `object`. Only the cold path saves the roots. */
  allocate(object: Local, size: number, roots: readonly CoreVariable[]): Expr {
    const { t } = this;
    const { m, runtime } = t;
    const top = this.temporary("top", "i32");
    const isFull = m.i32.gt_u(
      top.tee(m.i32.add(object.tee(runtime.get("heapTop")), t.i32(size))),
      runtime.get("heapLimit"),
    );
    const collect = this.saving([...new Set(roots)], object.set(runtime.call("collectAndAllocate", t.i32(size))));
    return m.if(isFull, collect, runtime.set("heapTop", top.get()));
  }

  define(name: string, result: binaryen.Type, body: Expr): void {
    const params = binaryen.createType(this.params.map(wasmType));
    this.t.m.addFunction(name, params, result, this.valueTypes.slice(this.params.length).map(wasmType), body);
  }
}
