/** What the user has written: a program, and its standard input. */
export interface Draft {
  readonly text: string;
  readonly input: string;
}

export interface Example extends Draft {
  readonly name: string;
}
