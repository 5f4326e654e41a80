import { Source, type Span } from "../../report/source.js";
import { shared } from "../../support/shelves.js";
import type { Annotation } from "../types/spelling.js";

/** A blame label: p, or its complement. */
export interface Label {
  readonly id: number;
  /** The expression whose value is cast. */
  readonly span: Span;
  /** The text that an `ann` gave it. */
  readonly name?: string;
  /** Positive blame falls on the expression, negative blame on its context. */
  readonly positive: boolean;
  readonly complement: Label;
  /** Whether it is the place of a transient check, which blames the casts in a history instead of itself. */
  readonly isCheck: boolean;
  /** The two types of the cast that it was made for, if either was written with an alias. */
  readonly written?: { readonly from: Annotation; readonly to: Annotation };
}

let count = 0;

/** One of a pair of labels. The positive one makes the other. */
class PairedLabel implements Label {
  readonly id = count++;
  readonly positive: boolean;
  readonly complement: Label;

  constructor(
    readonly span: Span,
    readonly name: string | undefined,
    readonly isCheck: boolean,
    readonly written: Label["written"],
    complement?: Label,
  ) {
    this.positive = complement === undefined;
    this.complement = complement ?? new PairedLabel(span, name, isCheck, undefined, this);
  }
}

export function newLabel(span: Span, name?: string, isCheck = false, written?: Label["written"]): Label {
  return new PairedLabel(span, name, isCheck, written);
}

/** •, the label of a cast that cannot fail, or whose own label is unknown. Compiled code does not check one. */
export const BULLET = newLabel({ source: new Source("", ""), start: 0, end: 0 }, "•");
shared(BULLET);
shared(BULLET.complement);

function showName(name: string): string {
  const isOneWord = /^[\p{L}\p{N}_•-]+$/u.test(name);
  return isOneWord ? name : JSON.stringify(name);
}

/** The label's name or position, with ¬ where the papers draw a bar. */
export function showLabel({ span, name, positive }: Label): string {
  const { line, column } = span.source.position(span.start);
  const text = name === undefined ? `${line}:${column}` : showName(name);
  return positive ? text : `¬${text}`;
}
