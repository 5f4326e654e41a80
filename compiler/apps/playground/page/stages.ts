/** The program at each stage of compilation. */
import type { Stage } from "../../../options.js";
import type { Context } from "./context.js";
import { byId, chosen, element } from "./dom.js";
import { type View, viewOf } from "./view.js";

/** Laying out more text than this would stall the page. */
const MOST_TEXT = 500_000;

function draw(text: string): Node[] {
  const shown = element("pre", "", text.slice(0, MOST_TEXT));
  if (text.length <= MOST_TEXT) return [shown];
  return [shown, element("p", "note", "The rest is not shown. onecast build --emit prints all of it.")];
}

export function stagesView({ editor, workers, optimize }: Context): View {
  const ask = (): Promise<string> => {
    const stage = chosen<Stage>("stage-choice");
    const lane = stage === "wat" ? workers.compiler : workers.checker;
    return lane.ask("stage", { text: editor.text, stage, optimize: optimize() });
  };
  const view = viewOf("stage", ask, draw);
  byId("stage-choice").addEventListener("change", view.refresh);
  return view;
}
