/**
 * Rough types for untyped code, found by unification as in ML. They only decide which calls of a function get a copy
 * of their own (split.ts), so a sketch that is wrong costs speed and never changes a result.
 *
 * The sketch of a Dyn has a variant for each tag that is put on it or asked of it. A function's sketch is generic in
 * the nodes that it shares with nothing around it, which are those of a deeper level, and each use gets a copy of those.
 */

import { type Canonical, isIdentity } from "../../ir/calculi/canonical.js";
import { isStructure } from "../../ir/calculi/structure.js";
import { groundOf } from "../../ir/types/ground.js";
import { endsOfSlots } from "../../ir/types/slots.js";
import { DYN, isStatic, type Type } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import type { CoreVariable } from "../core/term.js";
import { find, type Place, Places } from "./places.js";

/** A ground type, the variable that holds the key of a seal, or a name for something else that a Dyn may have. */
export type Tag = Type | CoreVariable | string;

export interface Variant {
  readonly content: Sketch;
  /** Whether a value is given this tag, rather than only checked for it. */
  isMade: boolean;
}

export interface Sketch extends Place<Sketch> {
  readonly id: number;
  readonly variants: Map<Tag, Variant>;
  /** How many named functions are around the outermost place that it is used in. No part is deeper than the whole. */
  level: number;
}

/** The sketches of a group of functions, and those of their nodes that each use copies. */
export interface Scheme {
  readonly signatures: readonly Sketch[];
  readonly generic: readonly Sketch[];
}

/** A group with more generic nodes than this is not generic at all. That keeps the time linear. */
const MOST_GENERIC = 600;
/** After this many steps, the repeated parts of one coercion share their sketches. A tree can be far larger than its graph. */
const MOST_CAST_STEPS = 200;

function sketchesInside({ parts, variants }: Sketch): Sketch[] {
  return parts.concat(Array.from(variants.values(), ({ content }) => content)).map(find);
}

function lower(root: Sketch, level: number): void {
  const pending = [find(root)];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.level <= level || isStatic(node.type)) continue;
    node.level = level;
    for (const inner of sketchesInside(node)) pending.push(inner);
  }
}

export class SketchGraph extends Places<Sketch> {
  private count = 0;
  private level = 0;

  protected build(type: Type): Sketch {
    return { id: this.count++, type, parts: [], variants: new Map(), level: this.level };
  }

  protected declaredPlace(_name: string, type: Type): Sketch {
    return this.fresh(type);
  }

  unify(first: Sketch, second: Sketch): void {
    const pending = [{ first, second }];
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      const a = find(pair.first);
      const b = find(pair.second);
      if (a === b || isStatic(a.type)) continue;
      lower(a, b.level);
      lower(b, a.level);
      const kept = a.variants.size >= b.variants.size ? a : b;
      const merged = kept === a ? b : a;
      merged.same = kept;
      for (const [i, part] of kept.parts.entries()) pending.push({ first: part, second: merged.parts[i] });
      for (const [tag, variant] of merged.variants) {
        const known = cached(kept.variants, tag, () => variant);
        known.isMade ||= variant.isMade;
        pending.push({ first: known.content, second: variant.content });
      }
    }
  }

  /** What a Dyn has under one tag. */
  variant(place: Sketch, tag: Tag, type: Type, isMade: boolean): Sketch {
    const dyn = find(place);
    const variant = cached(dyn.variants, tag, () => ({ content: this.fresh(type), isMade }));
    variant.isMade ||= isMade;
    lower(variant.content, dyn.level);
    return variant.content;
  }

  /** `tuple-proj` takes a tuple of any length, so a Dyn has the fields of its tuples as variants of its own. */
  fieldOfDyn(dyn: Sketch, index: number, isMade: boolean): Sketch {
    return this.variant(dyn, `field ${index}`, DYN, isMade);
  }

  private underGround(dyn: Sketch, ground: Type, isMade: boolean): Sketch {
    if (ground.kind !== "Tuple" || ground !== groundOf(ground)) return this.variant(dyn, ground, ground, isMade);
    const tuple = this.build(ground);
    for (const index of ground.parts.keys()) tuple.parts.push(this.fieldOfDyn(dyn, index, isMade));
    return tuple;
  }

  /**
   * Values go through a coercion.
   * @param sealFor gives the tag for a ground type that is a seal
   */
  cast(root: Canonical, source: Sketch, target: Sketch, sealFor: (ground: Type) => Tag | undefined): void {
    const underTag = (dyn: Sketch, ground: Type, isMade: boolean): Sketch => {
      const seal = sealFor(ground);
      return seal ? this.variant(dyn, seal, DYN, isMade) : this.underGround(dyn, ground, isMade);
    };
    // Where a cycle of the coercion closes, so do the sketches at its ends.
    const seen = new Map<Canonical, { readonly from: Sketch; readonly to: Sketch }>();
    const path = new Set<Canonical>();
    let allowance = MOST_CAST_STEPS;
    const flow = (s: Canonical, from: Sketch, to: Sketch): void => {
      const earlier = seen.get(s);
      if (isIdentity(s)) this.unify(from, to);
      else if (earlier && (path.has(s) || allowance < 0)) {
        if (earlier.from.type === from.type) this.unify(earlier.from, from);
        if (earlier.to.type === to.type) this.unify(earlier.to, to);
      } else {
        allowance--;
        seen.set(s, { from, to });
        path.add(s);
        if (s.kind === "project") flow(s.parts[0], underTag(from, s.ground, false), to);
        else if (s.kind === "inject") flow(s.parts[0], from, underTag(to, s.ground, true));
        else if (isStructure(s))
          for (const [i, ends] of endsOfSlots(from.type, from, to).entries()) flow(s.parts[i], ends.from, ends.to);
        path.delete(s);
      }
    };
    flow(root, source, target);
  }

  /** @param infer sketches a group of functions, and gives their signatures */
  generalise(infer: () => readonly Sketch[]): Scheme {
    this.level++;
    const signatures = infer();
    this.level--;
    const isGeneric = (node: Sketch): boolean => node.level > this.level && !isStatic(node.type);
    const generic = new Set(signatures.map(find).filter(isGeneric));
    for (const node of generic) for (const inner of sketchesInside(node)) if (isGeneric(inner)) generic.add(inner);
    if (generic.size <= MOST_GENERIC) return { signatures, generic: [...generic] };
    for (const signature of signatures) lower(signature, this.level);
    return { signatures, generic: [] };
  }

  /** The signatures for one use of a group. */
  instantiate({ signatures, generic }: Scheme): Sketch[] {
    const copies = new Map(generic.map((node) => [node, this.build(node.type)]));
    const copyOf = (node: Sketch): Sketch => copies.get(find(node)) ?? node;
    for (const [node, copy] of copies) {
      for (const part of node.parts) copy.parts.push(copyOf(part));
      for (const [tag, { content, isMade }] of node.variants)
        copy.variants.set(tag, { content: copyOf(content), isMade });
    }
    return signatures.map(copyOf);
  }
}
