/** Where the typing and the printing of terms meet the extensions. */

import { OPEN } from "../../extensions/monotonic/actions.js";
import { followsPolymorphicRule } from "../../extensions/polymorphism/well-typed.js";
import { type Doc, list } from "../../support/pretty.js";
import { showType } from "../types/show.js";
import { functionType, paramsOf, type Type } from "../types/type.js";
import type { ExtensionOperation } from "./extension-forms.js";
import { showLabel } from "./label.js";
import type { CastTyping, ExtensionTerm, Term, Variable } from "./term.js";

/** Whether the type of a term agrees with those of its children. */
export function followsExtensionRule<C>(term: ExtensionTerm<C>, typesCast: CastTyping<C>): boolean {
  switch (term.kind) {
    // Answer types are checked once they are plain types, after the CPS transformation.
    case "reset":
      return true;
    case "shift":
      return paramsOf(term.variable.type)[0] === term.type;
    case "keyed":
      return typesCast(term.cast, term.subject.type, term.type);
    default:
      return followsPolymorphicRule(term);
  }
}

/** The type of an operation as a function. Only passes make these, at whatever types they need. */
export function extensionOperatorType({ operator }: ExtensionOperation, args: readonly Type[], result: Type): Type {
  return functionType(operator === "refute" ? [args[0]] : args, result);
}

export function showExtensionOperation(operation: ExtensionOperation): string {
  switch (operation.operator) {
    case "refute":
      return `blame[${showLabel(operation.label)}]`;
    case "bridge":
      return `bridge[${operation.port.name}]`;
    case "control-bridge":
      return operation.operator;
    case "history": {
      const { action } = operation;
      return `history-${action.kind}${"part" in action ? `[${action.part}]` : ""}`;
    }
    case "monotonic": {
      const { kind, tag, element } = operation.action;
      return `cell-${kind}[${tag === OPEN ? "open" : showType(element)}]`;
    }
  }
}

/** How the things inside a term are written. */
interface Printer<C> {
  readonly names: { of(variable: Variable): string };
  notation(subject: Doc, cast: C): Doc;
  doc(term: Term<C>): Doc;
}

export function extensionDoc<C>(term: ExtensionTerm<C>, printer: Printer<C>): Doc {
  const { names } = printer;
  switch (term.kind) {
    case "reset":
      return list(["reset", printer.doc(term.body)]);
    case "shift":
      return list(["shift", names.of(term.variable), printer.doc(term.body)], 2);
    case "tlambda":
      return list(["tlambda", list(term.variables.map(showType)), printer.doc(term.body)], 2);
    case "inst":
      return list(["inst", printer.doc(term.subject), ...term.opens.map(showType)]);
    case "pack":
      return list(["pack", showType(term.hidden), printer.doc(term.subject), showType(term.type)]);
    case "unpack": {
      const header = list([showType(term.witness), names.of(term.variable), printer.doc(term.subject)]);
      return list(["unpack", header, printer.doc(term.body)], 2);
    }
    case "keyed": {
      const keys = list(term.keys.map((key) => printer.doc(key)));
      return list(["keyed", keys, printer.notation(printer.doc(term.subject), term.cast)]);
    }
  }
}
