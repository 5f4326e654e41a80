/** Sees the tree that a pass has given, with the name of the pass. */
export type Inspect<Tree> = (pass: string, tree: Tree) => void;

type RunPass<Tree> = <Args extends unknown[]>(pass: (...args: Args) => Tree, ...args: Args) => Tree;

/** A way to run passes that give one kind of tree, which shows each result to `inspect` if that is given. */
export function inspectedBy<Tree>(inspect: Inspect<Tree> | undefined): RunPass<Tree> {
  return (pass, ...args) => {
    const tree = pass(...args);
    inspect?.(pass.name, tree);
    return tree;
  };
}
