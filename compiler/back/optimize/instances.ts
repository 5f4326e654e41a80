/** What a sketch comes to in one copy of the code around it. Equal instances are one object, however their cycles are folded. */

import { DYN, isStatic } from "../../ir/types/type.js";
import { numberOf } from "../../support/collections.js";
import { Forest, type Layer, type Regular } from "../../support/regular.js";
import type { CoreVariable } from "../core/term.js";
import { find } from "./places.js";
import type { Sketch, Tag } from "./sketches.js";

interface InstanceHead {
  /** That of a Dyn has a name for each part, in order. Any other has one for its type. */
  readonly names: readonly string[];
}

export type Instance = Regular<InstanceHead>;

/** One look at a sketch takes in at most this many new nodes. Comparing long cycles takes more than linear time. */
const MOST_NODES = 250;
/** The name of an instance that stands for all that is past those. */
const CUT_OFF = "more";

export function newInstanceForest(): Forest<InstanceHead> {
  return new Forest(({ names }) => names.join());
}

export class InstanceScope {
  private readonly known = new Map<Sketch, Instance>();

  /** @param copyOfKey gives the variable that stands for a key in the code being made, so that each copy has its own seals */
  constructor(
    private readonly forest: Forest<InstanceHead>,
    private readonly copyOfKey: (key: CoreVariable) => CoreVariable,
    private readonly outer?: InstanceScope,
  ) {}

  /** The scope of a copy of some functions, in which their signatures have these instances. */
  with(signatures: readonly Sketch[], instances: readonly Instance[]): InstanceScope {
    const scope = new InstanceScope(this.forest, this.copyOfKey, this);
    for (const [i, signature] of signatures.entries()) scope.learn(signature, instances[i]);
    return scope;
  }

  of(sketch: Sketch): Instance {
    const layers = this.newLayers(find(sketch));
    const instance = this.forest.unfold(
      find(sketch),
      (node) => node,
      (node) => this.lookUp(node) ?? layers.get(node) ?? this.forest.make({ names: [CUT_OFF] }),
    );
    this.learn(sketch, instance);
    return instance;
  }

  /** The top level of each node whose instance is not known yet, nearest first. */
  private newLayers(root: Sketch): Map<Sketch, Layer<InstanceHead, Sketch>> {
    const layers = new Map<Sketch, Layer<InstanceHead, Sketch>>();
    const found = new Set([root]);
    for (const node of found) {
      if (layers.size === MOST_NODES) break;
      if (this.lookUp(node)) continue;
      const layer = this.expand(node);
      layers.set(node, layer);
      for (const seed of layer.seeds) found.add(seed);
    }
    return layers;
  }

  private lookUp(node: Sketch): Instance | undefined {
    return this.known.get(node) ?? this.outer?.lookUp(node);
  }

  private nameOf(tag: Tag): string {
    if (typeof tag === "string") return tag;
    return "kind" in tag ? `ground ${tag.id}` : `seal ${numberOf(this.copyOfKey(tag))}`;
  }

  /** A tag that is only checked for says nothing of what a Dyn holds, and is left out. */
  private expand({ type, parts, variants }: Sketch): Layer<InstanceHead, Sketch> {
    if (type !== DYN) return { head: { names: [`type ${type.id}`] }, seeds: isStatic(type) ? [] : parts.map(find) };
    const made = [...variants]
      .filter(([, { isMade }]) => isMade)
      .map(([tag, { content }]) => ({ name: this.nameOf(tag), content: find(content) }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    return { head: { names: made.map(({ name }) => name) }, seeds: made.map(({ content }) => content) };
  }

  /** Notes the instance of a sketch, and those of all that is inside it. */
  private learn(root: Sketch, whole: Instance): void {
    const pending = [{ sketch: root, instance: whole }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { instance } = next;
      const node = find(next.sketch);
      if (isStatic(node.type) || instance.names[0] === CUT_OFF || this.lookUp(node)) continue;
      this.known.set(node, instance);
      for (const [i, part] of node.parts.entries()) pending.push({ sketch: part, instance: instance.parts[i] });
      const byName = new Map(instance.names.map((name, i) => [name, instance.parts[i]]));
      for (const [tag, { content }] of node.variants) {
        const inside = byName.get(this.nameOf(tag));
        if (inside) pending.push({ sketch: content, instance: inside });
      }
    }
  }
}
