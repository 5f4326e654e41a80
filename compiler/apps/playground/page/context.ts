/** What the parts of the page share. */
import type { Draft } from "../draft.js";
import type { Editor } from "./editor.js";
import type { Workers } from "./workers.js";

export interface Context {
  readonly editor: Editor;
  readonly workers: Workers;
  draft(): Draft;
  /** Whether -O2 is chosen. */
  optimize(): boolean;
}
