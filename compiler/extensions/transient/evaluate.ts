/**
 * Blame for transient checks, as Figure A.2 of Vitousek, Swords and Siek's supplement has it. A cast records its
 * labelled type on an object, a check links an object to its parent, and a failure follows the links.
 */

import type { Label } from "../../ir/calculi/label.js";
import { constant, type Term, UNIT_TERM } from "../../ir/calculi/term.js";
import { INT, sameShape, type Type } from "../../ir/types/type.js";
import type { Value } from "../../reference/value.js";
import { components } from "../../support/graph.js";
import type { HistoryAction, Labelled } from "./actions.js";

/** A link is to the parent's history as it was then, since no later cast can have led to the object, of type `shape`. */
type Entry = { readonly cast: Labelled } | { readonly parent: History; readonly part?: number; readonly shape?: Type };

/** Newest first. */
type History = undefined | (Entry & { readonly older: History });

function objectOf<C>(value: Value<C>): Value<C> {
  return value.kind === "cast" ? objectOf(value.subject) : value;
}

/** Follows the links of a history, and takes the matching part of each cast that they lead to. */
function castsOf(root: History): Labelled[] {
  const earlier = (entry: History): History[] =>
    entry ? [entry.older, "cast" in entry ? undefined : entry.parent] : [];
  const found = new Map<History, Labelled[]>();
  for (const [entry] of components([root], earlier)) {
    if (!entry) continue;
    const [older, inherited] = earlier(entry).map((each) => found.get(each) ?? []);
    const own =
      "cast" in entry
        ? [entry.cast]
        : inherited
            .flatMap((cast) => (entry.part === undefined ? cast : (cast.parts[entry.part] ?? [])))
            .filter(({ ground }) => !entry.shape || sameShape(ground, entry.shape));
    found.set(entry, [...new Set(own.concat(older))]);
  }
  return found.get(root) ?? [];
}

export class Histories<C> {
  private readonly objects = new WeakMap<Value<C>, History>();
  private callee: History;
  private result: History;
  private readonly outerResults: History[] = [];

  private of(value: Value<C> | undefined): History {
    return value ? this.objects.get(objectOf(value)) : this.callee;
  }

  private add(value: Value<C>, entry: Entry): void {
    const object = objectOf(value);
    if (object.kind === "constant" || !("cast" in entry || entry.parent)) return;
    this.objects.set(object, { ...entry, shape: object.type, older: this.of(object) });
  }

  reduce(action: HistoryAction, [first, second]: readonly Value<C>[]): Term<C> {
    switch (action.kind) {
      case "record":
        this.add(first, { cast: action.cast });
        break;
      case "owe":
        this.result = { cast: action.cast, older: this.result };
        break;
      case "call":
        this.callee = first && this.of(first);
        if (this.callee) this.result = { parent: this.callee, part: action.part, older: this.result };
        break;
      case "link":
        this.add(first, { parent: this.of(second), part: action.part });
        break;
      case "suspect":
        this.result = { parent: this.of(first), part: action.part, older: undefined };
        break;
      case "open":
        this.outerResults.push(this.result);
        this.result = undefined;
        return constant(INT, BigInt(this.outerResults.length));
      case "close":
        this.add(first, { parent: this.result });
        this.result = this.outerResults.pop();
    }
    return UNIT_TERM;
  }

  /** The casts that may be responsible for a failure with this label, on a value of this type. */
  suspects(label: Label, got: Type): Label[] {
    if (!label.isCheck) return [label];
    const claims = castsOf(this.result).flatMap(({ ground, claim }) => (claim && !sameShape(ground, got) ? claim : []));
    return [...new Map(claims.sort((a, b) => a.rank - b.rank).map((claim) => [claim.rank, claim.label])).values()];
  }
}
