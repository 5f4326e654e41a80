import { digest, measure } from "../common.mjs";

/** Generators would not do, since several readers share each sequence. */
class Lazy {
  constructor(head, later) {
    this.head = head;
    this.later = later;
    this.known = null;
  }
  get tail() {
    if (this.later) {
      this.known = this.later();
      this.later = null;
    }
    return this.known;
  }
  map(change) {
    return new Lazy(change(this.head), () => this.tail.map(change));
  }
  filter(keep) {
    let items = this;
    while (!keep(items.head)) items = items.tail;
    return new Lazy(items.head, () => items.tail.filter(keep));
  }
  merge(other) {
    if (this.head < other.head) return new Lazy(this.head, () => this.tail.merge(other));
    if (other.head < this.head) return new Lazy(other.head, () => this.merge(other.tail));
    return new Lazy(this.head, () => this.tail.merge(other.tail));
  }
  runs(like) {
    let others = this.tail;
    let length = 1;
    for (; like(this.head, others.head); length++) others = others.tail;
    return new Lazy({ item: this.head, length }, () => others.runs(like));
  }
  take(n) {
    const taken = [];
    for (let items = this; taken.length < n; items = items.tail) taken.push(items.head);
    return taken;
  }
}

const counting = (from, by) => new Lazy(from, () => counting(from + by, by));
const gaps = (items) => new Lazy(items.tail.head - items.head, () => gaps(items.tail));

function isPrime(n, known) {
  for (let divisors = known; divisors.head * divisors.head <= n; divisors = divisors.tail) {
    if (n % divisors.head === 0) return false;
  }
  return true;
}

function primes() {
  const known = new Lazy(2, () => counting(3, 2).filter((n) => isPrime(n, known)));
  return known;
}

function smoothNumbers(factor) {
  const either = (a, b) => known.map((n) => a * n).merge(known.map((n) => b * n));
  const known = new Lazy(1, () => either(2, 3).merge(either(5, factor)));
  return known;
}

function gapRuns() {
  const runs = gaps(primes()).runs((a, b) => a === b);
  return runs.map(({ item, length }) => item * length).take(400);
}

function digitRuns(factor) {
  const texts = smoothNumbers(factor).map(String);
  const runs = texts.runs((a, b) => a[0] === b[0]);
  return runs.take(54).map(({ item, length }) => item.length + length);
}

measure((rounds) => {
  let sum = 0;
  for (let round = 0; round < rounds; round++) sum = [...gapRuns(), ...digitRuns(7 + (round % 13))].reduce(digest, sum);
  return sum;
});
