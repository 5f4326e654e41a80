/**
 * Types and coercions as compiled code has them (the translation to λK, in section 5 of the polymorphic blame
 * calculus). A quantifier becomes a function of keys, and a variable the type of the values that it holds:
 *
 *   (All (X Y) B)    (Key Key -> B)          X   its type argument, in code that has been specialised to that
 *   (Exists (X) B)   (PackageKey -> B)       X   otherwise Dyn, as a box that any value fits in unchanged
 */
import {
  type Canonical,
  canonicals,
  identity,
  injection,
  isIdentity,
  projection,
  type TypedCanonical,
} from "../../ir/calculi/canonical.js";
import type { CommonHead } from "../../ir/calculi/coercion.js";
import { BULLET } from "../../ir/calculi/label.js";
import { typedParts } from "../../ir/calculi/parts.js";
import { isStructure, keyOfTyped, structureOf } from "../../ir/calculi/structure.js";
import type { Variable } from "../../ir/calculi/term.js";
import { repeatedFor } from "../../ir/types/binders.js";
import { keyOfPair, type TypePair } from "../../ir/types/relations.js";
import { Twins } from "../../ir/types/rewrite.js";
import { endsOfSlots } from "../../ir/types/slots.js";
import { DYN, isQuantified, type Type, type TypeHead, types, UNIT } from "../../ir/types/type.js";
import { cached, present } from "../../support/collections.js";
import { headOf, type Layer } from "../../support/regular.js";
import { FREE_GROUP, slotVariable } from "./types.js";
import { KEY, PACKAGE_KEY } from "./types-keys.js";

/** What compiled code knows of a type variable. */
export interface Argument {
  /** The compiled type of its values. */
  readonly type: Type;
  /** It has no seal if it stands for Dyn. Code that serves all instantiations finds that out from its key. */
  readonly seal: "none" | "fresh" | "unknown";
  /** Left out where nothing could observe it. */
  readonly key?: Variable;
}

/** A datatype with a quantifier among its fields is compiled as another. */
export const ERASED: Twins = new Twins(isQuantified, (field) => new Eraser().type(field));

function keysOf(type: Type): Type[] {
  return repeatedFor(type, type.kind === "All" ? KEY : PACKAGE_KEY);
}

export class Eraser {
  private readonly known = new Map<Type, Type>();

  constructor(private readonly variables: ReadonlyMap<Type, Argument> = new Map()) {}

  with(variables: readonly Type[], args: readonly Argument[]): Eraser {
    return new Eraser(new Map([...this.variables, ...variables.map((variable, i) => [variable, args[i]] as const)]));
  }

  argument(written: Type): Argument {
    const seal = written === DYN ? "none" : "fresh";
    return this.variables.get(written) ?? { type: this.type(written), seal };
  }

  readonly type = (root: Type): Type => {
    const expand = (type: Type): Type | Layer<TypeHead, Type> => {
      if (type.kind === "Bound" || type.kind === "Variable") return this.variables.get(type)?.type ?? DYN;
      const head = isQuantified(type) ? { kind: "Function" as const } : ERASED.head(type);
      return this.known.get(type) ?? { head, seeds: keysOf(type).concat(type.parts) };
    };
    return cached(this.known, root, () => types.unfold(root, (type) => type, expand));
  };

  /**
   * The coercion, with the keys that its free variables now stand for, in order.
   * @param guards how many keys it has already
   */
  coercion(root: TypedCanonical, guards = 0): { coercion: Canonical; keys: Variable[] } {
    const keys: Variable[] = [];
    /** With `unbox`, what follows the removal of a seal. */
    type Seed = TypedCanonical & { readonly unbox?: boolean };
    const expand = (seed: Seed): Canonical | Layer<CommonHead, Seed> => {
      const { coercion: s, from } = seed;
      const source = this.type(from);
      if (seed.unbox && source !== DYN)
        return { head: { kind: "project", ground: source, label: BULLET }, seeds: [{ ...seed, unbox: false }] };
      if (isIdentity(s)) return identity(source);
      const seeds = typedParts(seed);
      if (isStructure(s)) {
        const passed = keysOf(from).map((key) => ({ coercion: identity(key), from: key, to: key }));
        return { head: structureOf(source), seeds: passed.concat(seeds) };
      }
      const head = headOf<CommonHead>(s);
      if ("guard" in head)
        return { head: { ...head, input: this.type(head.input), output: this.type(head.output) }, seeds };
      if (head.kind === "drop") {
        const input = this.type(head.input);
        return input === UNIT ? expand(seeds[1]) : { head: { ...head, input }, seeds };
      }
      if (!("ground" in head)) return { head, seeds };
      const argument = head.kind !== "generalise" && this.variables.get(head.ground);
      if (!argument) {
        const isSeal = head.kind !== "generalise" && head.ground.variable;
        return { head: { ...head, ground: isSeal ? head.ground : this.type(head.ground) }, seeds };
      }
      if (argument.seal === "none") return expand(seeds[0]);
      const key = present(argument.key, "key");
      if (!keys.includes(key)) keys.push(key);
      const ground = slotVariable(FREE_GROUP, guards + keys.indexOf(key));
      if (head.kind === "project") return { head: { ...head, ground }, seeds: [{ ...seeds[0], unbox: true }] };
      return canonicals.make({ ...head, ground }, [source === DYN ? identity(DYN) : injection(source)]);
    };
    return { coercion: canonicals.unfold<Seed>(root, (seed) => `${keyOfTyped(seed)},${!seed.unbox}`, expand), keys };
  }
}

/** Boxes and unboxes, between two compiled types that differ only where one has a variable's Dyn. It cannot fail. */
export function conversion(source: Type, target: Type): Canonical {
  return canonicals.unfold<TypePair>([source, target], keyOfPair, ([from, to]) => {
    if (from === to) return identity(from);
    if (from === DYN) return projection(to, BULLET);
    if (to === DYN) return injection(from);
    return { head: structureOf(from), seeds: endsOfSlots(from, from, to).map((ends) => [ends.from, ends.to]) };
  });
}
