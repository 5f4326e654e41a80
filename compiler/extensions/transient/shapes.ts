/**
 * How values are held under transient checks. Nothing is wrapped or copied, so all the types at which one value can be
 * seen must share a layout: that of their ground type. A type that no cast reaches keeps its own, and needs no checks.
 */

import type { Boundary } from "../../ir/boundary/boundary.js";
import type { Cast } from "../../ir/calculi/blame.js";
import { allTypes, crossedTypes, fieldsAtHost } from "../../ir/calculi/survey.js";
import type { Term } from "../../ir/calculi/term.js";
import { mentionsParameter } from "../../ir/types/datatype.js";
import { groundOf } from "../../ir/types/ground.js";
import { Twins } from "../../ir/types/rewrite.js";
import { DYN, isCompound, type Type, type TypeHead, types } from "../../ir/types/type.js";
import { openFields, typesCrossed } from "../../ir/types/within.js";
import { cached } from "../../support/collections.js";
import type { Layer } from "../../support/regular.js";

/** Whether a declared field follows its datatype's type arguments, whichever layout those have: `A` or `(List A)`. */
function followsArguments(template: Type): boolean {
  return (
    template.kind === "Parameter" ||
    (template.kind === "Data" && template.parts.every(({ kind }) => kind === "Parameter"))
  );
}

/** The types that get the ground layout. An instance of a datatype has the same layout as those among its fields. */
export function looseTypes(program: Term<Cast>, boundary: Boundary): ReadonlySet<Type> {
  const loose = new Set([...crossedTypes(program), ...typesCrossed(fieldsAtHost(boundary))]);
  const instances = [...allTypes(program)].filter(({ data }) => data);
  const isForced = (type: Type): boolean =>
    !loose.has(type) &&
    openFields(type).some(({ template, field }) => !followsArguments(template) || (template.data && loose.has(field)));
  for (let more = instances.filter(isForced); more.length > 0; more = instances.filter(isForced)) {
    for (const type of typesCrossed(more)) loose.add(type);
  }
  return loose;
}

export class Layouts {
  readonly twins: Twins;
  private readonly known = new Map<Type, Type>();

  constructor(readonly isLoose: (type: Type) => boolean) {
    const changes = (type: Type): boolean =>
      mentionsParameter(type) ? !followsArguments(type) : isLoose(type) && type !== groundOf(type);
    this.twins = new Twins(changes, (field) => this.field(field));
  }

  private field(template: Type): Type {
    if (!mentionsParameter(template)) return this.of(template);
    return followsArguments(template) ? types.make(this.twins.head(template), template.parts) : this.ground(template);
  }

  ground(type: Type): Type {
    return types.make(
      this.twins.head(type),
      type.parts.map(() => DYN),
    );
  }

  private layoutRule(type: Type): Type | Layer<TypeHead, Type> {
    if (!isCompound(type) || this.isLoose(type)) return this.ground(type);
    return this.known.get(type) ?? { head: this.twins.head(type), seeds: type.parts };
  }

  readonly of = (root: Type): Type =>
    cached(this.known, root, () =>
      types.unfold(
        root,
        (type) => type,
        (type) => this.layoutRule(type),
      ),
    );
}
