/** What a rule can ask of the checker. */

import type { Indices } from "../../extensions/contracts/check/indices.js";
import type { Diagnostics } from "../../report/diagnostic.js";
import type { Check } from "./context.js";
import type { Environment } from "./environment.js";

export interface Checker {
  readonly check: Check;
  readonly environment: Environment;
  readonly indices: Indices;
  readonly diagnostics: Diagnostics;
}
