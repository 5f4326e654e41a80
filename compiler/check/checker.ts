/** What a rule can ask of the checker. */
import type { Diagnostics } from "../report/diagnostic.js";
import type { Check } from "./context.js";
import type { Environment } from "./environment.js";
import type { Indices } from "./indices.js";

export interface Checker {
  readonly check: Check;
  readonly environment: Environment;
  readonly indices: Indices;
  readonly diagnostics: Diagnostics;
}
