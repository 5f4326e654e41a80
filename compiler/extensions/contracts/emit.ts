/** The code for contracts: blaming a value, calling a guard from the runtime, and the bridges that a host goes over. */

import binaryen from "binaryen";
import { type Atom, staticCodeOf } from "../../back/lower/closed.js";
import { kindOf } from "../../back/lower/storage.js";
import { callIndirect } from "../../back/wasm/calls.js";
import { Frame } from "../../back/wasm/frame.js";
import type { Expr } from "../../back/wasm/runtime.js";
import type { Target } from "../../back/wasm/target.js";
import type { Label } from "../../ir/calculi/label.js";
import type { Port } from "../../ir/calculi/port.js";
import type { Constructor } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";

/** Blames a value that has broken the contract with this text. */
export function emitRefutation(frame: Frame, value: Atom, label: Label, text: string): Expr {
  const { t } = frame;
  const codes = [t.statics.label(label), t.statics.text(text), kindOf(value.type)];
  return t.runtime.fail("refute", ...codes.map((code) => t.i32(code)), frame.word(value));
}

/** The runtime cannot write a call of a closure, so it imports this. */
export function emitGuardCaller(t: Target): void {
  const frame = new Frame(t, ["i32", "i64"]);
  const call = callIndirect(t, frame.at(0).get, [frame.at(1).get()], [t.i32(0)], true);
  frame.define(t.runtime.takeImport("callProgram"), binaryen.i64, call);
}

/** A constructor has one bridge, whichever of its datatype's twins it is from. */
function nameOfBridge({ data, tag }: Constructor): string {
  return `${data.number},${tag}`;
}

/** For each port, the functions by which a host builds and reads the values of a constructor. */
export class ConstructorBridges {
  private readonly addresses = new Map<Port, Map<string, number>>();

  constructor(private readonly t: Target) {}

  keep(port: Port, ctor: Constructor, functions: readonly Atom[]): void {
    const closures = functions.map((atom) => this.t.staticClosure(staticCodeOf(atom)));
    cached(this.addresses, port, () => new Map()).set(nameOfBridge(ctor), this.t.statics.append(closures));
  }

  /** Gives 0 for a constructor that has none. */
  addressOf(port: Port, ctor: Constructor): number {
    return this.addresses.get(port)?.get(nameOfBridge(ctor)) ?? 0;
  }
}
