/**
 * Facts about a whole type that follow from those about its parts. Each is remembered for every node, so asking about
 * many types that share parts takes linear time in all.
 */
import { components } from "../../support/graph.js";

interface Tree<Node> {
  readonly parts: readonly Node[];
}

/** The nodes under `root` that are not yet known, in groups that lie on one cycle. A group comes after its parts. */
export function unknownCycles<Node extends Tree<Node>>(root: Node, known: WeakMap<Node, unknown>): Node[][] {
  if (known.has(root)) return [];
  return components([root], ({ parts }) => parts.filter((part) => !known.has(part)));
}

/** Makes a test of whether a type, or any part of it at any depth, passes `test`. */
export function anywhere<Node extends Tree<Node>>(test: (node: Node) => boolean): (root: Node) => boolean {
  const known = new WeakMap<Node, boolean>();
  return (root) => {
    for (const cycle of unknownCycles(root, known)) {
      const isFound = cycle.some((node) => test(node) || node.parts.some((part) => known.get(part)));
      for (const node of cycle) known.set(node, isFound);
    }
    return known.get(root) === true;
  };
}
