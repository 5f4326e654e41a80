import { digest, makeRandom, measure } from "../common.mjs";

const random = makeRandom(3);
const SYLLABLES = "ka lo mi ne su ta ri vo".split(" ");
const spell = (n) => (n < 8 ? SYLLABLES[n] : SYLLABLES[n % 8] + spell(Math.floor(n / 8)));
const randomWord = () => spell(random(1 + random(1 + random(900))));
const randomDocument = () => Array.from({ length: 30 + random(40) }, randomWord).join(" ");

function tally(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

function buildIndex(documents) {
  const index = new Map();
  for (const [document, text] of documents.entries()) {
    for (const [word, weight] of tally(text.split(" "))) {
      if (!index.has(word)) index.set(word, []);
      index.get(word).push({ document, weight });
    }
  }
  return index;
}

function merge(a, b, { left, both, right }) {
  const hits = [];
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) {
    const x = a[i];
    const y = b[j];
    if (left && x.document < y.document) hits.push(x);
    if (right && x.document > y.document) hits.push(y);
    if (both && x.document === y.document) hits.push({ document: x.document, weight: x.weight + y.weight });
    if (x.document <= y.document) i++;
    if (x.document >= y.document) j++;
  }
  return hits.concat(left ? a.slice(i) : [], right ? b.slice(j) : []);
}

const OPERATORS = [
  { left: false, both: true, right: false },
  { left: true, both: true, right: true },
  { left: true, both: false, right: false },
];

function matches(index, query) {
  if (typeof query === "string") return index.get(query) ?? [];
  return merge(matches(index, query.first), matches(index, query.second), query.operator);
}

function bestDocuments(index, query, n) {
  const ranked = matches(index, query).toSorted((a, b) => b.weight - a.weight || b.document - a.document);
  return ranked.slice(0, n).map((hit) => hit.document);
}

function randomQuery(shape) {
  if (shape % 4 === 0) return randomWord();
  return { operator: OPERATORS[(shape % 4) - 1], first: randomQuery(Math.floor(shape / 4)), second: randomWord() };
}

function searchCollection() {
  const index = buildIndex(Array.from({ length: 150 }, randomDocument));
  const found = Array.from({ length: 600 }, (_, shape) => bestDocuments(index, randomQuery(shape), 5)).flat();
  const counts = [...tally(found)].sort(([a], [b]) => a - b);
  return counts.flat().reduce(digest, index.size);
}

measure((collections) => Array.from({ length: collections }, searchCollection).reduce(digest, 0));
