/** The rules for externs and exports. The host is untyped code, so each value crosses by a cast with the port's label. */

import { crossingType, signatureOf } from "../../ir/boundary/boundary.js";
import { publicType } from "../../ir/boundary/extensions.js";
import { type Cast, castTerm } from "../../ir/calculi/blame.js";
import type { Label } from "../../ir/calculi/label.js";
import { apply, type Definition, define, lambda, use } from "../../ir/calculi/term.js";
import { DYN, type Type, UNIT } from "../../ir/types/type.js";
import type { Binder, ExpressionOf } from "../syntax/tree.js";
import type { Checker } from "./checker.js";
import type { TermB } from "./expectation.js";
import { atTopLevel, readyForUse } from "./extensions.js";
import { placedAt } from "./places.js";

function convert(term: TermB, to: Type, label: Label): TermB {
  return term.type === to ? term : placedAt(label.span, castTerm(term, to, label));
}

/** The function that an extern's name stands for. A bad result is the host's fault, and so positive blame. */
export function checkExtern({ binder }: ExpressionOf<"extern">, { whole, environment }: Checker): TermB {
  const port = whole.ports.extern(binder);
  const { label } = port;
  const signature = signatureOf(port);
  const params = signature.params.map((type) => ({ name: "argument", type, span: label.span }));
  const args = params.map((param) => convert(use(param), crossingType(param.type), label.complement));
  const call: TermB = { kind: "operate", type: crossingType(signature.result), operator: "extern", args, port };
  const adapter = lambda(params, convert(call, signature.result, label));
  return convert(adapter, environment.writtenFor(binder) ?? DYN, label);
}

/** Hands the host a function that stands for a name. A bad argument is the host's fault, and so negative blame. */
export function checkExport(binder: Binder, checker: Checker): Definition<Cast> {
  const { span } = binder;
  const own = readyForUse(checker.environment.use(binder, span));
  const port = checker.whole.ports.export(binder, publicType(own.type));
  const { label } = port;
  const value = convert(own, port.type, label);
  const signature = signatureOf(port);
  const params = signature.params.map((type) => ({ name: "argument", type: crossingType(type) }));
  const args = params.map((param, i) => convert(use(param), signature.params[i], label.complement));
  const result = port.type.kind === "Function" ? atTopLevel(apply(value, args, span), span, checker) : value;
  const adapter = lambda(params, convert(result, crossingType(signature.result), label));
  return define(undefined, placedAt(span, { kind: "operate", type: UNIT, operator: "export", args: [adapter], port }));
}
