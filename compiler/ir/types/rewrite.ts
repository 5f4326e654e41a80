/** Changes to types that must reach the fields of datatypes too. */

import { headOf } from "../../support/regular.js";
import { addConstructor, newDatatype } from "./datatype.js";
import type { Constructor, Datatype, Type, TypeHead } from "./type.js";
import { declaredFields, typesWithin } from "./within.js";

/** What a pass has put in place of each datatype, and of each constructor. */
export interface DatatypeChange {
  datatype(data: Datatype): Datatype;
  ctor(ctor: Constructor): Constructor;
}

/** For each datatype whose fields a change affects, another of the same name and number with the changed fields. */
export class Twins implements DatatypeChange {
  private readonly twins = new WeakMap<Datatype, Datatype>();

  constructor(
    private readonly isAffected: (type: Type) => boolean,
    private readonly change: (field: Type) => Type,
  ) {}

  datatype(data: Datatype): Datatype {
    const known = this.twins.get(data);
    if (known) return known;
    if (![...typesWithin(declaredFields(data))].some(this.isAffected)) {
      this.twins.set(data, data);
      return data;
    }
    const twin = { ...data, ...newDatatype(data.name, data.arity, data.number), inward: data.inward };
    // It is listed first, since its fields may mention it.
    this.twins.set(data, twin);
    for (const { name, fields } of data.constructors) addConstructor(twin, name, fields.map(this.change));
    return twin;
  }

  ctor({ data, tag }: Constructor): Constructor {
    return this.datatype(data).constructors[tag];
  }

  head(type: Type): TypeHead {
    const head = headOf<TypeHead>(type);
    return type.data ? { ...head, data: this.datatype(type.data) } : head;
  }
}
