/** The type variables that a coercion of λS mentions, and how keys are put in their place. */

import { type Canonical, canonicals } from "../../../ir/calculi/canonical.js";
import type { CommonHead } from "../../../ir/calculi/coercion.js";
import { freeIn, replace, type Substitution } from "../../../ir/types/binders.js";
import { DYN, type Type } from "../../../ir/types/type.js";
import { present } from "../../../support/collections.js";
import { components } from "../../../support/graph.js";
import { headOf, type Layer } from "../../../support/regular.js";
import { ANY_VARIABLE, shifted, slotVariable, WITNESSES, witnessPosition } from "../types.js";
import { PACKAGE_KEY } from "../types-keys.js";

/** In λS a key is only a tag, and a value under it has the type that the key hides. */
export function hiddenBy(key: Type): Type {
  return key.variable?.hides ?? key;
}

export function hiddenTypes(keys: Substitution): Substitution {
  return new Map([...keys].map(([variable, key]) => [variable, hiddenBy(key)]));
}

/** The variables that a coercion mentions outside its parts. */
function variablesOfHead(s: Canonical): Type[] {
  switch (s.kind) {
    case "inject":
    case "project":
      return [...freeIn(s.ground)];
    case "fail":
      return [...freeIn(s.ground), ...freeIn(s.expected)];
    case "instantiate":
      return [ANY_VARIABLE];
    case "generalise":
      return [...freeIn(s.ground), ANY_VARIABLE];
    case "test":
    case "convert":
      return [ANY_VARIABLE, ...freeIn(s.input), ...freeIn(s.output)];
    default:
      return [];
  }
}

const NO_VARIABLES: ReadonlySet<Type> = new Set();
const mentioned = new WeakMap<Canonical, ReadonlySet<Type>>();

/** The type variables that a coercion mentions anywhere, with `_` among them if it instantiates, generalises or has a guard. */
export function variablesIn(root: Canonical): ReadonlySet<Type> {
  const known = mentioned.get(root);
  if (known) return known;
  const unknownParts = ({ parts }: Canonical): Canonical[] => parts.filter((part) => !mentioned.has(part));
  for (const cycle of components([root], unknownParts)) {
    const found = new Set<Type>();
    for (const s of cycle) {
      for (const x of variablesOfHead(s)) found.add(x);
      for (const part of s.parts) for (const x of mentioned.get(part) ?? []) found.add(x);
    }
    // A witness has a smaller position outside an existential than inside it.
    for (const x of found) {
      const position = witnessPosition(x) ?? 0;
      if (position > 0) found.add(slotVariable(WITNESSES, position - 1));
    }
    for (const s of cycle) mentioned.set(s, found.size > 0 ? found : NO_VARIABLES);
  }
  return present(mentioned.get(root), "variables of a coercion");
}

/** The head of a coercion, with other ground types in place of its own. */
function mapGrounds(s: Canonical, map: (ground: Type) => Type): CommonHead {
  const head = headOf<CommonHead>(s);
  if (head.kind === "fail") return { ...head, ground: map(head.ground), expected: map(head.expected) };
  return "ground" in head ? { ...head, ground: map(head.ground) } : head;
}

/** Whether a coercion is one between existentials, as written or as compiled. It binds a witness. */
function bindsWitness({ kind, parts: [first] }: Canonical): boolean {
  return kind === "Exists" || (kind === "Function" && first.kind === "id" && first.type === PACKAGE_KEY);
}

/** A coercion as it is seen from under `by` more existentials. */
export function shiftWitnesses(root: Canonical, by: number): Canonical {
  type Seed = readonly [s: Canonical, depth: number];
  const expand = ([s, depth]: Seed): Canonical | Layer<CommonHead, Seed> => {
    if (!variablesIn(s).has(slotVariable(WITNESSES, depth))) return s;
    const below = bindsWitness(s) ? depth + 1 : depth;
    const head = mapGrounds(s, (ground) => shifted(ground, by, depth));
    return { head, seeds: s.parts.map((part) => [part, below]) };
  };
  return canonicals.unfold<Seed>([root, 0], ([s, depth]) => `${s.id},${depth}`, expand);
}

function underExists(keys: Substitution): Substitution {
  const deeper = (x: Type): Type => {
    const position = witnessPosition(x);
    return position === undefined ? x : slotVariable(WITNESSES, position + 1);
  };
  return new Map([...keys].map(([variable, key]) => [deeper(variable), deeper(key)]));
}

/** A coercion, and the keys to put in it. */
type Keying = readonly [s: Canonical, keys: Substitution];

/** The keys for the variables that the coercion mentions. */
function relevantKeys([s, keys]: Keying): [Type, Type][] {
  return [...keys].filter(([x]) => variablesIn(s).has(x));
}

function keyingRule(keying: Keying): Canonical | Layer<CommonHead, Keying> {
  const [s] = keying;
  const keys = new Map(relevantKeys(keying));
  if (keys.size === 0) return s;
  const head = headOf<CommonHead>(s);
  const seeds = s.parts.map((part): Keying => [part, s.kind === "Exists" ? underExists(keys) : keys]);
  const hidden = (type: Type): Type => replace(type, hiddenTypes(keys));
  if (head.kind === "generalise") {
    const unshadowed = new Map([...keys].filter(([x]) => x.variable?.slot?.group !== head.group));
    return { head: { ...head, ground: hidden(head.ground) }, seeds: seeds.with(1, [s.parts[1], unshadowed]) };
  }
  if ("guard" in head) return { head: { ...head, input: hidden(head.input), output: hidden(head.output) }, seeds };
  const keyFor = (ground: Type): Type => keys.get(ground) ?? ground;
  if ("ground" in head && keyFor(head.ground) === DYN) return keyingRule(seeds[0]);
  return { head: mapGrounds(s, keyFor), seeds };
}

function keyOfKeying(keying: Keying): string {
  const [s] = keying;
  return `${s.id}:${relevantKeys(keying).map(([x, key]) => `${x.id}=${key.id}`)}`;
}

/** s[X := K]. Where K is Dyn there is no seal, so X! and X?p go. */
export function withKeys(root: Canonical, keys: Substitution): Canonical {
  return canonicals.unfold<Keying>([root, keys], keyOfKeying, keyingRule);
}
