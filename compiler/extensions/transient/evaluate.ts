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
interface Link {
  readonly parent: History;
  readonly part?: number;
  readonly shape?: Type;
}

type Entry = { readonly cast: Labelled } | Link;

/** Newest first. */
type History = undefined | (Entry & { readonly older: History });

function objectOf<C>(value: Value<C>): Value<C> {
  return value.kind === "cast" ? objectOf(value.subject) : value;
}

/** The histories that one is made from. */
function earlierThan(history: History): History[] {
  if (!history) return [];
  return "cast" in history ? [history.older] : [history.older, history.parent];
}

/** What the casts in a parent's history say of the object that a link is from. */
function castsThrough({ part, shape }: Link, inherited: readonly Labelled[]): Labelled[] {
  const parts =
    part === undefined ? inherited : inherited.map((cast) => cast.parts.at(part)).filter((cast) => cast !== undefined);
  return parts.filter(({ ground }) => !shape || sameShape(ground, shape));
}

/** Follows the links of a history, and takes the matching part of each cast that they lead to. */
function castsOf(root: History): Labelled[] {
  const found = new Map<History, Labelled[]>();
  const castsIn = (history: History): Labelled[] => found.get(history) ?? [];
  for (const [entry] of components([root], earlierThan)) {
    if (!entry) continue;
    const own = "cast" in entry ? [entry.cast] : castsThrough(entry, castsIn(entry.parent));
    found.set(entry, [...new Set(own.concat(castsIn(entry.older)))]);
  }
  return castsIn(root);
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
    const contradicted = castsOf(this.result).filter(({ ground }) => !sameShape(ground, got));
    const claims = contradicted.map(({ claim }) => claim).filter((claim) => claim !== undefined);
    claims.sort((a, b) => a.rank - b.rank);
    // Claims of one rank would be listed alike.
    const byRank = new Map(claims.map((claim) => [claim.rank, claim.label]));
    return [...byRank.values()];
  }
}
