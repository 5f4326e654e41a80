/** Where the boundary meets the extensions: what a host, which is untyped, sees of their types. */

import { writtenFields } from "../../extensions/contracts/types.js";
import { withoutAnswers } from "../../extensions/control/types.js";
import { instanceAtDyn } from "../../extensions/polymorphism/types.js";
import { ANY_PACKAGE } from "../../extensions/polymorphism/types-keys.js";
import type { Features } from "../features.js";
import { withoutContracts } from "../types/extensions.js";
import type { Constructor, Datatype, Type } from "../types/type.js";
import { typesWithin } from "../types/within.js";
import type { Boundary, ExtensionBoundary } from "./boundary.js";

export function extensionsAtBoundary(features: Features): ExtensionBoundary {
  return { hasControl: features.firstUse("control") !== undefined };
}

/** A host knows nothing of contracts or answer types. */
export function publicType(type: Type): Type {
  return withoutAnswers(withoutContracts(type));
}

/** The type that a host's function has, if the program declares it with this one. A polymorphic one is seen at Dyn. */
export function externType(declared: Type): Type {
  return instanceAtDyn(publicType(declared));
}

/** The fields of a constructor, as a host sees them. */
export function publicFields(type: Type, ctor: Constructor): readonly Type[] {
  return writtenFields(type, ctor).map(publicType);
}

/** What a host is told of a public type. It sees a polymorphic value at Dyn, and nothing of what is in a package. */
export function describedType(type: Type): Type {
  const instance = instanceAtDyn(type);
  return instance.kind === "Exists" ? ANY_PACKAGE : instance;
}

/** The types that a host can reach from a value of a public type, or nothing if the core's rule applies. */
export function typesInsideExtension(type: Type): Type[] | undefined {
  if (type.kind === "All") return [instanceAtDyn(type)];
  return type.kind === "Exists" ? [] : undefined;
}

/** The values of a `#:like` datatype reach a host as those of its base. */
export function isSeenByHost({ like }: Datatype): boolean {
  return like === undefined;
}

/** Whether a constructor's fields cross by functions of the program, rather than by coercions in a table. */
export function needsBridge({ contracts, fields }: Constructor, { hasControl }: Boundary): boolean {
  return contracts !== undefined || (hasControl && [...typesWithin(fields)].some(({ kind }) => kind === "Function"));
}
