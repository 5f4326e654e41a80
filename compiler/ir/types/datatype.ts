/** Datatypes. They are nominal: a type names its datatype, and has the type arguments as its parts. */

import { cached } from "../../support/collections.js";
import { headOf } from "../../support/regular.js";
import { shared } from "../../support/shelves.js";
import { slotsOf } from "./slots.js";
import { anywhere } from "./summaries.js";
import {
  type Constructor,
  type Datatype,
  DYN,
  type FieldContracts,
  type Spelling,
  type Type,
  type TypeHead,
  types,
} from "./type.js";

let count = 0;

/** Its constructors are added afterwards, since their fields may mention it. */
export function newDatatype(name: string, arity: number, number: number): Datatype {
  return { id: count++, name, arity, number, constructors: [], inward: [] };
}

export function addConstructor(
  data: Datatype,
  name: string,
  fields: readonly Type[],
  contracts?: FieldContracts,
  spellings?: readonly Spelling[],
): Constructor {
  const made = { name, data, tag: data.constructors.length, fields, contracts, spellings };
  data.constructors.push(made);
  return made;
}

/** Parameter `index` of the alias or datatype being declared. */
export function parameter(index: number): Type {
  return types.make({ kind: "Parameter", index });
}

export function dataType(data: Datatype, args: readonly Type[] = Array(data.arity).fill(DYN)): Type {
  return types.make({ kind: "Data", data }, args);
}

export const mentionsParameter = anywhere<Type>(({ kind }) => kind === "Parameter");

export function substitute(template: Type, args: readonly Type[]): Type {
  if (args.length === 0) return template;
  return types.unfold(
    template,
    (type) => type,
    (type) => (type.index === undefined ? { head: headOf<TypeHead>(type), seeds: type.parts } : args[type.index]),
  );
}

const instances = new WeakMap<Type, (readonly Type[])[]>();

/** The types of the fields of a tuple, or of one constructor of a datatype. */
export function fieldTypes(type: Type, ctor: Constructor | undefined): readonly Type[] {
  if (!ctor) return type.parts;
  const known = cached(instances, type, () => []);
  known[ctor.tag] ??= ctor.fields.map((field) => substitute(field, type.parts));
  return known[ctor.tag];
}

/** Finds the parameters that values flow into, once datatypes that may mention each other have their constructors. */
export function findVariance(group: readonly Datatype[]): void {
  for (let changed = true; changed; ) {
    changed = false;
    for (const data of group.filter(({ arity }) => arity > 0)) {
      const seen = new Set<string>();
      const pending = data.constructors.flatMap(({ fields }) => fields.map((type) => ({ type, inward: false })));
      for (let next = pending.pop(); next; next = pending.pop()) {
        const { type, inward } = next;
        if (seen.has(`${type.id},${inward}`)) continue;
        seen.add(`${type.id},${inward}`);
        for (const slot of slotsOf(type, type.parts.length))
          pending.push({ type: type.parts[slot.index], inward: inward !== slot.inward });
        if (!inward || type.index === undefined || data.inward.includes(type.index)) continue;
        data.inward.push(type.index);
        changed = true;
      }
    }
  }
}

export const LIST = shared(newDatatype("List", 1, 0));
export const NIL = addConstructor(LIST, "Nil", []);
export const CONS = addConstructor(LIST, "Cons", [parameter(0), dataType(LIST, [parameter(0)])]);

export const OPTION = shared(newDatatype("Option", 1, 1));
export const NONE = addConstructor(OPTION, "None", []);
export const SOME = addConstructor(OPTION, "Some", [parameter(0)]);

export const BUILT_IN_DATATYPES = [LIST, OPTION];

/** Where a datatype comes from, which tells it from another of its name. */
export function originOf({ place }: Datatype): string {
  return place ?? "the library";
}

/** How a value starts when it is printed. One that starts with # ends there too. */
export function printedName({ name, data }: Constructor): string {
  return data.isOpaque ? `#<${data.name.toLowerCase()}>` : name;
}
