/** Values as text, as runtime-as/print.ts writes them. */
import { ANY_IDENTITY, type Canonical, coercionsOnFields } from "../calculi/canonical.js";
import { compose } from "../calculi/compose.js";
import { isEager, isStructure } from "../calculi/structure.js";
import { showLiteral } from "../syntax/literal.js";
import { CONS, LIST, printedName } from "../types/datatype.js";
import { CHAR, isBox, isMonotonic } from "../types/type.js";
import type { Rules } from "./rules.js";
import type { CastValue, Location, Value } from "./value.js";

/** A value in a message is cut short after this many characters. */
const MOST_IN_MESSAGE = 80;

export const SEALED = "#<sealed>";
const FUNCTION = "#<function>";

/** A value, and the coercion that a read would put on it. That is never applied: it only says what is sealed. */
interface Viewed<C> {
  readonly kind: "viewed";
  readonly value: Value<C>;
  readonly view: Canonical;
}

function viewed<C>(value: Value<C>, view = ANY_IDENTITY): Viewed<C> {
  return { kind: "viewed", value, view };
}

/** The value under all its casts, with the coercion on its parts, or the text for one that cannot be looked into. */
function bare<C>(
  seen: Viewed<C>,
  { canonical }: Rules<C>,
): string | { value: Exclude<Value<C>, CastValue<C>>; view: Canonical } {
  let { value, view } = seen;
  if (view.kind === "instantiate") return FUNCTION;
  for (; value.kind === "cast"; value = value.subject) view = canonical ? compose(canonical(value.cast), view) : view;
  for (; !isStructure(view) && view.kind !== "id"; view = view.parts[Number(view.kind === "test")] ?? ANY_IDENTITY) {
    if (view.kind === "convert") return { value, view: ANY_IDENTITY };
    if (view.kind === "generalise" || view.kind === "instantiate") return FUNCTION;
    if ("ground" in view && view.ground.variable) return SEALED;
  }
  return { value, view };
}

function fieldsOf<C>({ fields, ctor }: Value<C> & { kind: "record" }, view: Canonical): Viewed<C>[] {
  return fields.map((field, i) => viewed(field, isEager(view) ? coercionsOnFields(view, ctor)[i] : undefined));
}

function elementsOf<C>(list: Value<C>, view: Canonical): Viewed<C>[] {
  const elements: Viewed<C>[] = [];
  for (let rest = list; rest.kind === "record" && rest.ctor === CONS; rest = rest.fields[1])
    elements.push(fieldsOf(rest, view)[0]);
  return elements;
}

/** @param isMessage shows what a box or a vector really holds, whatever a read of it would seal or unseal */
function* piecesOf<C>(root: Value<C>, rules: Rules<C>, isMessage: boolean): Generator<string> {
  const open = new Set<Location<C>["own"]>();
  const pending: (Viewed<C> | string | { readonly kind: "close"; readonly location: Location<C> })[] = [viewed(root)];
  const enclose = (start: string, gap: string, parts: readonly Viewed<C>[], end: string): void => {
    pending.push(end);
    for (let i = parts.length - 1; i >= 0; i--) pending.push(parts[i], i > 0 ? " " : gap);
    pending.push(start);
  };
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next !== "string" && next.kind === "close") {
      open.delete(next.location.own);
      continue;
    }
    const shown = typeof next === "string" ? next : bare(next, rules);
    if (typeof shown === "string") {
      yield shown;
      continue;
    }
    const { value, view } = shown;
    if (value.kind === "constant") yield showLiteral(value);
    else if (value.kind === "closure" || value.kind === "continuation") yield FUNCTION;
    else if (value.kind === "package") yield "#<package>";
    else if (value.kind === "record" && value.ctor?.data.isOpaque) yield printedName(value.ctor);
    else if (value.kind === "record" && value.type.data === LIST) enclose("(list", " ", elementsOf(value, view), ")");
    else if (value.kind === "record") enclose(`(${value.ctor?.name ?? "tuple"}`, " ", fieldsOf(value, view), ")");
    else if (open.has(value.own)) yield "...";
    else {
      open.add(value.own);
      pending.push({ kind: "close", location: value });
      const cells = value.cells.map((cell) =>
        viewed(cell, isMessage || isMonotonic(value.type) ? undefined : view.parts[1]),
      );
      enclose(isBox(value.type) ? "#&" : "#(", "", cells, isBox(value.type) ? "" : ")");
    }
  }
}

/** @param displayed leaves a string or a character bare */
export function textOfValue<C>(root: Value<C>, rules: Rules<C>, displayed: boolean): Iterable<string> {
  const shown = bare(viewed(root), rules);
  const literal = displayed && typeof shown !== "string" && shown.value.kind === "constant" && shown.value;
  if (literal && literal.type === CHAR) return [String.fromCodePoint(literal.value as number)];
  return literal && typeof literal.value === "string" ? [literal.value] : piecesOf(root, rules, false);
}

export function showBriefly<C>(value: Value<C>, rules: Rules<C>): string {
  const characters: string[] = [];
  for (const piece of piecesOf(value, rules, true)) {
    for (const character of piece)
      if (characters.push(character) > MOST_IN_MESSAGE) return `${characters.slice(0, -1).join("")}…`;
  }
  return characters.join("");
}
