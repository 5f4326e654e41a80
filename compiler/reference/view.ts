/** Printing applies no casts. It sees each part of a value along with the coercion that a read would put on it. */

import { ANY_IDENTITY, type Canonical } from "../ir/calculi/canonical.js";
import { coercionsOnFields } from "../ir/calculi/parts.js";
import { isEager } from "../ir/calculi/structure.js";
import { CONS } from "../ir/types/datatype.js";
import type { ClosureValue, Location, RecordValue, Value } from "./value.js";

export interface Viewed<C> {
  readonly kind: "viewed";
  readonly value: Value<C>;
  /** It is never applied: it only says what may not be shown. */
  readonly view: Canonical;
  /** How many values it is inside that the program had to be run for. */
  readonly depth: number;
}

/** Gives pieces of text. Where it gives a closure instead, it goes on with what `runForPrinting` makes of that. */
export type Printing<C, Result = void> = Generator<string | ClosureValue<C>, Result, Value<C> | undefined>;

export function viewed<C>(value: Value<C>, view = ANY_IDENTITY, depth = 0): Viewed<C> {
  return { kind: "viewed", value, view, depth };
}

export function fieldsOf<C>({ fields, ctor }: RecordValue<C>, view: Canonical, depth: number): Viewed<C>[] {
  return fields.map((field, i) => viewed(field, isEager(view) ? coercionsOnFields(view, ctor)[i] : undefined, depth));
}

export function elementsOf<C>(list: Value<C>, view: Canonical, depth: number): Viewed<C>[] {
  const elements: Viewed<C>[] = [];
  for (let rest = list; rest.kind === "record" && rest.ctor === CONS; rest = rest.fields[1])
    elements.push(fieldsOf(rest, view, depth)[0]);
  return elements;
}

/** Each cell is read when its turn comes, since the program may run before then, and write to it. */
export function cellsOf<C>({ cells }: Location<C>, view: Canonical, depth: number): Viewed<C>[] {
  return cells.map((_, i) => ({
    kind: "viewed",
    get value(): Value<C> {
      return cells[i];
    },
    view,
    depth,
  }));
}
