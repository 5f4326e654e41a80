import type { Type } from "../types/type.js";
import type { Label } from "./label.js";

/** An export or an extern. */
export interface Port {
  readonly name: string;
  readonly type: Type;
  readonly label: Label;
}
