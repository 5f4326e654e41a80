/** Sees the tree that a pass has given, with the name of the pass. */
export type Inspect<Tree> = (pass: string, tree: Tree) => void;

/** One kind of tree on its way through passes. Each result is shown to `inspect`, if that is given. */
export class Pipeline<Tree> {
  private constructor(
    private current: Tree,
    private readonly inspect: Inspect<Tree> | undefined,
  ) {}

  /** Starts with the pass that makes this kind of tree. */
  static from<Tree, Args extends unknown[]>(
    inspect: Inspect<Tree> | undefined,
    pass: (...args: Args) => Tree,
    ...args: Args
  ): Pipeline<Tree> {
    const tree = pass(...args);
    inspect?.(pass.name, tree);
    return new Pipeline(tree, inspect);
  }

  get tree(): Tree {
    return this.current;
  }

  /** Runs a pass that takes more than the tree. */
  runWith<Args extends unknown[]>(pass: (tree: Tree, ...args: Args) => Tree, ...args: Args): void {
    this.current = pass(this.current, ...args);
    this.inspect?.(pass.name, this.current);
  }

  /** Runs a pass that gives back the same tree if it has nothing to do. If it had, the others follow. */
  runIfUseful(pass: (tree: Tree) => Tree, ...others: ((tree: Tree) => Tree)[]): void {
    const before = this.current;
    this.run(pass);
    if (this.current !== before) this.run(...others);
  }

  run(...passes: ((tree: Tree) => Tree)[]): void {
    for (const pass of passes) this.runWith(pass);
  }
}
