/** Where lowering meets the extensions. */
import { Eraser } from "../../extensions/polymorphism/erase.js";
import { findInstances, type Instances } from "../../extensions/polymorphism/lower.js";
import type { TypedCanonical } from "../../ir/calculi/canonical.js";
import { isKeyed } from "../../ir/calculi/extension-coercions.js";
import type { ExtensionOperation } from "../../ir/calculi/extension-forms.js";
import { functionType, type Type } from "../../ir/types/type.js";
import { type ClosedProgram, operationsIn } from "./closed.js";

/** A coercion between types as they were written, as it is between their compiled types. */
export function asCompiled(written: TypedCanonical): TypedCanonical {
  const eraser = new Eraser();
  return { from: eraser.type(written.from), to: eraser.type(written.to), coercion: eraser.coercion(written).coercion };
}

/** What a program's use of extensions asks of the runtime. */
export interface ExtensionNeeds {
  /** Whether it takes the extended build, in which a cast may call the program and the coercion table is collected. */
  readonly isExtended: boolean;
  /** The types of the functions that the runtime calls, as a proxy would. */
  readonly called: readonly Type[];
  readonly instances: Instances;
}

/** The types of the functions that the program hands the runtime for a host's sake. */
function bridgeTypes(program: ClosedProgram): Type[] {
  return operationsIn(program)
    .filter(({ operator }) => operator === "bridge" || operator === "control-bridge")
    .flatMap(({ args }) => args.map(({ type }) => type));
}

/** @param coercions all that the runtime may apply, with their parts */
export function findExtensionNeeds(program: ClosedProgram, coercions: readonly TypedCanonical[]): ExtensionNeeds {
  const instances = findInstances(program, coercions);
  const called = bridgeTypes(program).concat(instances.instantiated);
  for (const { coercion } of coercions)
    if ("guard" in coercion) called.push(functionType([coercion.input], coercion.output));
  return { isExtended: called.length > 0 || coercions.some(({ coercion }) => isKeyed(coercion)), called, instances };
}

/** Whether a coercion of an extension gives a function of the runtime's, which is called as a proxy is. */
export function actsAsProxy({ coercion }: TypedCanonical): boolean {
  return coercion.kind === "generalise";
}

/** Whether printing a value may run code of the program. */
export function printingMayCall({ instances }: ExtensionNeeds): boolean {
  return instances.printed.size > 0;
}

export function extensionAllocates(operation: ExtensionOperation): boolean {
  switch (operation.operator) {
    case "monotonic":
      return operation.action.kind === "make";
    case "bridge":
    case "control-bridge":
    case "history":
    case "refute":
      return false;
  }
}
