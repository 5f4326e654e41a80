/** After the CPS transformation a function value gives a computation: a function of a continuation and a Mark. */

import type { Cast } from "../../ir/calculi/blame.js";
import {
  apply,
  constant,
  type Definition,
  define,
  lambda,
  type Term,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { DYN, functionType, UNIT } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { computationType, MARK } from "./types.js";

type B = Term<Cast>;

export function computation(k: Variable, body: B): B {
  return lambda([k, { name: "_", type: MARK }], body);
}

export function runComputation(subject: B, k: B, span?: Span): B {
  return apply(subject, [k, constant(MARK, null)], span);
}

/** The functions by which the runtime runs a computation for a host, and makes one of a host's result. */
export function controlBridge(): Definition<Cast> {
  const given = { name: "value", type: computationType(DYN, [DYN, DYN]) };
  const result = { name: "value", type: DYN };
  const run = lambda([given], runComputation(use(given), lambda([result], use(result))));
  const value = { name: "value", type: DYN };
  const k = { name: "κ", type: functionType([DYN], DYN) };
  const wrap = lambda([value], computation(k, apply(use(k), [use(value)])));
  return define(undefined, { kind: "operate", type: UNIT, operator: "control-bridge", args: [run, wrap] });
}
