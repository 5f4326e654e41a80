/**
 * Monotonic types as compiled code has them. One that no cast reaches is a plain Ref or Vect. The others of each kind
 * are one type with no part, and within a cast each is marked as a contract whose guard refines the cell.
 */

import { renumber } from "../../ir/types/binders.js";
import {
  addConstructor,
  dataType,
  findVariance,
  mentionsParameter,
  newDatatype,
  parameter,
  substitute,
} from "../../ir/types/datatype.js";
import { showType } from "../../ir/types/show.js";
import {
  type Constructor,
  type Contract,
  type Datatype,
  isBox,
  isMonotonic,
  type Type,
  type TypeHead,
  types,
} from "../../ir/types/type.js";
import { openFields, typesWithin } from "../../ir/types/within.js";
import { cached, present } from "../../support/collections.js";
import { reachable } from "../../support/graph.js";
import { headOf, type Layer } from "../../support/regular.js";
import { newContract, representation } from "../contracts/types.js";

/** The datatype that is compiled in place of one. A field such as (MRef A) is a further parameter, so a cast reaches it. */
interface Twin {
  readonly data: Datatype;
  readonly extras: readonly Type[];
}

export function cellType({ kind }: Type): Type {
  return types.make({ kind });
}

function extrasOf(data: Datatype): Type[] {
  const generic = dataType(
    data,
    Array.from({ length: data.arity }, (_, i) => parameter(i)),
  );
  const within = reachable([generic], (type) =>
    isMonotonic(type) ? [] : type.parts.concat(openFields(type).map(({ field }) => field)),
  );
  return [...within].filter((type) => isMonotonic(type) && mentionsParameter(type));
}

export class CellTypes {
  /** The monotonic type that each mark stands for. */
  readonly marks = new Map<Contract | undefined, Type>();
  private readonly heads = new Map<Type, TypeHead>();
  private readonly twins = new Map<Datatype, Twin>();
  private readonly known = new Map<Type, Type>();
  /** The twins whose variance is still to be found. */
  private readonly fresh: Datatype[] = [];
  private depth = 0;

  /** @param crossed the monotonic types that some cast reaches */
  constructor(
    readonly crossed: ReadonlySet<Type>,
    private readonly needsGuard: (type: Type) => boolean,
  ) {}

  /** The type of a term. */
  readonly of = (type: Type): Type => representation(this.marked(type));

  /** The type as an end of a cast. */
  marked(type: Type): Type {
    return cached(this.known, type, () => this.rewrite(type, []));
  }

  ctor({ data, tag }: Constructor): Constructor {
    return present(this.of(dataType(data)).data, "twin").constructors[tag];
  }

  /** @param extras those of the datatype whose field this is, which follow its `arity` own parameters */
  private rewrite(root: Type, extras: readonly Type[], arity = 0): Type {
    const expand = (type: Type): Type | Layer<TypeHead, Type> => {
      if (extras.includes(type)) return parameter(arity + extras.indexOf(type));
      if (type.data) {
        const twin = this.twin(type.data);
        return {
          head: { kind: "Data", data: twin.data },
          seeds: type.parts.concat(twin.extras.map((extra) => substitute(extra, type.parts))),
        };
      }
      if (!isMonotonic(type)) return { head: headOf<TypeHead>(type), seeds: type.parts };
      if (!this.crossed.has(type)) return { head: { kind: isBox(type) ? "Ref" : "Vect" }, seeds: type.parts };
      return this.needsGuard(type) ? types.make(this.markFor(type), [cellType(type)]) : cellType(type);
    };
    this.depth++;
    const rewritten = types.unfold(root, (type) => type, expand);
    if (--this.depth === 0) findVariance(this.fresh.splice(0));
    return renumber(rewritten);
  }

  private markFor(type: Type): TypeHead {
    return cached(this.heads, type, () => {
      const contract = newContract({
        text: showType(type),
        captures: false,
        leaves: false,
        isCovariant: true,
        isAny: false,
      });
      this.marks.set(contract, type);
      return { kind: "Tested", contract };
    });
  }

  private twin(data: Datatype): Twin {
    const known = this.twins.get(data);
    if (known) return known;
    const isSame = ![...typesWithin([dataType(data)])].some(isMonotonic);
    const extras = isSame ? [] : extrasOf(data);
    const twin = {
      data: isSame ? data : { ...data, ...newDatatype(data.name, data.arity + extras.length, data.number) },
      extras,
    };
    this.twins.set(data, twin);
    if (isSame) return twin;
    this.fresh.push(twin.data);
    for (const { name, fields } of data.constructors) {
      addConstructor(
        twin.data,
        name,
        fields.map((field) => representation(this.rewrite(field, extras, data.arity))),
      );
    }
    return twin;
  }
}
