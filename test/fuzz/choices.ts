/**
 * Generation by choices, with shrinking for free. A generator asks for numbers, and for a child to make each part
 * with. The answers form a tree. Any tree is a valid script, with 0 for every missing answer, so cutting the tree
 * down gives a simpler value that still keeps the generator's invariants.
 */
import fc from "fast-check";

const EMPTY = { numbers: [], children: [] };

class Choices {
  /** What was asked and answered. */
  script = { numbers: [], children: [] };

  /** What holds for a whole program. A child has its parent's. */
  settings = {};

  /** Answers come from `random` if it is given, and otherwise from `replayed`. */
  constructor(random, replayed = EMPTY) {
    this.random = random;
    this.replayed = replayed;
  }

  /** A number below `count`. 0 should be the simplest choice. */
  below(count) {
    const { numbers } = this.script;
    numbers.push(
      this.random ? this.random.nextInt(0, count - 1) : (this.replayed.numbers[numbers.length] ?? 0) % count,
    );
    return numbers.at(-1);
  }

  /** True this many times in a hundred; false is the simpler. */
  chance(percent) {
    return this.below(100) >= 100 - percent;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** Runs one of the [weight, action] options. */
  weighted(options) {
    let roll = this.below(options.reduce((sum, [weight]) => sum + weight, 0));
    for (const [weight, action] of options) {
      roll -= weight;
      if (roll < 0) return action();
    }
  }

  child() {
    const child = new Choices(this.random, this.replayed.children[this.script.children.length]);
    child.settings = this.settings;
    this.script.children.push(child.script);
    return child;
  }

  /** From `least` to `most` things, each made by a child of a child, so that one can be dropped alone. */
  many(least, most, make) {
    const list = this.child();
    const count = least + list.below(most - least + 1);
    return Array.from({ length: count }, (_, i) => make(list.child(), i));
  }
}

function isTrivial({ numbers, children }) {
  return numbers.every((n) => n === 0) && children.every(isTrivial);
}

function* smaller(script) {
  if (isTrivial(script)) return;
  const { numbers, children } = script;
  yield EMPTY;
  if (numbers.length === 1 && numbers[0] > 0) {
    for (let i = children.length - 1; i >= 0; i--)
      yield { numbers: [numbers[0] - 1], children: children.toSpliced(i, 1) };
  }
  yield* children.filter((child) => !isTrivial(child));
  for (const [i, child] of children.entries()) {
    for (const simpler of smaller(child)) yield { numbers, children: children.with(i, simpler) };
  }
  for (const [i, n] of numbers.entries()) if (n > 0) yield { numbers: numbers.with(i, 0), children };
}

/** A fast-check arbitrary for `make(choices)`. `sizeOf` must fall for a shrink to count, so that shrinking ends. */
export class FromChoices extends fc.Arbitrary {
  constructor(make, sizeOf) {
    super();
    this.make = make;
    this.sizeOf = sizeOf;
  }

  valueOf(choices) {
    return new fc.Value(this.make(choices), choices.script);
  }

  generate(random) {
    return this.valueOf(new Choices(random));
  }

  canShrinkWithoutContext() {
    return false;
  }

  shrink(value, script) {
    const candidates = new fc.Stream(smaller(script)).map((simpler) => this.valueOf(new Choices(undefined, simpler)));
    return candidates.filter((candidate) => this.sizeOf(candidate.value) < this.sizeOf(value));
  }
}
