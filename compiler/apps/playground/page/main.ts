/** The page: joins the controls to the editor, the workers and the panels. */
import type { Draft, Example } from "../draft.js";
import { castsView } from "./casts.js";
import type { Context } from "./context.js";
import { byId, showStatus } from "./dom.js";
import { Editor } from "./editor.js";
import { fromFragment, toFragment } from "./link.js";
import { plotView } from "./plot.js";
import { checkProgram } from "./problems.js";
import { Runner } from "./run.js";
import { stagesView } from "./stages.js";
import { stepperView } from "./stepper.js";
import { Tabs } from "./tabs.js";
import type { View } from "./view.js";
import { Workers } from "./workers.js";

/** Filled in from examples/ as the page is bundled. */
declare const EXAMPLES: readonly Example[];

/** The pause in typing after which the program is checked. */
const PAUSE_MILLISECONDS = 300;

const inputBox = byId<HTMLTextAreaElement>("input");
const exampleChoice = byId<HTMLSelectElement>("example");
const levelChoice = byId<HTMLSelectElement>("level");

const editor = new Editor(byId("editor"), edited);
const workers = new Workers((isBusy) => {
  // A disabled button would drop the keyboard's focus just as it is pressed.
  byId("stop").setAttribute("aria-disabled", String(!isBusy));
  byId("busy").hidden = !isBusy;
});
const context: Context = {
  editor,
  workers,
  draft: () => ({ text: editor.text, input: inputBox.value }),
  optimize: () => levelChoice.value === "2",
};
const runner = new Runner(context);
const views: Readonly<Record<string, View | undefined>> = {
  "casts-panel": castsView(context),
  "stages-panel": stagesView(context),
  "stepper-panel": stepperView(context),
  "plot-panel": plotView(context),
};
const tabs = new Tabs(byId("tabs"), refreshView);

let pause: number | undefined;

function refreshView(): void {
  views[tabs.current]?.refresh();
}

function refresh(): void {
  window.clearTimeout(pause);
  exampleChoice.value = EXAMPLES.find(({ text }) => text === editor.text)?.name ?? "";
  checkProgram(context);
  refreshView();
}

/** The address follows the draft, so that reloading loses nothing. */
async function updateAddress(): Promise<void> {
  history.replaceState(null, "", await toFragment(context.draft()));
}

function edited(): void {
  window.clearTimeout(pause);
  pause = window.setTimeout(() => {
    refresh();
    updateAddress();
  }, PAUSE_MILLISECONDS);
}

function open({ text, input }: Draft): void {
  runner.reset();
  inputBox.value = input;
  editor.replace(text);
  refresh();
}

/** A link's program is opened but not run: that is for its reader to choose. */
async function openAddress(): Promise<void> {
  const linked = await fromFragment(location.hash);
  if (linked || editor.text === "") open(linked ?? EXAMPLES[0]);
  if (location.hash && !linked) showStatus("This link is damaged, so its program could not be opened.");
}

function run(): void {
  tabs.show("run-panel");
  runner.run();
}

async function copyLink(): Promise<void> {
  await updateAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    showStatus("Copied a link to this program.");
  } catch {
    showStatus("The address bar has a link to this program.");
  }
}

exampleChoice.append(...EXAMPLES.map(({ name }) => new Option(name)));
exampleChoice.addEventListener("change", () => {
  open(EXAMPLES.find(({ name }) => name === exampleChoice.value) ?? context.draft());
  updateAddress();
});
levelChoice.addEventListener("change", refreshView);
inputBox.addEventListener("input", edited);
byId("run").addEventListener("click", run);
byId("stop").addEventListener("click", () => workers.stop());
byId("share").addEventListener("click", copyLink);
byId("download").addEventListener("click", () => runner.download());
addEventListener("hashchange", openAddress);
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
});
openAddress();
