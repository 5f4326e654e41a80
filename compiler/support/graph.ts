/** Graph walks. None recurses: a program's call graph can be one long chain. */

export type Successors<T> = (node: T) => Iterable<T>;

/** All that `roots` lead to, themselves included. */
export function reachable<T>(roots: Iterable<T>, successors: Successors<T>): Set<T> {
  const found = new Set(roots);
  for (const node of found) for (const next of successors(node)) found.add(next);
  return found;
}

/** The strongly connected components below `roots`, each after all that it leads to (Tarjan's algorithm). */
export function components<T>(roots: Iterable<T>, successors: Successors<T>): T[][] {
  const result: T[][] = [];
  const open: T[] = [];
  const place = new Map<T, number>(); // where a node is in `open`; Infinity once its component is complete
  const path: { readonly at: number; low: number; readonly edges: Iterator<T> }[] = [];
  const enter = (node: T): void => {
    place.set(node, open.length);
    path.push({ at: open.length, low: open.length, edges: successors(node)[Symbol.iterator]() });
    open.push(node);
  };
  for (const root of roots) {
    if (!place.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const edge = top.edges.next();
      if (!edge.done) {
        const seen = place.get(edge.value);
        if (seen === undefined) enter(edge.value);
        else top.low = Math.min(top.low, seen);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.low = Math.min(parent.low, top.low);
      if (top.low < top.at) continue;
      const component = open.splice(top.at);
      for (const node of component) place.set(node, Number.POSITIVE_INFINITY);
      result.push(component);
    }
  }
  return result;
}

/**
 * Whether a relation between possibly cyclic structures holds, taken as its greatest fixed point.
 * `premises` gives what a goal needs, or `false` when no rule applies.
 */
export function holdsCoinductively<Goal>(
  goal: Goal,
  keyOf: (goal: Goal) => string,
  premises: (goal: Goal) => readonly Goal[] | false,
): boolean {
  const assumed = new Set<string>();
  const goals = [goal];
  for (let next = goals.pop(); next !== undefined; next = goals.pop()) {
    const key = keyOf(next);
    if (assumed.has(key)) continue;
    assumed.add(key);
    const needed = premises(next);
    if (!needed) return false;
    for (const premise of needed) goals.push(premise);
  }
  return true;
}
