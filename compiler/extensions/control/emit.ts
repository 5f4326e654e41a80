/** A host knows nothing of continuations, so a function that gives a computation meets it through two of the program's. */

import { type Atom, staticCodeOf } from "../../back/lower/closed.js";
import { callIndirect } from "../../back/wasm/calls.js";
import type { Frame, Local } from "../../back/wasm/frame.js";
import type { Expr } from "../../back/wasm/runtime.js";
import type { Target } from "../../back/wasm/target.js";
import { paramsOf, resultOf, type Type } from "../../ir/types/type.js";
import { present } from "../../support/collections.js";
import { isComputation } from "./types.js";

export class ControlBridge {
  /** The closures that run a computation for a host, and that make one of its result. */
  private closures?: { readonly run: number; readonly wrap: number };

  constructor(private readonly t: Target) {}

  keep(functions: readonly Atom[]): void {
    const [run, wrap] = functions.map((atom) => this.t.staticClosure(staticCodeOf(atom)));
    this.closures = { run, wrap };
  }

  /** Where functions of this arity give computations, turns one into a Dyn for the host, or the host's Dyn into one. */
  convert(frame: Frame, arity: number, way: "run" | "wrap", word: Local): Expr[] {
    const { t } = this;
    const isOfArity = (ground: Type): boolean => ground.kind === "Function" && paramsOf(ground).length === arity;
    const ground = [...t.lowered.proxies.grounds].find(isOfArity);
    if (!ground || !isComputation(resultOf(ground))) return [];
    const closure = (): Expr => t.i32(present(this.closures, "bridge")[way]);
    return [frame.saving([], word.set(callIndirect(t, closure, [word.get()], [t.i32(0)], false)))];
  }
}
