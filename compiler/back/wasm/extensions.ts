/** Where code generation meets the extensions. extension-data.ts does the same for static data. */

import { ConstructorBridges, emitGuardCaller, emitRefutation } from "../../extensions/contracts/emit.js";
import { ControlBridge } from "../../extensions/control/emit.js";
import { emitMonotonic } from "../../extensions/monotonic/emit.js";
import { emitGeneralisedEntries, emitInstantiator, emitWithKeys } from "../../extensions/polymorphism/emit.js";
import { ERASED } from "../../extensions/polymorphism/erase.js";
import { Histories, keepingHistory } from "../../extensions/transient/emit.js";
import type { ExtensionOperation } from "../../ir/calculi/extension-forms.js";
import type { Port } from "../../ir/calculi/port.js";
import type { Constructor, Datatype } from "../../ir/types/type.js";
import type { Dialect } from "../../options.js";
import type { CoreType } from "../core/types.js";
import type { Atom, Pending } from "../lower/closed.js";
import type { Frame, Local, Use } from "./frame.js";
import type { Expr, Operand } from "./runtime.js";
import type { Target } from "./target.js";

/** A coercion's word, with any keys that it needs put in. It is good until the next collection. */
export function coercionWord(frame: Frame, { coercion, to, keys = [] }: Pending, from: CoreType): Expr {
  const { t } = frame;
  const closures = keys.map((key) => (key.kind === "static" ? t.staticClosure(key.code) : undefined));
  const word = t.i32(t.coercions.word({ coercion, from, to }, closures));
  return closures.includes(undefined) ? emitWithKeys(frame, word, keys) : word;
}

/** The extensions' part of one module, with what each of them keeps while it is built. */
export class Extensions {
  private readonly histories: Histories;
  private readonly constructors: ConstructorBridges;
  private readonly control: ControlBridge;

  constructor(
    private readonly t: Target,
    private readonly semantics: Dialect["semantics"],
  ) {
    this.histories = new Histories(t);
    this.constructors = new ConstructorBridges(t);
    this.control = new ControlBridge(t);
  }

  operation(use: Use, operation: ExtensionOperation, args: readonly Atom[]): Expr {
    switch (operation.operator) {
      case "history":
        return this.histories.emit(use, operation.action, args);
      case "monotonic":
        return emitMonotonic(use, operation.action, args);
      case "refute":
        return emitRefutation(use.frame, args[0], operation.label, operation.text);
      case "bridge":
        this.constructors.keep(operation.port, operation.ctor, args);
        return this.t.m.nop();
      case "control-bridge":
        this.control.keep(args);
        return this.t.m.nop();
    }
  }

  /** Wraps the host's call of a function of the program, which leaves a Dyn in `result`. */
  aroundCallFromHost(frame: Frame, callee: Operand, call: Expr, result: Local): Expr {
    return this.semantics === "transient" ? keepingHistory(frame, callee(), call, result) : call;
  }

  /** Makes what a function of the program has given into the Dyn that the host gets. */
  resultForHost(frame: Frame, arity: number, result: Local): Expr[] {
    return this.control.convert(frame, arity, "run", result);
  }

  /** Makes the Dyn that a function of the host has given into what the program expects. */
  resultFromHost(frame: Frame, arity: number, result: Local): Expr[] {
    return this.control.convert(frame, arity, "wrap", result);
  }

  /** The datatype that compiled code has in place of one that the host knows. */
  compiledDatatype(data: Datatype): Datatype {
    return ERASED.datatype(this.t.lowered.boundary.twins?.datatype(data) ?? data);
  }

  /** The address of the functions by which a host builds and reads a constructor's values, or 0 if coercions do that. */
  bridgeOf(port: Port, ctor: Constructor): number {
    return this.constructors.addressOf(port, ctor);
  }

  /** The functions that the extended runtime imports, or finds in the table. */
  emitCallsFromRuntime(): void {
    if (!this.t.isExtended) return;
    emitGuardCaller(this.t);
    emitInstantiator(this.t);
    emitGeneralisedEntries(this.t);
  }
}
