/**
 * Whole-program flow analysis: what each Dyn can hold.
 *
 * Every place that a value can be in gets a node, shaped like its type. The node of a Dyn lists its variants: the
 * ground types that reach it, each with a node for the value under the injection. Variants flow one way, along with
 * values. Compound values that are passed without a cast are shared rather than copied, so their nodes are unified.
 * This makes the analysis nearly linear, and lets each node have one representation.
 */

import { type Canonical, isIdentity } from "../../ir/calculi/canonical.js";
import { fieldTypes, mentionsParameter } from "../../ir/types/datatype.js";
import { groundOf } from "../../ir/types/ground.js";
import { endsOfSlots } from "../../ir/types/slots.js";
import { BOTTOM, type Constructor, DYN, isStatic, type Type, tupleType, UNIT } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { reachable } from "../../support/graph.js";

type Watcher = (ground: Type, variant: FlowNode) => void;

export interface FlowNode {
  readonly id: number;
  /** The type that the program gave it. */
  readonly type: Type;
  readonly parts: FlowNode[];
  readonly variants: Map<Type, FlowNode>;
  readonly watchers: Watcher[];
  same?: FlowNode;
}

/** Past this many nodes for one type, its repeated parts share nodes. That loses precision, and saves exponential time. */
const MOST_NODES_PER_TYPE = 200;

export function find(node: FlowNode): FlowNode {
  let root = node;
  while (root.same) root = root.same;
  if (root !== node) node.same = root;
  return root;
}

/** A tuple that is not ground is in the box of a type variable, where `tuple-proj` never meets it. */
function hasField(ground: Type, index: number): boolean {
  return ground.kind === "Tuple" && ground === groundOf(ground) && index < ground.parts.length;
}

/** The variants of a Dyn that `tuple-proj` can take field `index` of. */
export function tuplesWithField(dyn: FlowNode, index: number): FlowNode[] {
  return [...find(dyn).variants].filter(([ground]) => hasField(ground, index)).map(([, variant]) => variant);
}

export class FlowGraph {
  private readonly dyns: FlowNode[] = [];
  private readonly projections: (readonly [dyn: FlowNode, index: number])[] = [];
  private readonly unusedValues = new Map<Canonical, FlowNode>();
  private readonly declared = new Map<string, FlowNode>();
  /** The ground types that the program projects to. */
  private readonly wanted = new Set<Type>();
  private host?: FlowNode;
  private count = 0;
  private readonly work: (() => void)[] = [];
  /** A type without Dyn has nothing to find out, so one node serves all its places. */
  private readonly fixed = new Map<Type, FlowNode>();

  private build(type: Type): FlowNode {
    const node = { id: this.count++, type, parts: [], variants: new Map(), watchers: [] };
    if (type === DYN) this.dyns.push(node);
    return node;
  }

  /** A node for a new place of this type. */
  fresh(root: Type): FlowNode {
    const open = new Map<Type, FlowNode>();
    const first = this.count;
    const grow = (type: Type): FlowNode => {
      const table = isStatic(type) ? this.fixed : open;
      const known = table.get(type);
      if (known) return known;
      const node = this.build(type);
      if (type !== DYN) table.set(type, node);
      for (const part of type.parts) node.parts.push(grow(part));
      if (this.count - first < MOST_NODES_PER_TYPE) open.delete(type);
      return node;
    };
    return grow(root);
  }

  /**
   * The node for a field of a tuple or of a datatype value. The parameters of a datatype are those of the value's
   * own node. A Dyn that its declaration mentions is one place for all values, and keeps its tag.
   */
  field(record: FlowNode, ctor: Constructor | undefined, index: number): FlowNode {
    if (!ctor) return record.parts[index];
    const made = new Map<Type, FlowNode>();
    const grow = (template: Type, type: Type): FlowNode => {
      if (template.index !== undefined) return record.parts[template.index];
      if (!mentionsParameter(template)) return this.sharedPlace(`${ctor.data.id},${ctor.tag},${index}`, template);
      const known = made.get(template);
      if (known) return known;
      const node = this.build(type);
      made.set(template, node);
      for (const [i, part] of template.parts.entries()) node.parts.push(grow(part, type.parts[i]));
      return node;
    };
    return grow(ctor.fields[index], fieldTypes(record.type, ctor)[index]);
  }

  /** One place for all the values that go by this name, whose Dyns keep their tags. */
  sharedPlace(name: string, type: Type): FlowNode {
    return cached(this.declared, `${name},${type.id}`, () => this.fresh(type));
  }

  /** Tells `watcher` of each variant that a Dyn has or comes to have. */
  private watch(dyn: FlowNode, watcher: Watcher): void {
    const node = find(dyn);
    node.watchers.push(watcher);
    for (const [ground, variant] of node.variants) this.work.push(() => watcher(ground, variant));
  }

  /** Values go from one place to another of the same type. */
  pass(from: FlowNode, to: FlowNode): void {
    if (from.type === DYN) this.watch(from, (ground, variant) => this.addVariant(to, ground, variant));
    else this.unify(from, to);
  }

  unify(first: FlowNode, second: FlowNode): void {
    const a = find(first);
    const b = find(second);
    if (a === b || isStatic(a.type)) return;
    const kept = a.watchers.length >= b.watchers.length ? a : b;
    const merged = kept === a ? b : a;
    merged.same = kept;
    for (const [i, part] of kept.parts.entries()) this.work.push(() => this.unify(part, merged.parts[i]));
    for (const [ground, variant] of merged.variants) this.addVariant(kept, ground, variant);
    for (const watcher of merged.watchers) this.watch(kept, watcher);
  }

  /** Values go through a coercion. */
  cast(root: Canonical, source: FlowNode, target: FlowNode): void {
    const seen = new Set<string>();
    // One variant for each injection, however often a cyclic coercion comes round to it.
    const made = new Map<Canonical, FlowNode>();
    const flow = (s: Canonical, from: FlowNode, to: FlowNode): void => {
      const key = `${s.id},${from.id},${to.id}`;
      if (seen.has(key)) return;
      seen.add(key);
      if (s.kind === "project") this.wanted.add(s.ground);
      if (isIdentity(s)) {
        this.pass(from, to);
        return;
      }
      switch (s.kind) {
        case "project":
          this.watch(from, (ground, variant) => {
            if (ground === s.ground) flow(s.parts[0], variant, to);
          });
          break;
        case "inject": {
          const variant = isIdentity(s.parts[0]) ? from : cached(made, s, () => this.fresh(s.ground));
          this.addVariant(to, s.ground, variant);
          flow(s.parts[0], from, variant);
          break;
        }
        case "fail":
          for (const g of s.parts) flow(g, from, this.unused(s, s.ground));
          break;
        case "drop":
          if (!isIdentity(s.parts[0])) flow(s.parts[0], from, this.unused(s, s.input));
          flow(s.parts[1], this.fresh(UNIT), to);
          break;
        default:
          for (const [i, ends] of endsOfSlots(from.type, from, to).entries())
            this.work.push(() => flow(s.parts[i], ends.from, ends.to));
      }
    };
    flow(root, source, target);
  }

  /** The value that the g of (g ; ⊥) or of (g ; drop ; t) makes, and that goes no further. */
  unused(s: Canonical, type: Type): FlowNode {
    return cached(this.unusedValues, s, () => this.fresh(type));
  }

  /**
   * The one Dyn that stands for all that a host holds. It can be anything, and all that reaches it must be ground.
   * ⊥ is among its variants for the kinds of value that the program never mentions.
   */
  open(): FlowNode {
    if (this.host) return this.host;
    const host = this.build(DYN);
    this.host = host;
    this.watch(host, (_, variant) => this.expose([variant]));
    for (const ground of [BOTTOM, UNIT]) this.addVariant(host, ground, this.fresh(ground));
    return host;
  }

  private expose(places: Iterable<FlowNode>): void {
    for (const node of reachable(places, ({ parts }) => parts)) if (node.type === DYN) this.unify(node, this.open());
  }

  /** A place that keeps its type, for an end of a coercion that only the runtime sees through. */
  opaque(type: Type): FlowNode {
    const node = this.fresh(type);
    this.open();
    this.expose([node]);
    return node;
  }

  /** Gives the host every kind of value that the program asks for, and every Dyn in a datatype's declaration. */
  private widen(host: FlowNode): void {
    for (const ground of this.wanted)
      if (!find(host).variants.has(ground)) this.addVariant(host, ground, this.fresh(ground));
    this.expose(this.declared.values());
  }

  /** `tuple-proj` reads field `index` of whatever a Dyn holds, and puts it in `result`. */
  project(dyn: FlowNode, index: number, result: FlowNode): void {
    this.projections.push([dyn, index]);
    for (const length of [index + 1, index + 2]) this.wanted.add(tupleType(Array(length).fill(DYN)));
    this.watch(dyn, (ground, variant) => {
      if (hasField(ground, index)) this.pass(variant.parts[index], result);
    });
  }

  /** Finishes the analysis, and gives the Dyns that must keep their tags. */
  solve(): Set<FlowNode> {
    do {
      for (let next = this.work.pop(); next; next = this.work.pop()) next();
      if (this.host) this.widen(this.host);
    } while (this.work.length > 0);
    const tagged = new Set(this.dyns.map(find).filter(({ variants }) => variants.size !== 1));
    for (const node of reachable(this.declared.values(), ({ parts }) => parts)) tagged.add(find(node));
    // Where one `tuple-proj` meets tuples of several lengths, they must all be laid out alike.
    for (const [dyn, index] of this.projections) {
      const tuples = tuplesWithField(dyn, index);
      if (tuples.length > 1) for (const part of tuples.flatMap(({ parts }) => parts)) tagged.add(find(part));
    }
    return tagged;
  }

  private addVariant(dyn: FlowNode, ground: Type, variant: FlowNode): void {
    const node = find(dyn);
    const known = node.variants.get(ground);
    if (known) this.work.push(() => this.unify(known, variant));
    else {
      node.variants.set(ground, variant);
      for (const watcher of node.watchers) this.work.push(() => watcher(ground, variant));
    }
  }
}
