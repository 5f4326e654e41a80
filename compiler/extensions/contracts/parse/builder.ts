/** Makes data that all have one place. A string stands for a symbol, or for a keyword if it starts with `#:`. */

import type { Datum, ListDatum } from "../../../front/syntax/reader.js";
import { BOOL } from "../../../ir/types/type.js";
import type { Span } from "../../../report/source.js";

export class Builder {
  readonly yes: Datum;
  readonly no: Datum;

  constructor(readonly span: Span) {
    this.yes = { kind: "literal", span, literal: { type: BOOL, value: true } };
    this.no = { kind: "literal", span, literal: { type: BOOL, value: false } };
  }

  of(item: Datum | string): Datum {
    if (typeof item !== "string") return item;
    return { kind: item.startsWith("#:") ? "keyword" : "symbol", name: item, span: this.span };
  }

  list(...items: readonly (Datum | string)[]): ListDatum {
    return { kind: "list", span: this.span, items: items.map((item) => this.of(item)) };
  }
}
