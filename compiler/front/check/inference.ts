/**
 * Type arguments from operands, for constructors and for calls of polymorphic functions. Each argument is what the
 * operands have in common, with Dyn where they differ. While that is being worked out, ⊥ stands for an argument on
 * which no operand has had a say.
 */

import { withSharedContracts } from "../../extensions/contracts/check/symbolic.js";
import { baseOf, isContract, withoutDependencies, withoutOuterRefinements } from "../../extensions/contracts/types.js";
import { openAtDyn } from "../../extensions/polymorphism/types.js";
import { pairParts } from "../../ir/types/extensions.js";
import { keyOfPair, type TypePair } from "../../ir/types/relations.js";
import { BOTTOM, DYN, isQuantified, sameShape, type Type, type TypeHead, types } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { headOf } from "../../support/regular.js";

function plainJoin(first: Type, second: Type): Type {
  return types.unfold<TypePair>([first, second], keyOfPair, ([a, b]) => {
    if (a === b || b === BOTTOM) return a;
    if (a === BOTTOM) return b;
    return sameShape(a, b) && !isQuantified(a) ? { head: headOf<TypeHead>(a), seeds: pairParts(a, b) } : DYN;
  });
}

function underContract(type: Type): Type {
  if (type.kind === "Like") return baseOf(type);
  return type.kind === "Dependent" ? withoutDependencies(type) : withoutOuterRefinements(type);
}

/** A quantifier's own variables have no say, so its body is taken at Dyn. */
function pairsBelow(declared: Type, given: Type): TypePair[] {
  if (isContract(declared) || isContract(given)) return [[underContract(declared), underContract(given)]];
  if (declared.kind === "All") return [[openAtDyn(withoutDependencies(declared)), given]];
  if (given.kind === "All") return [[declared, openAtDyn(withoutDependencies(given))]];
  if (given === DYN) return declared.parts.map((part) => [part, DYN]);
  if (!sameShape(declared, given)) return [];
  return isQuantified(declared) ? [[openAtDyn(declared), openAtDyn(given)]] : pairParts(declared, given);
}

/** Lets a value of type `actual` have its say on the parameters in `template`. */
export function consult(template: Type, actual: Type, args: Type[]): void {
  const pairs = new Map([[keyOfPair([template, actual]), [template, actual] as TypePair]]);
  for (const [declared, given] of pairs.values()) {
    if (declared.index !== undefined)
      args[declared.index] = withSharedContracts(args[declared.index], given, plainJoin);
    else for (const pair of pairsBelow(declared, given)) cached(pairs, keyOfPair(pair), () => pair);
  }
}

/** Fills what is still open from the same place in `hint`, or else with Dyn. */
export function settled(root: Type, hint = BOTTOM): Type {
  return types.unfold<TypePair>([root, hint], keyOfPair, ([type, other]) => {
    if (type === BOTTOM) return other === BOTTOM ? DYN : other;
    if (isQuantified(type) || isContract(type)) return type;
    const seeds = type.parts.map((part, i): TypePair => [part, sameShape(type, other) ? other.parts[i] : BOTTOM]);
    return { head: headOf<TypeHead>(type), seeds };
  });
}
