class Tree {
  constructor(
    readonly height: i64,
    readonly left: Tree | null,
    readonly right: Tree | null,
  ) {}
}

function makeTree(height: i64): Tree {
  return height === 0 ? new Tree(0, null, null) : new Tree(height, makeTree(height - 1), makeTree(height - 1));
}

function count(tree: Tree): i64 {
  return tree.height === 0 ? 1 : 1 + count(tree.left as Tree) + count(tree.right as Tree);
}

function churn(height: i32, trees: i32): i64 {
  let total: i64 = 0;
  for (let i = 0; i < trees; i++) total += count(makeTree(height));
  return total;
}

export function main(n: i32): i64 {
  const lasting = makeTree(n);
  let total: i64 = 0;
  for (let height = 4; height <= n; height += 2) total += churn(height, 1 << (n - height + 4));
  return total + count(lasting);
}
