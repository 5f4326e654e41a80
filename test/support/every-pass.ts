/** Checks the tree that each pass of the back end gives, and names the pass that has broken one. */
import { checkCore } from "../../compiler/back/core/check.js";
import { assertClosedWellTyped } from "./closed-typing.js";

function namingThePass(check) {
  let checked = null;
  return (pass, tree) => {
    // A pass that has nothing to do may give back the tree that it took.
    if (tree === checked) return;
    try {
      check(tree);
    } catch (cause) {
      throw new Error(`after ${pass}: ${cause.message}`, { cause });
    }
    checked = tree;
  };
}

/** An inspector for one compilation. */
export function checkEveryPass() {
  return { core: namingThePass(checkCore), closed: namingThePass(assertClosedWellTyped) };
}
