/** The places that values can be in, as the nodes of a graph. Each is shaped like its type, with a node for each part. */

import { fieldTypes, mentionsParameter } from "../../ir/types/datatype.js";
import { type Constructor, DYN, isStatic, type Type } from "../../ir/types/type.js";

export interface Place<Node> {
  /** The type that the program gave it. */
  readonly type: Type;
  readonly parts: Node[];
  /** The node that it has been unified with. */
  same?: Node;
}

/** Past this many nodes for one type, its repeated parts share nodes. That loses precision, and saves exponential time. */
const MOST_NODES_PER_TYPE = 200;

/** The node that stands for all those that this one has been unified with. */
export function find<Node extends Place<Node>>(node: Node): Node {
  let root = node;
  while (root.same) root = root.same;
  for (let step = node; step.same; ) {
    const next = step.same;
    step.same = root;
    step = next;
  }
  return root;
}

export abstract class Places<Node extends Place<Node>> {
  /** A type without Dyn has nothing to find out, so one node serves all its places. */
  private readonly fixed = new Map<Type, Node>();

  /** A node with no parts yet. */
  protected abstract build(type: Type): Node;

  /** The node for a part of a field's declared type that mentions none of the datatype's parameters. */
  protected abstract declaredPlace(name: string, type: Type): Node;

  /** A node for a new place of this type. */
  fresh(root: Type): Node {
    const open = new Map<Type, Node>();
    let count = 0;
    const grow = (type: Type): Node => {
      const table = isStatic(type) ? this.fixed : open;
      const known = table.get(type);
      if (known) return known;
      const node = this.build(type);
      count++;
      if (type !== DYN) table.set(type, node);
      for (const part of type.parts) node.parts.push(grow(part));
      if (count < MOST_NODES_PER_TYPE) open.delete(type);
      return node;
    };
    return grow(root);
  }

  /** The node for a field of a tuple or of a datatype value. The parameters of a datatype are those of the value's own node. */
  field(record: Node, ctor: Constructor | undefined, index: number): Node {
    if (!ctor) return record.parts[index];
    const made = new Map<Type, Node>();
    const grow = (template: Type, type: Type): Node => {
      if (template.index !== undefined) return record.parts[template.index];
      if (isStatic(type)) return this.fresh(type);
      if (!mentionsParameter(template)) return this.declaredPlace(`${ctor.data.id},${ctor.tag},${index}`, template);
      const known = made.get(template);
      if (known) return known;
      const node = this.build(type);
      made.set(template, node);
      for (const [i, part] of template.parts.entries()) node.parts.push(grow(part, type.parts[i]));
      return node;
    };
    return grow(ctor.fields[index], fieldTypes(record.type, ctor)[index]);
  }
}
