/** What a module gives to those that import it, and what several imports give together. */

import type { Diagnostics } from "../../report/diagnostic.js";
import { nearest } from "../../report/suggest.js";
import type { SymbolDatum } from "./datum.js";
import type { Doubts } from "./doubts.js";
import { standInFor } from "./recovery.js";
import type { Scope } from "./scope.js";
import type { Binder } from "./tree.js";
import { BROKEN, isDatatype, type TypeName } from "./type-names.js";

export interface ModuleInterface {
  readonly values: ReadonlyMap<string, Binder>;
  readonly types: ReadonlyMap<string, TypeName>;
  /** What the module defines and keeps to itself. */
  readonly withheld: readonly string[];
  readonly doubts: Doubts;
}

/** An import, and what it brings. */
export interface Offer extends ModuleInterface {
  readonly from: SymbolDatum;
}

interface Namespace<T> {
  readonly of: (offer: Offer) => ReadonlyMap<string, T>;
  /** Takes the place of two meanings that clash. */
  readonly standIn: (meaning: T) => T;
}

export const VALUE_NAMES: Namespace<Binder> = { of: ({ values }) => values, standIn: standInFor };
export const TYPE_NAMES: Namespace<TypeName> = { of: ({ types }) => types, standIn: () => BROKEN };

/** What the imports offer in one namespace. The module's `own` definitions settle a clash. */
export function mergeOffers<T>(
  offers: readonly Offer[],
  namespace: Namespace<T>,
  own: ReadonlySet<string>,
  diagnostics: Diagnostics,
): Map<string, T> {
  const merged = new Map<string, T>();
  const origins = new Map<string, SymbolDatum>();
  const clashes = new Map<string, T>();
  for (const offer of offers) {
    const { from } = offer;
    for (const [name, meaning] of namespace.of(offer)) {
      const other = origins.get(name);
      if (other && merged.get(name) !== meaning && !own.has(name)) {
        const message = `${name} is imported from both ${other.name} and ${from.name}`;
        diagnostics.error(from.span, message, "Rename it in one of them, or export it from only one.");
        clashes.set(name, namespace.standIn(meaning));
      }
      merged.set(name, meaning);
      origins.set(name, from);
    }
  }
  return new Map([...merged, ...clashes]);
}

/** A datatype is exported with its constructors. @param own what the module defines */
export function interfaceOf(exports: readonly SymbolDatum[], scope: Scope, own: readonly Binder[]): ModuleInterface {
  const values = new Map<string, Binder>();
  const types = new Map<string, TypeName>();
  const { doubts } = scope.types;
  for (const { name, span } of exports) {
    const value = scope.find(name);
    const type = scope.types.get(name);
    if (value) values.set(name, value);
    if (type) types.set(name, type);
    for (const ctor of isDatatype(type) ? type.constructors : []) {
      const binder = scope.find(ctor.name);
      if (binder?.ctor === ctor) values.set(ctor.name, binder);
    }
    if (value || type || doubts.covers(name)) continue;
    const meant = nearest(name, [...scope.names(), ...scope.types.keys()]);
    scope.diagnostics.error(span, `${name} is exported but not defined`, meant && `Did you mean ${meant}?`);
    doubts.add([name, meant ?? name]);
  }
  return { values, types, withheld: own.map(({ name }) => name).filter((name) => !values.has(name)), doubts };
}
