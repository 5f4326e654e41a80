/**
 * What a solved flow analysis means: the new type of each place, and the new coercion between two places.
 *
 * A Dyn that holds several kinds of value keeps its tag, but the values under it need not be of ground type. Every
 * injection and projection that one of them can meet shares one variant, and so they all use that variant's type
 * in place of G. A vector of Floats in a list of mixed things is then still a plain vector of Floats.
 */

import {
  type Canonical,
  canonicals,
  failure,
  identity,
  injection,
  isIdentity,
  projection,
} from "../../ir/calculi/canonical.js";
import type { CommonHead } from "../../ir/calculi/coercion.js";
import { BULLET, type Label } from "../../ir/calculi/label.js";
import { endsOfSlots } from "../../ir/types/slots.js";
import { BOOL, DYN, INT, isStatic, type Type, type TypeHead, types, UNIT } from "../../ir/types/type.js";
import { cached, present } from "../../support/collections.js";
import { headOf, type Layer } from "../../support/regular.js";
import { type CoreType, coreType } from "../core/types.js";
import type { Solution } from "./flow.js";
import { type FlowGraph, type FlowNode, isUnreached } from "./flow.js";
import { find } from "./places.js";

type Flow = readonly [s: Canonical, from: FlowNode, to: FlowNode];

/** G?p and then anything at all, for a Dyn that never holds a G. */
function hopeless(ground: Type, label: Label): Canonical {
  return canonicals.make({ kind: "project", ground, label }, [neverApplied(ground)]);
}

/** A coercion from a type other than Dyn to any at all, for dead code. */
function neverApplied(source: Type): Canonical {
  return failure(source, BULLET, source === INT ? BOOL : INT);
}

export class Retyping {
  private readonly solution: Solution;
  private readonly types = new Map<FlowNode, CoreType>();

  constructor(private readonly graph: FlowGraph) {
    this.solution = graph.solve();
  }

  /** The node itself, or for a Dyn that needs no tag, its one variant or its stand-in. */
  private content(place: FlowNode): FlowNode {
    const node = find(place);
    if (node.type !== DYN || this.solution.tagged.has(node)) return node;
    const standIn = this.solution.standIns.get(node);
    return standIn ? this.content(standIn) : find([...node.variants.values()][0]);
  }

  typeOf(place: FlowNode): CoreType {
    const expand = (node: FlowNode): Type | Layer<TypeHead, FlowNode> => {
      if (node.type === DYN || isStatic(node.type)) return node.type;
      return (
        this.types.get(node) ?? {
          head: headOf<TypeHead>(node.type),
          seeds: node.parts.map((part) => this.content(part)),
        }
      );
    };
    const root = this.content(place);
    return cached(this.types, root, () => coreType(types.unfold(root, (node) => node, expand)));
  }

  /** What becomes of `s`. It keeps every check that can fail, with its label. */
  coercion(s: Canonical, from: FlowNode, to: FlowNode): Canonical {
    const keyOf = ([t, a, b]: Flow): string => `${t.id},${find(a).id},${find(b).id}`;
    return canonicals.unfold<Flow>([s, from, to], keyOf, (flow) => this.rule(flow));
  }

  /** From a tagged Dyn that can hold nothing that `to` cannot. */
  fromTagged(to: FlowNode): Canonical {
    const target = this.typeOf(to);
    return target === DYN ? identity(DYN) : projection(target, BULLET);
  }

  private rule([s, from, to]: Flow): Canonical | Layer<CommonHead, Flow> {
    if (isUnreached(from)) {
      const source = this.typeOf(from);
      if (source === this.typeOf(to)) return identity(source);
      return source === DYN ? hopeless(INT, BULLET) : neverApplied(source);
    }
    if (isIdentity(s)) {
      const source = this.typeOf(from);
      if (source === this.typeOf(to)) return identity(source);
      return source === DYN ? this.fromTagged(to) : injection(source);
    }
    switch (s.kind) {
      case "project": {
        const { variants } = find(from);
        const source = this.typeOf(from);
        const variant = variants.get(s.ground);
        if (source === DYN && !variant) return hopeless(s.ground, s.label);
        if (!variant) return failure(source, s.label, s.ground);
        const rest: Flow = [s.parts[0], variant, to];
        if (source !== DYN) return this.rule(rest);
        const label = variants.size > 1 ? s.label : BULLET;
        return { head: { kind: "project", ground: this.typeOf(variant), label }, seeds: [rest] };
      }
      case "inject": {
        const variant = present(find(to).variants.get(s.ground), "variant");
        const rest: Flow = [s.parts[0], from, variant];
        if (this.typeOf(to) !== DYN) return this.rule(rest);
        return { head: { kind: "inject", ground: this.typeOf(variant) }, seeds: [rest] };
      }
      case "fail": {
        if (s.parts.length === 0) return failure(this.typeOf(from), s.label, s.expected);
        const tuple = this.graph.unused(s, s.ground);
        const head = { kind: "fail", ground: this.typeOf(tuple), label: s.label, expected: s.expected } as const;
        return { head, seeds: [[s.parts[0], from, tuple]] };
      }
      case "drop": {
        const [g, t] = s.parts;
        const input = isIdentity(g) ? from : this.graph.unused(s, s.input);
        const rest: Flow = [t, this.graph.fresh(UNIT), to];
        if (this.typeOf(input) === UNIT) return this.rule(rest);
        return { head: { kind: "drop", input: this.typeOf(input) }, seeds: [[g, from, input], rest] };
      }
      default:
        return {
          head: headOf<CommonHead>(s),
          seeds: endsOfSlots(from.type, from, to).map((ends, i) => [s.parts[i], ends.from, ends.to]),
        };
    }
  }
}
