/**
 * Type arguments from operands, for whatever declares types with parameters. Each argument is what the
 * operands have in common, with Dyn where they differ. While that is being worked out, ⊥ stands for an argument on
 * which no operand has had a say.
 */

import { pairParts } from "../../ir/types/extensions.js";
import { keyOfPair, type TypePair } from "../../ir/types/relations.js";
import { BOTTOM, DYN, sameShape, type Type, type TypeHead, types } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { headOf } from "../../support/regular.js";
import { combineTypes, isExtensionType, pairsBelowExtension } from "./extension-types.js";

function plainJoin(first: Type, second: Type): Type {
  return types.unfold<TypePair>([first, second], keyOfPair, ([a, b]) => {
    if (a === b || b === BOTTOM) return a;
    if (a === BOTTOM) return b;
    return sameShape(a, b) && !isExtensionType(a) ? { head: headOf<TypeHead>(a), seeds: pairParts(a, b) } : DYN;
  });
}

function pairsBelow(declared: Type, given: Type): TypePair[] {
  const ofExtension = pairsBelowExtension(declared, given);
  if (ofExtension) return ofExtension;
  if (given === DYN) return declared.parts.map((part) => [part, DYN]);
  return sameShape(declared, given) ? pairParts(declared, given) : [];
}

/** Lets a value of type `actual` have its say on the parameters in `template`. */
export function consult(template: Type, actual: Type, args: Type[]): void {
  const whole: TypePair = [template, actual];
  const pairs = new Map([[keyOfPair(whole), whole]]);
  for (const [declared, given] of pairs.values()) {
    if (declared.index !== undefined) args[declared.index] = combineTypes(args[declared.index], given, plainJoin);
    else for (const pair of pairsBelow(declared, given)) cached(pairs, keyOfPair(pair), () => pair);
  }
}

/** Fills what is still open from the same place in `hint`, or else with Dyn. */
export function settled(root: Type, hint = BOTTOM): Type {
  return types.unfold<TypePair>([root, hint], keyOfPair, ([type, other]) => {
    if (type === BOTTOM) return other === BOTTOM ? DYN : other;
    if (isExtensionType(type)) return type;
    const seeds = type.parts.map((part, i): TypePair => [part, sameShape(type, other) ? other.parts[i] : BOTTOM]);
    return { head: headOf<TypeHead>(type), seeds };
  });
}
