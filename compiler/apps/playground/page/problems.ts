/** Errors and warnings: marked in the source, and listed below it. */
import { CompileError, type Diagnostic } from "../../../report/diagnostic.js";
import type { Place } from "../../../report/source.js";
import type { Context } from "./context.js";
import { button, byId, element } from "./dom.js";
import type { Editor } from "./editor.js";
import { excuse } from "./workers.js";

/** A line and column that selects its place in the source. */
export function placeButton(editor: Editor, place: Place): HTMLElement {
  return button("place", `${place.line}:${place.column}`, () => editor.select(place));
}

function itemFor(editor: Editor, diagnostic: Diagnostic): HTMLElement {
  const { severity, message, note, related } = diagnostic;
  const item = element(
    "li",
    "",
    placeButton(editor, diagnostic),
    " ",
    element("b", severity, `${severity}: `),
    message,
  );
  if (note) item.append(element("div", "note", `${note} `, related ? placeButton(editor, related) : ""));
  return item;
}

export async function checkProgram({ editor, workers }: Context): Promise<void> {
  const { text } = editor;
  let diagnostics: readonly Diagnostic[] = [];
  let otherwise = "No errors.";
  try {
    diagnostics = await workers.checker.ask("check", { text });
  } catch (error) {
    if (error instanceof CompileError) diagnostics = error.diagnostics;
    else otherwise = excuse(error);
  }
  if (text !== editor.text) return;
  editor.markProblems(diagnostics);
  const items = diagnostics.map((diagnostic) => itemFor(editor, diagnostic));
  byId("problems").replaceChildren(...(items.length > 0 ? items : [element("li", "note", otherwise)]));
}
