/** The built-in JSON is left alone, since the combinators are the work. */
import { digest, makeRandom, measure } from "../common.mjs";

const literal = (word) => (text, at) => (text.startsWith(word, at) ? { value: word, end: at + word.length } : null);

const span = (wanted) => (text, at) => {
  let end = at;
  while (end < text.length && wanted(text[end])) end++;
  return end === at ? null : { value: text.slice(at, end), end };
};

const convert = (change, parser) => (text, at) => {
  const found = parser(text, at);
  return found && { value: change(found.value), end: found.end };
};

const pair = (left, right) => (text, at) => {
  const a = left(text, at);
  const b = a && right(text, a.end);
  return b && { value: [a.value, b.value], end: b.end };
};

const between = (open, parser, close) =>
  convert((parts) => parts[1][0], pair(literal(open), pair(parser, literal(close))));
const either = (one, other) => (text, at) => one(text, at) ?? other(text, at);

function separated(item, separator) {
  const laterItem = between(separator, item, "");
  return (text, at) => {
    const items = [];
    let end = at;
    for (let found = item(text, at); found; found = laterItem(text, end)) {
      items.push(found.value);
      end = found.end;
    }
    return { value: items, end };
  };
}

const isDigit = (c) => c >= "0" && c <= "9";
const isUnquoted = (c) => c !== '"';
const keyword = (word, meaning) => convert(() => meaning, literal(word));
const quoted = between('"', span(isUnquoted), '"');
const nested = (text, at) => value(text, at);
const value = [
  convert(Number, span(isDigit)),
  quoted,
  between("[", separated(nested, ","), "]"),
  convert(Object.fromEntries, between("{", separated(pair(quoted, between(":", nested, "")), ","), "}")),
  keyword("true", true),
  keyword("false", false),
  keyword("null", null),
].reduceRight((others, one) => either(one, others));

function write(x) {
  if (typeof x === "string") return `"${x}"`;
  if (x === null || typeof x !== "object") return String(x);
  if (Array.isArray(x)) return `[${x.map(write).join(",")}]`;
  const members = Object.entries(x).map(([key, member]) => `"${key}":${write(member)}`);
  return `{${members.join(",")}}`;
}

const random = makeRandom(41);
const KEYS = ["id", "name", "tags", "owner", "parts", "notes"];
const randomObject = (depth) =>
  Object.fromEntries(KEYS.slice(0, 2 + random(5)).map((key) => [key, randomValue(depth)]));

function randomValue(depth) {
  const kind = random(depth === 0 ? 5 : 9);
  if (kind < 2) return random(100000);
  if (kind === 2) return `item ${random(1000)}`;
  if (kind === 3) return random(2) === 0;
  if (kind === 4) return null;
  return kind < 7 ? Array.from({ length: random(7) }, () => randomValue(depth - 1)) : randomObject(depth - 1);
}

function weigh(sum, x) {
  if (typeof x === "number") return digest(sum, x);
  if (typeof x === "string") return digest(sum, x.length);
  if (typeof x === "boolean") return digest(sum, x ? 1 : 2);
  if (x === null) return sum;
  if (Array.isArray(x)) return x.reduce(weigh, sum);
  return Object.entries(x).reduce((total, [key, member]) => weigh(digest(total, key.length), member), sum);
}

measure((documents) => {
  let sum = 0;
  for (let i = 0; i < documents; i++) {
    const text = write(randomObject(4));
    sum = weigh(digest(sum, text.length), value(text, 0).value);
  }
  return sum;
});
