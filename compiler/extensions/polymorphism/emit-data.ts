/** The static data of polymorphic code: the shapes of its closures, and its forms in the coercion table. */

import * as layout from "../../../runtime-as/layout.js";
import { coreType, paramsOf, resultOf } from "../../back/core/types.js";
import { type Code, closureTypeOf } from "../../back/lower/closed.js";
import { kindOf } from "../../back/lower/storage.js";
import type { NodeHead } from "../../back/wasm/coercion-node.js";
import type { ShapeForm } from "../../back/wasm/statics.js";
import type { Type } from "../../ir/types/type.js";
import type { Instances } from "./lower.js";
import { isPackage, takesKeys } from "./types-keys.js";

/** What the printer needs to know of a closure that is a package or a polymorphic value. */
export function polymorphicForm(entry: Code, { printed }: Instances): ShapeForm | undefined {
  const type = closureTypeOf(entry);
  if (!takesKeys(type)) return isPackage(type) ? { form: layout.FORM_PACKAGE } : undefined;
  return {
    form: layout.FORM_POLYMORPHIC,
    details: [
      [layout.SHAPE_KEYS, printed.has(entry) ? entry.params.length : 0],
      [layout.SHAPE_RESULT, kindOf(entry.result)],
    ],
  };
}

export function instantiatingNode(from: Type): NodeHead {
  const type = coreType(from);
  return { form: layout.NODE_INSTANTIATE, ground: paramsOf(type).length, label: 0, detail: kindOf(resultOf(type)) };
}

/** @param content the type of the value that is generalised */
export function generalisingNode(content: Type, to: Type, group: number): NodeHead {
  const keyCount = paramsOf(coreType(to)).length;
  return { form: layout.NODE_GENERALISE, ground: keyCount, label: group, detail: kindOf(coreType(content)) };
}

/** The number for a variable that will get a key. Any other ground type has 0. */
export function variableNumber(ground: Type): number {
  const { group = 0, position = 0 } = ground.variable?.slot ?? {};
  return (group << layout.VARIABLE_GROUP_SHIFT) + position;
}
