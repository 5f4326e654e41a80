/**
 * Where a forest lists its nodes, so that a host that compiles many programs keeps none of them.
 *
 * A WeakRef holds its target until the event loop turns. So a node that mentions something of one program, such as a
 * label or a datatype, is listed on a shelf that only that thing keeps alive: without it, nobody can ask for the node.
 * The other nodes, such as (Int -> Int), hold nothing of any program, and share one weak shelf.
 */
import { cached } from "./collections.js";

/** Stands for something of one program. A node's anchor is the newest of all that it mentions. */
export interface Anchor {
  readonly age: number;
}

/** Null for a thing that all programs share. */
const anchors = new WeakMap<object, Anchor | null>();
let count = 0;

/** Says that all programs share a thing, which would keep a shelf alive for ever. */
export function shared<T extends object>(thing: T): T {
  anchors.set(thing, null);
  return thing;
}

export function anchorFor(thing: object | undefined): Anchor | undefined {
  if (!thing) return undefined;
  const anchor = cached(anchors, thing, () => ({ age: count++ }));
  return anchor ?? undefined;
}

export function newer(a: Anchor | undefined, b: Anchor | undefined): Anchor | undefined {
  if (!a || !b) return a ?? b;
  return b.age > a.age ? b : a;
}

export interface Shelf<Node> {
  get(key: string): Node | undefined;
  /** The cyclic nodes that were added with this outline. */
  similar(outline: number): Node[];
  add(key: string, node: Node, outline?: number): void;
}

export class StrongShelf<Node> implements Shelf<Node> {
  private readonly nodes = new Map<string, Node>();
  private cyclic?: Map<number, Node[]>;

  get(key: string): Node | undefined {
    return this.nodes.get(key);
  }

  similar(outline: number): Node[] {
    return this.cyclic?.get(outline) ?? [];
  }

  add(key: string, node: Node, outline?: number): void {
    this.nodes.set(key, node);
    if (outline === undefined) return;
    this.cyclic ??= new Map();
    cached(this.cyclic, outline, () => []).push(node);
  }
}

interface Listing {
  readonly shelf: WeakShelf<object>;
  readonly key: string;
  readonly outline?: number;
}

export class WeakShelf<Node extends object> implements Shelf<Node> {
  // One for all shelves: V8 runs no more finalizers, a host's included, once it collects a registry with some pending.
  private static readonly reclaimed = new FinalizationRegistry<Listing>(({ shelf, key, outline }) =>
    shelf.forget(key, outline),
  );
  private readonly nodes = new Map<string, WeakRef<Node>>();
  private readonly cyclic = new Map<number, Set<string>>();

  get(key: string): Node | undefined {
    return this.nodes.get(key)?.deref();
  }

  similar(outline: number): Node[] {
    return [...(this.cyclic.get(outline) ?? [])].flatMap((key) => this.get(key) ?? []);
  }

  add(key: string, node: Node, outline?: number): void {
    this.nodes.set(key, new WeakRef(node));
    if (outline !== undefined) cached(this.cyclic, outline, () => new Set<string>()).add(key);
    WeakShelf.reclaimed.register(node, { shelf: this, key, outline });
  }

  private forget(key: string, outline: number | undefined): void {
    if (this.get(key)) return;
    this.nodes.delete(key);
    if (outline === undefined) return;
    const similar = this.cyclic.get(outline);
    if (similar?.delete(key) && similar.size === 0) this.cyclic.delete(outline);
  }
}
