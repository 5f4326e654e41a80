/** A node of the coercion table without its parts. runtime-as/layout.ts says what the fields mean for each form. */
export interface NodeHead {
  readonly form: number;
  readonly ground: number;
  readonly label: number;
  readonly detail: number;
}
