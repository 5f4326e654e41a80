/** One reduction at a time, forwards or back, in any of the four calculi. */
import type { CalculusName } from "../../../options.js";
import { MOST_STEPS, type Step } from "../protocol.js";
import type { Context } from "./context.js";
import { byId, chosen, element, showCount } from "./dom.js";
import { type View, viewOf } from "./view.js";

const CHARACTER_PIXELS = 8.5;

function section(heading: string, className: string, text: string | undefined): Node[] {
  return text ? [element("h2", "", heading), element("pre", `box ${className}`, text)] : [];
}

function draw({ index, rule, before, term, pendingCasts, output, isLast }: Step): Node[] {
  const facts = [`Step ${showCount(index)}`, `pending casts: ${showCount(pendingCasts)}`];
  if (isLast) facts.push("the end");
  else if (index === MOST_STEPS) facts.push("the stepper goes no further");
  return [
    element("p", "facts", facts.join(" · ")),
    ...section("From", "before", before),
    ...section(rule ? `By ${rule}, to` : "Start", "term", term),
    ...section("Output so far", "printed", output),
  ];
}

export function stepperView({ workers, draft }: Context): View {
  let index = 0;
  let subject = "";
  const ask = (): Promise<Step> => {
    const run = { ...draft(), calculus: chosen<CalculusName>("calculus-choice") };
    if (subject !== JSON.stringify(run)) index = 0;
    subject = JSON.stringify(run);
    const width = Math.floor(byId("step").clientWidth / CHARACTER_PIXELS);
    return workers.checker.ask("step", { ...run, index, width });
  };
  const view = viewOf("step", ask, (step) => {
    index = step.index;
    return draw(step);
  });
  const moves = { "to-start": -MOST_STEPS, back: -1, forward: 1, "forward-ten": 10, "to-end": MOST_STEPS };
  for (const [id, distance] of Object.entries(moves)) {
    byId(id).addEventListener("click", () => {
      index = Math.max(0, Math.min(MOST_STEPS, index + distance));
      view.refresh();
    });
  }
  byId("calculus-choice").addEventListener("change", view.refresh);
  return view;
}
