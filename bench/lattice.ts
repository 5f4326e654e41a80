/** The typing lattice: the programs that come from a typed one by making parts of its annotations Dyn. */

import { type Datum, isSymbol, read } from "../compiler/front/syntax/reader.js";
import { Source, textOf } from "../compiler/report/source.js";

export interface Configuration {
  readonly text: string;
  /** The share of the typed program's type constructors that are left, from 0 to 1. */
  readonly precision: number;
}

/** Numbers from 0 up to 1, by the minimal standard generator of Park and Miller. */
export function seeded(seed: number): () => number {
  let state = (seed * 7919) % 2147483647;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** The types inside a written type, leaving out keywords, the arrow and the variable that a Rec binds. */
function typesIn(type: Datum): readonly Datum[] {
  if (type.kind !== "list") return [];
  if (type.items.some((item) => isSymbol(item, "->"))) return type.items.filter((item) => !isSymbol(item, "->"));
  return type.items.slice(isSymbol(type.items[0], "Rec") ? 2 : 1);
}

function weightOf(type: Datum): number {
  return isSymbol(type, "Dyn") ? 0 : typesIn(type).reduce((sum, part) => sum + weightOf(part), 1);
}

/** Each `: T` in a program, as the colon and the type. */
function annotationsIn(items: readonly Datum[]): (readonly [Datum, Datum])[] {
  return items.flatMap((item, i) => {
    if (isSymbol(items[i - 1], ":")) return [[items[i - 1], item] as const];
    return item.kind === "list" ? annotationsIn(item.items) : [];
  });
}

/** @param edits [start, end, replacement], in order */
function edited(text: string, edits: readonly (readonly [number, number, string])[]): string {
  return edits.reduceRight(
    (result, [start, end, replacement]) => result.slice(0, start) + replacement + result.slice(end),
    text,
  );
}

function loosen(typed: string, isDropped: () => boolean): Configuration {
  const types = annotationsIn(read(new Source("", typed))).map(([, type]) => type);
  const choose = (type: Datum): Datum[] => (isDropped() ? [type] : typesIn(type).flatMap(choose));
  const dropped = types.flatMap(choose);
  const total = (items: readonly Datum[]): number => items.reduce((sum, type) => sum + weightOf(type), 0);
  const text = edited(
    typed,
    dropped.map(({ span }) => [span.start, span.end, "Dyn"]),
  );
  return { text, precision: 1 - total(dropped) / total(types) };
}

export function untyped(typed: string): string {
  return loosen(typed, () => true).text;
}

/** Distinct mixes, from mostly typed to mostly untyped. The same arguments always give the same ones. */
export function mixes(typed: string, count: number, seed = 1): Configuration[] {
  const random = seeded(seed);
  const found = new Map<string, Configuration>();
  for (let tries = 0; found.size < count && tries < 100 * count; tries++) {
    const chance = (0.8 * ((tries % count) + 1)) / count;
    const mix = loosen(typed, () => random() < chance);
    if (mix.precision > 0 && mix.precision < 1) found.set(mix.text, mix);
  }
  return [...found.values()];
}

/** The program with no annotations at all and Scheme's spelling of (), for Chez Scheme. */
export function asScheme(typed: string): string {
  const bare = edited(
    typed,
    annotationsIn(read(new Source("", typed))).map(([colon, type]) => [colon.span.start, type.span.end, ""]),
  );
  const write = (datum: Datum, isParameters = false): string => {
    if (datum.kind !== "list") return textOf(datum.span);
    const { items } = datum;
    if (isParameters) return `(${items.map((item) => write(item.kind === "list" ? item.items[0] : item)).join(" ")})`;
    const declares = isSymbol(items[0], "define") || isSymbol(items[0], "lambda");
    return items.length === 0 ? "(void)" : `(${items.map((item, i) => write(item, declares && i === 1)).join(" ")})`;
  };
  return read(new Source("", bare))
    .map((datum) => write(datum))
    .join("\n");
}
