/** Data to types. */
import { reject } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";
import type { Layer } from "../support/regular.js";
import { BOOL, CHAR, DYN, FLOAT, INT, type Type, type TypeHead, types, UNIT } from "../types/type.js";
import { MOST_PARAMETERS, MOST_TUPLE_FIELDS } from "./limits.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";

const NAMED: ReadonlyMap<string, Type> = new Map([DYN, INT, FLOAT, BOOL, CHAR, UNIT].map((type) => [type.kind, type]));

const REFERENCES: ReadonlyMap<string, "Ref" | "Vect"> = new Map([
  ["Ref", "Ref"],
  ["GRef", "Ref"],
  ["Vect", "Vect"],
  ["GVect", "Vect"],
]);

const TYPE_FORMS =
  "The types are Dyn, Int, Float, Bool, Char, Unit, (T ... -> T), (Tuple T ...), (Ref T), (Vect T) and (Rec X T).";

/** A written type and the `Rec` forms around it. */
interface Written {
  readonly datum: Datum;
  readonly scope?: RecScope;
}

interface RecScope {
  readonly name: string;
  /** The body of the `Rec`, whose own scope is this one. */
  readonly body: Datum;
  readonly outer?: RecScope;
}

export function checkParameterCount(count: number, span: Span): void {
  if (count > MOST_PARAMETERS) reject(span, `a function takes at most ${MOST_PARAMETERS} arguments`);
}

export function checkFieldCount(count: number, span: Span): void {
  if (count > MOST_TUPLE_FIELDS) reject(span, `a tuple has at most ${MOST_TUPLE_FIELDS} fields`);
}

function hasArrow({ items }: ListDatum): boolean {
  return items.some((item) => isSymbol(item, "->"));
}

/** Follows `Rec` forms and their variables down to a constructor. */
function unroll(written: Written): Written {
  const entered = new Set<RecScope>();
  for (let { datum, scope } = written; ; ) {
    if (datum.kind === "symbol") {
      let binder = scope;
      while (binder && binder.name !== datum.name) binder = binder.outer;
      if (!binder) return { datum, scope };
      if (entered.has(binder)) reject(datum.span, `${datum.name} must sit under a type constructor in its Rec`);
      scope = binder;
    } else if (datum.kind === "list" && ["Rec", "μ"].some(isSymbol.bind(null, datum.items[0])) && !hasArrow(datum)) {
      const [, name, body] = datum.items;
      if (datum.items.length !== 3 || name.kind !== "symbol") reject(datum.span, "expected (Rec X T)");
      scope = { name: name.name, body, outer: scope };
    } else {
      return { datum, scope };
    }
    entered.add(scope);
    datum = scope.body;
  }
}

function expand({ datum, scope }: Written): Type | Layer<TypeHead, Written> {
  const layer = (kind: TypeHead["kind"], parts: readonly Datum[]): Layer<TypeHead, Written> => ({
    head: { kind },
    seeds: parts.map((part) => unroll({ datum: part, scope })),
  });
  if (datum.kind === "symbol") {
    return NAMED.get(datum.name) ?? reject(datum.span, `there is no type ${datum.name}`, TYPE_FORMS);
  }
  if (datum.kind !== "list") return reject(datum.span, "expected a type", TYPE_FORMS);
  const [head, ...rest] = datum.items;
  if (!head) return UNIT;
  if (hasArrow(datum)) {
    const parts = datum.items.filter((item) => !isSymbol(item, "->"));
    if (parts.length !== rest.length || !isSymbol(datum.items.at(-2), "->")) {
      reject(datum.span, "a function type has one ->, and one result type after it");
    }
    checkParameterCount(parts.length - 1, datum.span);
    return layer("Function", parts);
  }
  if (isSymbol(head, "Tuple")) {
    checkFieldCount(rest.length, datum.span);
    return rest.length === 0 ? UNIT : layer("Tuple", rest);
  }
  const reference = head.kind === "symbol" && REFERENCES.get(head.name);
  if (!reference) return reject(datum.span, "expected a type", TYPE_FORMS);
  return rest.length === 1 ? layer(reference, rest) : reject(datum.span, `expected (${reference} T)`);
}

export function parseType(datum: Datum): Type {
  return types.unfold(unroll({ datum }), (written) => written.datum, expand);
}
