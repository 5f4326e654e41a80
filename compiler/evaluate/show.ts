/** Values as text, as runtime-as/print.ts writes them. */
import { showLiteral } from "../syntax/literal.js";
import { CONS, LIST } from "../types/datatype.js";
import { CHAR } from "../types/type.js";
import { type Location, type Value, withoutCasts } from "./value.js";

/** A value in a message is cut short after this many characters. */
const MOST_IN_MESSAGE = 80;

function elementsOf<C>(list: Value<C>): Value<C>[] {
  const elements: Value<C>[] = [];
  for (let rest = list; rest.kind === "record" && rest.ctor === CONS; rest = rest.fields[1])
    elements.push(rest.fields[0]);
  return elements;
}

function* piecesOf<C>(root: Value<C>): Generator<string> {
  const open = new Set<Location<C>>();
  const pending: (Value<C> | string | { readonly kind: "close"; readonly location: Location<C> })[] = [root];
  const enclose = (start: string, gap: string, parts: readonly Value<C>[], end: string): void => {
    pending.push(end);
    for (let i = parts.length - 1; i >= 0; i--) pending.push(parts[i], i > 0 ? " " : gap);
    pending.push(start);
  };
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") yield next;
    else if (next.kind === "close") open.delete(next.location);
    else if (next.kind === "cast") pending.push(next.subject);
    else if (next.kind === "constant") yield showLiteral(next);
    else if (next.kind === "closure") yield "#<function>";
    else if (next.kind === "record" && next.type.data === LIST) enclose("(list", " ", elementsOf(next), ")");
    else if (next.kind === "record") enclose(`(${next.ctor?.name ?? "tuple"}`, " ", next.fields, ")");
    else if (open.has(next)) yield "...";
    else {
      open.add(next);
      pending.push({ kind: "close", location: next });
      enclose(next.type.kind === "Ref" ? "#&" : "#(", "", next.cells, next.type.kind === "Ref" ? "" : ")");
    }
  }
}

/** @param displayed leaves a string or a character bare */
export function textOfValue<C>(value: Value<C>, displayed: boolean): Iterable<string> {
  const bare = withoutCasts(value);
  if (!displayed || bare.kind !== "constant") return piecesOf(bare);
  return bare.type === CHAR
    ? [String.fromCodePoint(bare.value as number)]
    : typeof bare.value === "string"
      ? [bare.value]
      : piecesOf(bare);
}

export function showBriefly<C>(value: Value<C>): string {
  const characters: string[] = [];
  for (const piece of piecesOf(value)) {
    for (const character of piece)
      if (characters.push(character) > MOST_IN_MESSAGE) return `${characters.slice(0, -1).join("")}…`;
  }
  return characters.join("");
}
