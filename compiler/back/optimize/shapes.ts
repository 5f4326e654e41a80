/** What a sketch comes to in one copy of the code around it. Equal shapes are one object, however their cycles are folded. */

import { DYN, isStatic } from "../../ir/types/type.js";
import { numberOf } from "../../support/collections.js";
import { Forest, type Layer, type Regular } from "../../support/regular.js";
import type { CoreVariable } from "../core/term.js";
import { find } from "./places.js";
import type { Sketch, Tag } from "./sketches.js";

interface ShapeHead {
  /** That of a Dyn has a name for each part, in order. Any other has one for its type. */
  readonly names: readonly string[];
}

export type SketchShape = Regular<ShapeHead>;

export function newShapeForest(): Forest<ShapeHead> {
  return new Forest(({ names }) => names.join());
}

export class ShapeScope {
  private readonly known = new Map<Sketch, SketchShape>();

  /** @param copyOfKey gives the variable that stands for a key in the code being made, so that each copy has its own seals */
  constructor(
    private readonly forest: Forest<ShapeHead>,
    private readonly copyOfKey: (key: CoreVariable) => CoreVariable,
    private readonly outer?: ShapeScope,
  ) {}

  /** The scope of a copy of some functions, in which their signatures have these shapes. */
  with(signatures: readonly Sketch[], shapes: readonly SketchShape[]): ShapeScope {
    const scope = new ShapeScope(this.forest, this.copyOfKey, this);
    for (const [i, signature] of signatures.entries()) scope.learn(signature, shapes[i]);
    return scope;
  }

  of(sketch: Sketch): SketchShape {
    const shape = this.forest.unfold(
      find(sketch),
      (node) => node,
      (node) => this.lookUp(node) ?? this.expand(node),
    );
    this.learn(sketch, shape);
    return shape;
  }

  private lookUp(node: Sketch): SketchShape | undefined {
    return this.known.get(node) ?? this.outer?.lookUp(node);
  }

  private nameOf(tag: Tag): string {
    if (typeof tag === "string") return tag;
    return "kind" in tag ? `ground ${tag.id}` : `seal ${numberOf(this.copyOfKey(tag))}`;
  }

  /** A tag that is only checked for says nothing of what a Dyn holds, and is left out. */
  private expand({ type, parts, variants }: Sketch): Layer<ShapeHead, Sketch> {
    if (type !== DYN) return { head: { names: [`type ${type.id}`] }, seeds: isStatic(type) ? [] : parts.map(find) };
    const made = [...variants]
      .filter(([, { isMade }]) => isMade)
      .map(([tag, { content }]) => ({ name: this.nameOf(tag), content: find(content) }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    return { head: { names: made.map(({ name }) => name) }, seeds: made.map(({ content }) => content) };
  }

  /** Notes the shape of a sketch, and those of all that is inside it. */
  private learn(root: Sketch, whole: SketchShape): void {
    const pending = [{ sketch: root, shape: whole }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { shape } = next;
      const node = find(next.sketch);
      if (isStatic(node.type) || this.lookUp(node)) continue;
      this.known.set(node, shape);
      for (const [i, part] of node.parts.entries()) pending.push({ sketch: part, shape: shape.parts[i] });
      const byName = new Map(shape.names.map((name, i) => [name, shape.parts[i]]));
      for (const [tag, { content }] of node.variants) {
        const inside = byName.get(this.nameOf(tag));
        if (inside) pending.push({ sketch: content, shape: inside });
      }
    }
  }
}
