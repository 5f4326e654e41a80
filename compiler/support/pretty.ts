/** Lays out bracketed text for printing: a group goes on one line when it fits, and is indented when it does not. */

export type Doc = string | Group;

interface Group {
  readonly open: string;
  readonly items: readonly Doc[];
  readonly close: string;
  /** How many items stay on the first line when the group is broken. */
  readonly kept: number;
  readonly width: number;
}

const LINE_WIDTH = 110;
/** Indentation stops here, so that the text of a deep term stays linear in its size. */
const MOST_INDENT = 60;

function widthOf(doc: Doc): number {
  return typeof doc === "string" ? doc.length : doc.width;
}

export function group(open: string, items: readonly Doc[], close: string, kept = 1): Doc {
  const gaps = Math.max(0, items.length - 1);
  const width = items.reduce((sum: number, item) => sum + widthOf(item), open.length + close.length + gaps);
  return { open, items, close, kept, width };
}

/** `(a b c)` */
export function list(items: readonly Doc[], kept = 1): Doc {
  return group("(", items, ")", kept);
}

export function render(root: Doc, lineWidth = LINE_WIDTH): string {
  let text = "";
  let column = 0;
  const pending: (string | { readonly doc: Group; readonly indent: number })[] = [];
  const push = (doc: Doc, indent: number): number => pending.push(typeof doc === "string" ? doc : { doc, indent });
  push(root, 0);
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") {
      text += next;
      column = next.startsWith("\n") ? next.length - 1 : column + next.length;
      continue;
    }
    const { doc, indent } = next;
    const fits = column + doc.width <= lineWidth;
    const inner = Math.min(indent + 2, MOST_INDENT);
    pending.push(doc.close);
    for (let i = doc.items.length - 1; i >= 0; i--) {
      const sameLine = fits || i < doc.kept;
      push(doc.items[i], i === 0 && doc.items.length === 1 ? indent : inner);
      if (i > 0) pending.push(sameLine ? " " : `\n${" ".repeat(inner)}`);
    }
    pending.push(doc.open);
  }
  return text;
}
