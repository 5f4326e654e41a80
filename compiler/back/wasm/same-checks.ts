/** Finds the coercions of tuples and datatypes that make the same check, so that a value need pass it only once. */

import * as layout from "../../../runtime-as/layout.js";
import { cached } from "../../support/collections.js";
import { Forest, type Layer, type Regular } from "../../support/regular.js";
import type { NodeHead } from "./coercion-node.js";

type Node = Regular<NodeHead>;

const WITHOUT_LABEL = (1 << layout.COERCION_LABEL_SHIFT) - 1;

function isOnFields({ form, ground }: Node): boolean {
  const kind = ground & layout.KIND_MASK;
  return form === layout.NODE_STRUCTURE && (kind === layout.KIND_TUPLE || kind === layout.KIND_DATA);
}

/** A label that can be blamed later, as that of a function's proxy can, is part of the result. Such a node stays as it is. */
function withoutLabel(node: Node): Layer<{ key: string }, Node> {
  const { form, ground, label, detail, parts } = node;
  if (form === 0) return { head: { key: `word ${detail & WITHOUT_LABEL}` }, seeds: [] };
  if (form === layout.NODE_PROJECT) return { head: { key: `${form},${ground},${detail}` }, seeds: parts };
  if (form === layout.NODE_INJECT || isOnFields(node))
    return { head: { key: `${form},${ground},${detail},${label}` }, seeds: parts };
  return { head: { key: `node ${node.id}` }, seeds: [] };
}

/** For each node of a tuple or a datatype, one that gives the same results and differs only in whom it blames. */
export function sameChecks(nodes: readonly Node[]): Map<Node, Node> {
  const forest = new Forest<{ key: string }>(({ key }) => key);
  const checks = new Map<Node, Regular<{ key: string }>>();
  const chosen = new Map<object, Node>();
  const same = new Map<Node, Node>();
  // A node comes before its parts, so in reverse each finds most of those done.
  for (const node of nodes.filter(isOnFields).reverse()) {
    const check = forest.unfold(
      node,
      (each) => each,
      (each) => checks.get(each) ?? withoutLabel(each),
    );
    checks.set(node, check);
    same.set(
      node,
      cached(chosen, check, () => node),
    );
  }
  return same;
}
