/** ⟦A ⇒p B⟧: the labelled type of each cast, and which parts of which objects those say anything about. */
import type { Cast } from "../../ir/calculi/blame.js";
import { BULLET } from "../../ir/calculi/label.js";
import { fieldTypes } from "../../ir/types/datatype.js";
import { groundOf } from "../../ir/types/ground.js";
import { type Constructor, DYN, isReference, type Type } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { holdsCoinductively, reachable } from "../../support/graph.js";
import type { Layer } from "../../support/regular.js";
import { type Labelled, type LabelledHead, labelledTypes, NO_CLAIM } from "./actions.js";
import type { Layouts } from "./shapes.js";

/** Under a box or a vector values go both ways, so there a Dyn at either end makes a claim. */
type Ends = readonly [from: Type, to: Type, bothWays: boolean];

function keyOf([from, to, bothWays]: Ends): string {
  return `${from.id},${to.id},${bothWays}`;
}

function partsOf(type: Type): readonly Type[] {
  return type.data?.constructors.flatMap((ctor) => fieldTypes(type, ctor)) ?? type.parts;
}

/** Which part of a labelled type is for a field. */
export function partOfField(index: number, ctor: Constructor | undefined): number {
  const earlier = ctor ? ctor.data.constructors.slice(0, ctor.tag) : [];
  return earlier.reduce((sum, { fields }) => sum + fields.length, index);
}

function endsBelow([from, to, bothWays]: Ends): Ends[] {
  const type = from === DYN ? to : from;
  if (from === to || type.parts.length === 0) return [];
  const sources = partsOf(from === DYN ? groundOf(type) : from);
  const targets = partsOf(to === DYN ? groundOf(type) : to);
  return sources.map((source, i) =>
    type.kind === "Function" && i < sources.length - 1
      ? [targets[i], source, bothWays]
      : [source, targets[i], bothWays || isReference(type)],
  );
}

function makesClaim([from, to, bothWays]: Ends): boolean {
  return from !== to && (from === DYN || (bothWays && to === DYN));
}

function hasParts({ parts }: Labelled): boolean {
  return parts.some((part) => part !== NO_CLAIM);
}

export class Claims {
  private readonly byCast = new Map<Cast, Labelled>();
  private readonly silent = new Map<string, boolean>();
  /** For each ground type, the parts that some cast makes a claim in, and whether one does so below that part's top. */
  private readonly parts = new Map<Type, Map<number, boolean>>();

  constructor(casts: readonly Cast[], shapes: Layouts) {
    const written = casts.filter(({ label }) => label !== BULLET);
    const files = [...new Set(written.map(({ label }) => label.span.source))];
    written.sort(
      ({ label: a }, { label: b }) =>
        files.indexOf(a.span.source) - files.indexOf(b.span.source) || a.span.start - b.span.start || a.id - b.id,
    );
    const ranks = new Map<string, number>();
    for (const cast of written) {
      const { span, name } = cast.label;
      // Casts that would be listed alike are listed once.
      const listing = JSON.stringify([files.indexOf(span.source), span.start, name]);
      const rank = cached(ranks, listing, () => ranks.size + 1);
      const expand = (ends: Ends): Labelled | Layer<LabelledHead, Ends> => {
        if (this.isSilent(ends)) return NO_CLAIM;
        const [from, to] = ends;
        const ground = shapes.ground(from === DYN ? to : from);
        return {
          head: { ground, claim: makesClaim(ends) ? { label: cast.label, rank } : undefined },
          seeds: endsBelow(ends),
        };
      };
      const labelled = labelledTypes.unfold<Ends>([cast.from, cast.to, false], keyOf, expand);
      if (hasParts(labelled)) this.byCast.set(cast, labelled);
    }
    for (const { ground, parts } of [...reachable(this.byCast.values(), (node) => node.parts)].filter(hasParts)) {
      const known = cached(this.parts, ground, () => new Map());
      for (const [i, part] of parts.entries()) if (part !== NO_CLAIM) known.set(i, known.get(i) || hasParts(part));
    }
  }

  private isSilent(root: Ends): boolean {
    return cached(this.silent, keyOf(root), () =>
      holdsCoinductively(root, keyOf, (ends) => !makesClaim(ends) && endsBelow(ends)),
    );
  }

  /** What a cast records, unless its own check of the shape leaves nothing to claim. */
  of(cast: Cast): Labelled | undefined {
    return this.byCast.get(cast);
  }

  get areAny(): boolean {
    return this.byCast.size > 0;
  }

  /** Whether an object of this ground type can have a history. */
  areAbout(ground: Type): boolean {
    return this.parts.has(ground);
  }

  /** Whether a history can say something of what is inside this part. A Dyn is any tuple. */
  reachInto(ground: Type, part: number): boolean {
    if (ground !== DYN) return this.parts.get(ground)?.get(part) === true;
    return [...this.parts].some(([{ kind }, parts]) => kind === "Tuple" && parts.get(part));
  }
}
