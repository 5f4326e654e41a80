/** What a solved flow analysis means: the new type of each place, and the new coercion between two places. */
import {
  type Canonical,
  canonicals,
  failure,
  identity,
  injection,
  isIdentity,
  projection,
} from "../calculi/canonical.js";
import type { CommonHead } from "../calculi/coercion.js";
import { BULLET, type Label } from "../calculi/label.js";
import { castToCoercion, coercionToCanonical } from "../calculi/translate.js";
import { cached, present } from "../support/collections.js";
import { headOf, type Layer } from "../support/regular.js";
import { BOOL, DYN, groundOf, INT, type Type, type TypeHead, types, UNIT } from "../types/type.js";
import { type FlowGraph, type FlowNode, find, partEnds } from "./flow.js";

type Flow = readonly [s: Canonical, from: FlowNode, to: FlowNode];

/** A cast that cannot fail, since it only loses precision at the top or in what it will never call. */
export function loosening(from: Type, to: Type): Canonical {
  return coercionToCanonical(castToCoercion({ from, to, label: BULLET }));
}

/** G?p and then anything at all, for a Dyn that never holds a G. */
function hopeless(ground: Type, label: Label): Canonical {
  return canonicals.make({ kind: "project", ground, label }, [failure(ground, BULLET, ground === INT ? BOOL : INT)]);
}

export class Retyping {
  private readonly tagged: ReadonlySet<FlowNode>;
  private readonly types = new Map<FlowNode, Type>();

  constructor(private readonly graph: FlowGraph) {
    this.tagged = graph.solve();
  }

  /** The node itself, or for a Dyn that needs no tag, its one variant. */
  content(place: FlowNode): FlowNode {
    const node = find(place);
    return node.type !== DYN || this.tagged.has(node) ? node : find([...node.variants.values()][0]);
  }

  typeOf(place: FlowNode): Type {
    const expand = (node: FlowNode): Type | Layer<TypeHead, FlowNode> => {
      if (node.type === DYN || this.graph.isStatic(node.type)) return node.type;
      return (
        this.types.get(node) ?? { head: { kind: node.type.kind }, seeds: node.parts.map((part) => this.content(part)) }
      );
    };
    const root = this.content(place);
    return cached(this.types, root, () => types.unfold(root, (node) => node, expand));
  }

  /** What becomes of `s`. It keeps every check that can fail, with its label. */
  coercion(s: Canonical, from: FlowNode, to: FlowNode): Canonical {
    const keyOf = ([t, a, b]: Flow): string => `${t.id},${find(a).id},${find(b).id}`;
    return canonicals.unfold<Flow>([s, from, to], keyOf, (flow) => this.rule(flow));
  }

  /** From a Dyn that is tagged to a place that gets its values. */
  fromTagged(to: FlowNode): Canonical {
    const target = this.typeOf(to);
    if (target === DYN) return identity(DYN);
    // If the target is not ground, no tagged value ever reaches it.
    return groundOf(target) === target ? projection(target, BULLET) : hopeless(UNIT, BULLET);
  }

  private rule([s, from, to]: Flow): Canonical | Layer<CommonHead, Flow> {
    if (isIdentity(s)) {
      const [source, target] = [this.typeOf(from), this.typeOf(to)];
      return source === target ? identity(source) : source === DYN ? this.fromTagged(to) : injection(source);
    }
    switch (s.kind) {
      case "project": {
        const { variants } = find(from);
        const [source, variant] = [this.typeOf(from), variants.get(s.ground)];
        if (source === DYN && !variant) return hopeless(s.ground, s.label);
        if (!variant) {
          const ground = groundOf(source);
          const head = { kind: "fail", ground, label: s.label, expected: s.ground } as const;
          return canonicals.make(head, ground.kind === "Tuple" ? [loosening(source, ground)] : []);
        }
        const rest: Flow = [s.parts[0], variant, to];
        if (source !== DYN) return this.rule(rest);
        return {
          head: { kind: "project", ground: s.ground, label: variants.size > 1 ? s.label : BULLET },
          seeds: [rest],
        };
      }
      case "inject": {
        const rest: Flow = [s.parts[0], from, present(find(to).variants.get(s.ground), "variant")];
        return this.typeOf(to) === DYN ? { head: headOf<CommonHead>(s), seeds: [rest] } : this.rule(rest);
      }
      case "fail":
        return { head: headOf<CommonHead>(s), seeds: s.parts.map((g) => [g, from, this.graph.beforeFailure(s)]) };
      default:
        return { head: headOf<CommonHead>(s), seeds: partEnds(s, from, to).map(([a, b], i) => [s.parts[i], a, b]) };
    }
  }
}
