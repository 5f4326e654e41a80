/** The table of inserted casts. */
import { quote } from "../../../report/quote.js";
import type { CastRow } from "../protocol.js";
import type { Context } from "./context.js";
import { element, showCount } from "./dom.js";
import { placeButton } from "./problems.js";
import { type View, viewOf } from "./view.js";

const MOST_ROWS = 1000;
const HEADINGS = ["At", "Cast in λB", "Coercion in λS", "May blame"];

function suspects({ positive, negative }: CastRow["safe"]): string {
  if (positive) return negative ? "neither" : "context";
  return negative ? "expression" : "either";
}

export function castsView({ editor, workers }: Context): View {
  const row = (cast: CastRow): HTMLElement =>
    element(
      "tr",
      "",
      element("td", "", placeButton(editor, cast)),
      element("td", "code", `${cast.from} ⇒ ${cast.to}`, cast.label === undefined ? "" : ` ${quote(cast.label)}`),
      element("td", "code", cast.coercion ?? "none: checked in place"),
      element("td", "", suspects(cast.safe)),
    );
  const draw = (casts: readonly CastRow[]): Node[] => {
    if (casts.length === 0) return [element("p", "note", "This program needs no casts.")];
    const headings = HEADINGS.map((heading) => element("th", "", heading));
    const head = element("thead", "", element("tr", "", ...headings));
    const table = element("table", "", head, element("tbody", "", ...casts.slice(0, MOST_ROWS).map(row)));
    const rest = casts.length - MOST_ROWS;
    return rest > 0 ? [table, element("p", "note", `And ${showCount(rest)} more.`)] : [table];
  };
  return viewOf("casts", () => workers.checker.ask("casts", { text: editor.text }), draw);
}
