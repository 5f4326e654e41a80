/**
 * Whole-program flow analysis: what each Dyn can hold.
 *
 * Every place that a value can be in gets a node, shaped like its type. The node of a Dyn lists its variants: the
 * ground types that reach it, each with a node for the value under the injection. Variants flow one way, along with
 * values. Compound values that are passed without a cast are shared rather than copied, so their nodes are unified.
 * This makes the analysis nearly linear, and lets each node have one representation.
 */

import { type Canonical, isIdentity } from "../../ir/calculi/canonical.js";
import { typeUnderTag } from "../../ir/calculi/extension-coercions.js";
import { groundOf } from "../../ir/types/ground.js";
import type { KindTest } from "../../ir/types/kind-test.js";
import { passes } from "../../ir/types/kind-test.js";
import { endsOfSlots } from "../../ir/types/slots.js";
import { BOTTOM, DYN, isStatic, type Type, tupleType, UNIT } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { reachable } from "../../support/graph.js";
import { find, type Place, Places } from "./places.js";

type Watcher = (ground: Type, variant: FlowNode) => void;

export interface FlowNode extends Place<FlowNode> {
  readonly id: number;
  readonly variants: Map<Type, FlowNode>;
  readonly watchers: Watcher[];
}

/** A place where a value is checked, and shown in the blame if it does not have this ground type. */
export interface Check {
  readonly subject: FlowNode;
  /** Left out if the check always fails. */
  readonly ground?: Type;
}

export interface Solution {
  /** The Dyns that keep their tags. */
  readonly tagged: ReadonlySet<FlowNode>;
  /** For a Dyn that nothing reaches, the place whose type it takes. */
  readonly standIns: ReadonlyMap<FlowNode, FlowNode>;
}

/** Whether a node is a Dyn that no value reaches. Whatever reads it is dead code. */
export function isUnreached(place: FlowNode): boolean {
  return place.type === DYN && find(place).variants.size === 0;
}

/** The nodes for the values that a value in this place has directly inside it, or under its tag. */
export function nodesInside(place: FlowNode): FlowNode[] {
  const { parts, variants } = find(place);
  return [...parts, ...variants.values()].map(find);
}

/** The answer of `is?`, if all that a Dyn can hold gives the same one. */
export function answerOf(test: KindTest, dyn: FlowNode): boolean | undefined {
  const { variants } = find(dyn);
  const answers = new Set([...variants.keys()].map((ground) => passes(test, ground)));
  return answers.size > 1 || variants.has(BOTTOM) ? undefined : answers.has(true);
}

/** A tuple that is not ground is in the box of a type variable, where `tuple-proj` never meets it. */
function hasField(ground: Type, index: number): boolean {
  return ground.kind === "Tuple" && ground === groundOf(ground) && index < ground.parts.length;
}

/** The variants of a Dyn that `tuple-proj` can take field `index` of. */
export function tuplesWithField(dyn: FlowNode, index: number): FlowNode[] {
  return [...find(dyn).variants].filter(([ground]) => hasField(ground, index)).map(([, variant]) => variant);
}

export class FlowGraph extends Places<FlowNode> {
  readonly dyns: FlowNode[] = [];
  readonly checks: Check[] = [];
  /** The flows out of a Dyn that are parts of larger coercions. */
  private readonly innerFlows: { readonly from: FlowNode; readonly to: FlowNode }[] = [];
  private readonly projections: (readonly [dyn: FlowNode, index: number])[] = [];
  private readonly unusedValues = new Map<Canonical, FlowNode>();
  private readonly declared = new Map<string, FlowNode>();
  /** The ground types that the program projects to. */
  private readonly wanted = new Set<Type>();
  private host?: FlowNode;
  private count = 0;
  private readonly work: (() => void)[] = [];

  protected build(type: Type): FlowNode {
    const node = { id: this.count++, type, parts: [], variants: new Map(), watchers: [] };
    if (type === DYN) this.dyns.push(node);
    return node;
  }

  protected declaredPlace(name: string, type: Type): FlowNode {
    return this.sharedPlace(name, type);
  }

  /** The places that belong to no function: those of the host, and those that all values of a datatype share. */
  sharedPlaces(): FlowNode[] {
    const declared = [...this.declared.values()];
    return this.host ? [this.host, ...declared] : declared;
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
      if (isIdentity(s)) {
        this.pass(from, to);
        return;
      }
      switch (s.kind) {
        case "project":
          this.checks.push({ subject: from, ground: s.ground });
          if (!s.ground.variable) this.wanted.add(s.ground);
          this.watch(from, (ground, variant) => {
            if (ground === s.ground) flow(s.parts[0], variant, to);
          });
          break;
        case "inject": {
          const content = (): FlowNode => this.fresh(typeUnderTag(s.ground, true));
          const variant = isIdentity(s.parts[0]) ? from : cached(made, s, content);
          this.addVariant(to, s.ground, variant);
          flow(s.parts[0], from, variant);
          break;
        }
        case "fail":
          this.checks.push({ subject: from });
          for (const g of s.parts) flow(g, from, this.unused(s, s.ground));
          break;
        case "drop":
          if (!isIdentity(s.parts[0])) flow(s.parts[0], from, this.unused(s, s.input));
          flow(s.parts[1], this.fresh(UNIT), to);
          break;
        default:
          for (const [i, ends] of endsOfSlots(from.type, from, to).entries()) {
            if (ends.from.type === DYN) this.innerFlows.push(ends);
            this.work.push(() => flow(s.parts[i], ends.from, ends.to));
          }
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

  /** Finishes the analysis. */
  solve(): Solution {
    do {
      for (let next = this.work.pop(); next; next = this.work.pop()) next();
      if (this.host) this.widen(this.host);
    } while (this.work.length > 0);
    const fixed = this.dynsOfFixedLayout();
    const standIns = this.findStandIns(fixed);
    const others = this.dyns.map(find).filter((dyn) => dyn.variants.size !== 1 && !standIns.has(dyn));
    return { tagged: new Set([...fixed, ...others]), standIns };
  }

  /** The Dyns that must stay Dyns, whatever they hold. */
  private dynsOfFixedLayout(): Set<FlowNode> {
    const fixed = new Set<FlowNode>();
    for (const node of reachable(this.declared.values(), ({ parts }) => parts)) fixed.add(find(node));
    // Where one `tuple-proj` meets tuples of several lengths, they must all be laid out alike.
    for (const [dyn, index] of this.projections) {
      const tuples = tuplesWithField(dyn, index);
      if (tuples.length > 1) for (const part of tuples.flatMap(({ parts }) => parts)) fixed.add(find(part));
    }
    return fixed;
  }

  /**
   * A Dyn that nothing reaches may have any type. It takes that of a place which it would flow to, so that the
   * coercion around that flow can be the identity, and need no proxy or copy.
   */
  private findStandIns(fixed: ReadonlySet<FlowNode>): Map<FlowNode, FlowNode> {
    const isFree = (node: FlowNode): boolean => isUnreached(node) && !fixed.has(node);
    const standIns = new Map<FlowNode, FlowNode>();
    const neighbours = new Map<FlowNode, FlowNode[]>();
    for (const flow of this.innerFlows) {
      const from = find(flow.from);
      const to = find(flow.to);
      if (isFree(from) && isFree(to)) {
        cached(neighbours, from, () => []).push(to);
        cached(neighbours, to, () => []).push(from);
      } else if (isFree(from) && !standIns.has(from)) standIns.set(from, to);
    }
    for (const [node, standIn] of standIns) {
      for (const other of neighbours.get(node) ?? []) if (!standIns.has(other)) standIns.set(other, standIn);
    }
    return standIns;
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
