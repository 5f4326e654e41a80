/** Where the layout of a module meets the extensions: its runtime, its table, its closures' shapes and its coercions. */

import { guardNode } from "../../extensions/contracts/emit-data.js";
import {
  generalisingNode,
  instantiatingNode,
  polymorphicForm,
  variableNumber,
} from "../../extensions/polymorphism/emit-data.js";
import { witnessPosition } from "../../extensions/polymorphism/types.js";
import type { TypedCanonical } from "../../ir/calculi/canonical.js";
import type { Type } from "../../ir/types/type.js";
import type { Dialect } from "../../options.js";
import type { Code } from "../lower/closed.js";
import type { ExtensionNeeds } from "../lower/extensions.js";
import type { NodeHead } from "./coercion-node.js";
import type { RUNTIME_IMAGES } from "./runtime-image.js";
import type { ShapeForm, Statics } from "./statics.js";

export function runtimeBuildFor({ isExtended }: ExtensionNeeds, { semantics }: Dialect): keyof typeof RUNTIME_IMAGES {
  if (semantics === "transient") return "transient";
  return isExtended ? "extended" : "basic";
}

/** How many places in the function table the extensions take. */
export function extensionEntryCount({ instances }: ExtensionNeeds): number {
  return Math.max(-1, ...instances.keyCounts) + 1;
}

/** The form of a closure that does not print as a function, if this code makes one. */
export function specialClosureForm(entry: Code, { instances }: ExtensionNeeds): ShapeForm | undefined {
  return polymorphicForm(entry, instances);
}

/** What the extensions put in one table of coercions. */
export class ExtensionNodes {
  /** The most existentials between a seal and the one that it is the witness of. */
  deepestWitness = 0;

  constructor(private readonly statics: Statics) {}

  /**
   * The node for a coercion of a form that λS does not have, if this is one.
   * @param closures the address of each of its keys that is a static closure
   */
  head({ coercion: s, from, to }: TypedCanonical, closures: readonly (number | undefined)[]): NodeHead | undefined {
    if ("guard" in s) return guardNode(this.statics, s, closures);
    if (s.kind === "instantiate") return instantiatingNode(from);
    if (s.kind === "generalise") return generalisingNode(s.ground, to, s.group);
    return undefined;
  }

  /** What an injection or a projection says of its ground type besides its code. Only a seal has anything. */
  detailOfGround(ground: Type): number {
    this.deepestWitness = Math.max(this.deepestWitness, witnessPosition(ground) ?? 0);
    return variableNumber(ground);
  }
}
