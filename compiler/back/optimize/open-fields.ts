/**
 * Makes each Dyn in the declaration of a datatype a parameter of that datatype. Takes and gives λB.
 *
 *   (define-data Point (At Dyn Dyn))   p : Point     →     (define-data (Point A B) (At A B))   p : (Point Dyn Dyn)
 *
 * No layout or cast changes. But flow analysis finds the arguments of each value's type apart from those of the others,
 * so it can then give the records of untyped code the fields that typed code would have declared.
 */

import type { Cast } from "../../ir/calculi/blame.js";
import { withChangedTypes } from "../../ir/calculi/operation.js";
import { mapTypes } from "../../ir/calculi/substitute.js";
import type { Term } from "../../ir/calculi/term.js";
import { mapChildren } from "../../ir/calculi/walk.js";
import type { Program } from "../../ir/program.js";
import { addConstructor, findVariance, newDatatype, parameter } from "../../ir/types/datatype.js";
import type { DatatypeChange } from "../../ir/types/rewrite.js";
import { type Constructor, type Datatype, DYN, type Type, type TypeHead, types } from "../../ir/types/type.js";
import { declaredFields } from "../../ir/types/within.js";
import { cached, present } from "../../support/collections.js";
import { components } from "../../support/graph.js";
import { headOf, type Layer, nodesOf } from "../../support/regular.js";

/** A datatype that has or holds more Dyns than this keeps them all. Each parameter costs a node wherever it is used. */
const MOST_ADDED = 64;

/** The name of one Dyn in one declaration: the field that it is in, and where in that. */
type DynName = string;

function fieldName({ data, tag }: Constructor, index: number): string {
  return `${data.id},${tag},${index}`;
}

function partName(field: string, whole: Type, index: number): DynName {
  return `${field},${whole.id},${index}`;
}

function dynsInField(field: string, declared: Type): DynName[] {
  if (declared === DYN) return [field];
  const names: DynName[] = [];
  for (const whole of nodesOf(declared))
    for (const [index, part] of whole.parts.entries()) if (part === DYN) names.push(partName(field, whole, index));
  return names;
}

function ownDyns({ constructors }: Datatype): DynName[] {
  return constructors.flatMap((ctor) => ctor.fields.flatMap((field, i) => dynsInField(fieldName(ctor, i), field)));
}

function datatypesMentionedBy(data: Datatype): Datatype[] {
  return declaredFields(data)
    .flatMap(nodesOf)
    .map((type) => type.data)
    .filter((mentioned) => mentioned !== undefined);
}

interface Opened {
  readonly twin: Datatype;
  /** Its own Dyns and those of the datatypes that it holds, which are its new parameters in order. */
  readonly added: readonly DynName[];
  readonly hasTooMany: boolean;
}

class Opener implements DatatypeChange {
  private readonly opened = new Map<Datatype, Opened>();
  private readonly known = new Map<Type, Type>();

  datatype(data: Datatype): Datatype {
    return this.open(data).twin;
  }

  readonly ctor = ({ data, tag }: Constructor): Constructor => this.datatype(data).constructors[tag];

  readonly type = (root: Type): Type => cached(this.known, root, () => this.rewrite(root, "", () => DYN));

  private open(root: Datatype): Opened {
    if (!this.opened.has(root)) {
      const unopened = (data: Datatype): Datatype[] => datatypesMentionedBy(data).filter((d) => !this.opened.has(d));
      for (const group of components([root], unopened)) this.openGroup(group);
    }
    return present(this.opened.get(root), "datatype");
  }

  /** Datatypes that mention each other get the same new parameters. Any others that they mention are open already. */
  private openGroup(group: readonly Datatype[]): void {
    const held = group
      .flatMap(datatypesMentionedBy)
      .map((data) => this.opened.get(data))
      .filter((opened) => opened !== undefined);
    const dyns = [...new Set([...group.flatMap(ownDyns), ...held.flatMap(({ added }) => added)])];
    const hasTooMany = dyns.length > MOST_ADDED || held.some((opened) => opened.hasTooMany);
    const added = hasTooMany ? [] : dyns;
    if (dyns.length === 0 && !hasTooMany) {
      for (const data of group) this.opened.set(data, { twin: data, added, hasTooMany });
      return;
    }
    for (const data of group) {
      const twin = { ...data, ...newDatatype(data.name, data.arity + added.length, data.number) };
      this.opened.set(data, { twin, added, hasTooMany });
    }
    for (const data of group) {
      const inPlaceOf = (name: DynName): Type => (hasTooMany ? DYN : parameter(data.arity + added.indexOf(name)));
      for (const ctor of data.constructors) {
        const fields = ctor.fields.map((field, i) => this.rewrite(field, fieldName(ctor, i), inPlaceOf));
        addConstructor(this.datatype(data), ctor.name, fields);
      }
    }
    findVariance(group.map((data) => this.datatype(data)));
  }

  /** A type with the twins in place of its datatypes, and another type in place of each Dyn that it has or holds. */
  private rewrite(root: Type, field: string, inPlaceOf: (name: DynName) => Type): Type {
    type Seed = Type | DynName;
    const expand = (seed: Seed): Type | Layer<TypeHead, Seed> => {
      if (typeof seed === "string") return inPlaceOf(seed);
      const head = headOf<TypeHead>(seed);
      const seeds = seed.parts.map((part, index): Seed => (part === DYN ? partName(field, seed, index) : part));
      if (!seed.data) return { head, seeds };
      const { twin, added } = this.open(seed.data);
      return { head: { ...head, data: twin }, seeds: seeds.concat(added) };
    };
    return types.unfold<Seed>(root === DYN ? field : root, (seed) => seed, expand);
  }
}

function withTwinConstructors(term: Term<Cast>, opener: Opener): Term<Cast> {
  const rebuilt = mapChildren(term, (child) => withTwinConstructors(child, opener));
  if (rebuilt.kind === "operate") return withChangedTypes(rebuilt, { ctor: opener.ctor, ground: opener.type });
  return rebuilt.kind === "field" && rebuilt.ctor ? { ...rebuilt, ctor: opener.ctor(rebuilt.ctor) } : rebuilt;
}

export function withOpenFields(program: Program): Program {
  const { term, boundary } = program;
  if (boundary.datatypes.every((data) => ownDyns(data).length === 0)) return program;
  const opener = new Opener();
  const inCast = (cast: Cast): Cast => ({ ...cast, from: opener.type(cast.from), to: opener.type(cast.to) });
  const opened = withTwinConstructors(mapTypes(term, opener.type, inCast), opener);
  return { ...program, term: opened, boundary: { ...boundary, twins: opener } };
}
