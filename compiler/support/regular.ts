/**
 * Regular trees: trees that may be infinite but have finitely many distinct subtrees, held as cyclic graphs.
 * Recursive types and the coercions between them are both of this kind.
 *
 * A forest keeps one node for each distinct tree, so two trees are equal exactly when they are the same object,
 * however they were folded, and a tree that doubles at each level takes linear space.
 */
import { cached } from "./collections.js";
import { components, reachable } from "./graph.js";
import { type Anchor, newer, type Shelf, StrongShelf, WeakShelf } from "./shelves.js";

export type Regular<Head> = Head & {
  readonly id: number;
  readonly parts: readonly Regular<Head>[];
  readonly anchor: Anchor | undefined;
};

export function headOf<Head>({ id: _id, parts: _parts, anchor: _anchor, ...head }: Head & Regular<unknown>): Head {
  return head as Head;
}

/** A tree and all its subtrees. */
export function nodesOf<Head>(root: Regular<Head>): Regular<Head>[] {
  return [...reachable([root], ({ parts }) => parts)];
}

/** One level of a tree, with a seed in place of each subtree. */
export interface Layer<Head, Seed> {
  readonly head: Head;
  readonly seeds: readonly Seed[];
}

/** A node under construction. `same` is the node, finished or not, that it has been found equal to. */
class Draft<Head> {
  parts: readonly Vertex<Head>[] = [];
  same: Vertex<Head> | undefined;
  anchor: Anchor | undefined;
  constructor(readonly head: Head) {}
}

type Vertex<Head> = Regular<Head> | Draft<Head>;

function find<Head>(vertex: Vertex<Head>): Vertex<Head> {
  let found = vertex;
  while (found instanceof Draft && found.same) found = found.same;
  return found;
}

function finishedParts<Head>(draft: Draft<Head>): Regular<Head>[] | undefined {
  const parts = draft.parts.map(find);
  return parts.some((part) => part instanceof Draft) ? undefined : (parts as Regular<Head>[]);
}

/** How many levels of a cyclic tree choose the nodes that it is compared with. */
const OUTLINE_DEPTH = 3;

export class Forest<Head extends object> {
  private readonly shelves = new WeakMap<Anchor, Shelf<Regular<Head>>>();
  private readonly unanchored: Shelf<Regular<Head>>;
  private count = 0;

  /**
   * @param keyOfHead gives two heads the same text exactly when they are equal
   * @param anchorOfHead is given if the forest outlives a program. Equal heads must have the same anchor
   */
  constructor(
    private readonly keyOfHead: (head: Head) => string,
    private readonly anchorOfHead?: (head: Head) => Anchor | undefined,
  ) {
    this.unanchored = anchorOfHead ? new WeakShelf() : new StrongShelf();
  }

  make(head: Head, parts: readonly Regular<Head>[] = []): Regular<Head> {
    const anchor = this.anchorOver(head, parts);
    const shelf = this.shelfFor(anchor);
    const key = this.keyOf(head, parts);
    const known = shelf.get(key);
    if (known) return known;
    const node = { ...head, id: this.count++, parts, anchor };
    shelf.add(key, node);
    return node;
  }

  /**
   * Grows a tree from a seed. Seeds with equal keys give equal trees, which is what closes a cycle.
   * `expand` gives a seed's top level, or its whole tree where that is already known.
   */
  unfold<Seed>(
    seed: Seed,
    keyOfSeed: (seed: Seed) => unknown,
    expand: (seed: Seed) => Regular<Head> | Layer<Head, Seed>,
  ): Regular<Head> {
    const grown = new Map<unknown, Vertex<Head>>();
    const waiting: Draft<Head>[] = [];
    const grow = (next: Seed): Vertex<Head> => {
      const key = keyOfSeed(next);
      const known = grown.get(key);
      if (known) return known;
      const layer = expand(next);
      const vertex = "id" in layer ? layer : new Draft(layer.head);
      grown.set(key, vertex);
      if (vertex instanceof Draft && "seeds" in layer) {
        vertex.parts = layer.seeds.map(grow);
        if (!this.finish(vertex)) waiting.push(vertex);
      }
      return vertex;
    };
    const root = grow(seed);
    if (waiting.length > 0) this.finishCycles(waiting);
    return find(root) as Regular<Head>;
  }

  private keyOf(head: Head, parts: readonly Regular<Head>[]): string {
    let key = `${this.keyOfHead(head)}|`;
    for (const part of parts) key += `${part.id},`;
    return key;
  }

  private anchorOver(head: Head, parts: readonly Vertex<Head>[]): Anchor | undefined {
    let anchor = this.anchorOfHead?.(head);
    for (const part of parts) anchor = newer(anchor, part.anchor);
    return anchor;
  }

  private shelfFor(anchor: Anchor | undefined): Shelf<Regular<Head>> {
    return anchor ? cached(this.shelves, anchor, () => new StrongShelf<Regular<Head>>()) : this.unanchored;
  }

  private findAnchors(drafts: readonly Draft<Head>[]): void {
    const unfinished = ({ parts }: Draft<Head>): Draft<Head>[] =>
      parts.map(find).filter((part) => part instanceof Draft);
    for (const cycle of components(drafts, unfinished)) {
      const anchor = cycle.map(({ head, parts }) => this.anchorOver(head, parts.map(find))).reduce(newer);
      for (const draft of cycle) draft.anchor = anchor;
    }
  }

  private finish(draft: Draft<Head>): boolean {
    const parts = finishedParts(draft);
    if (parts) draft.same = this.make(draft.head, parts);
    return parts !== undefined;
  }

  /** Finishes drafts that lie on a cycle or lead to one. They come parts first, as far as the cycles allow. */
  private finishCycles(drafts: readonly Draft<Head>[]): void {
    const outlines = new Map(drafts.map((draft) => [draft, this.outline(draft, OUTLINE_DEPTH)]));
    this.findAnchors(drafts);
    for (const [draft, outline] of outlines) {
      for (const known of this.shelfFor(draft.anchor).similar(outline)) if (this.unify(draft, known)) break;
    }
    let rest = drafts.filter((draft) => find(draft) instanceof Draft);
    for (let before = -1; rest.length !== before; ) {
      before = rest.length;
      rest = rest.filter((draft) => !this.finish(draft));
    }

    // What is left leads to a cycle that the forest has not seen, so it can only repeat itself.
    const distinct = new Map<number | undefined, Draft<Head>[]>();
    for (const draft of rest) {
      const similar = cached(distinct, outlines.get(draft), () => []);
      if (!draft.same && !similar.some((other) => this.unify(draft, other))) similar.push(draft);
    }
    const fresh = rest.filter((draft) => !draft.same);
    const nodes = fresh.map((draft) => {
      const node = { ...draft.head, id: this.count++, parts: [] as Regular<Head>[], anchor: draft.anchor };
      draft.same = node;
      return node;
    });
    fresh.forEach((draft, i) => {
      nodes[i].parts = draft.parts.map(find) as Regular<Head>[];
      this.shelfFor(draft.anchor).add(this.keyOf(draft.head, nodes[i].parts), nodes[i], outlines.get(draft));
    });
  }

  private shapeOf(vertex: Vertex<Head>): string {
    return `${this.keyOfHead(vertex instanceof Draft ? vertex.head : vertex)}/${vertex.parts.length}`;
  }

  /** A hash of the top of the tree, which does not depend on how the tree is folded. */
  private outline(vertex: Vertex<Head>, depth: number): number {
    let hash = 0;
    for (const letter of this.shapeOf(vertex)) hash = Math.imul(hash, 31) + letter.charCodeAt(0);
    if (depth > 1) for (const part of vertex.parts) hash = Math.imul(hash, 16777619) ^ this.outline(part, depth - 1);
    return hash | 0;
  }

  /** Records that two trees are equal, if they are. */
  private unify(first: Vertex<Head>, second: Vertex<Head>): boolean {
    const assumed: Draft<Head>[] = [];
    const goals = [[first, second]];
    for (let goal = goals.pop(); goal; goal = goals.pop()) {
      const [a, b] = goal.map(find);
      if (a === b) continue;
      const [draft, other] = a instanceof Draft ? [a, b] : [b, a];
      if (!(draft instanceof Draft) || this.shapeOf(a) !== this.shapeOf(b)) {
        for (const wrong of assumed) wrong.same = undefined;
        return false;
      }
      draft.same = other;
      assumed.push(draft);
      for (let i = 0; i < a.parts.length; i++) goals.push([a.parts[i], b.parts[i]]);
    }
    return true;
  }
}

/** Text beyond this many nodes is cut short: a tree can be exponentially larger than its graph. */
const PRINTED_NODES = 2000;

/** X, Y, Z, X4, X5, … */
export function variableName(i: number): string {
  return "XYZ"[i] ?? `X${i + 1}`;
}

/**
 * Prints a tree.
 * @param bind names a cycle's start, as in `(Rec X ...)`
 * @param closes whether a node means the same when it is met again below these others
 */
export function showRegular<Head>(
  root: Regular<Head>,
  showNode: (node: Regular<Head>, parts: string[]) => string,
  bind: (name: string, body: string) => string,
  cycleName = variableName,
  closes = (_node: Regular<Head>, _between: readonly Regular<Head>[]): boolean => true,
): string {
  const path: Regular<Head>[] = [];
  const names: (string | undefined)[] = [];
  let count = 0;
  let budget = PRINTED_NODES;
  const show = (node: Regular<Head>): string => {
    const earlier = path.lastIndexOf(node);
    if (earlier >= 0 && closes(node, path.slice(earlier + 1))) {
      names[earlier] ??= cycleName(count++);
      return names[earlier];
    }
    if (budget-- <= 0 && node.parts.length > 0) return "…";
    path.push(node);
    names.push(undefined);
    const body = showNode(node, node.parts.map(show));
    const name = names.pop();
    path.pop();
    return name ? bind(name, body) : body;
  };
  return show(root);
}
