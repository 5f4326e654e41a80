import { digest, makeRandom, measure } from "../common.mjs";

class Label {
  constructor(text, from = 0, to = text.length) {
    this.text = text;
    this.from = from;
    this.length = to - from;
  }
  at(i) {
    return this.text[this.from + i];
  }
  slice(from, to = this.length) {
    return new Label(this.text, this.from + from, this.from + to);
  }
  commonLength(other) {
    let i = 0;
    while (i < this.length && i < other.length && this.at(i) === other.at(i)) i++;
    return i;
  }
}

const childFor = (node, label) => node.children.find((child) => child.label.at(0) === label.at(0));

function insert(node, suffix) {
  const child = childFor(node, suffix);
  if (!child) {
    node.children.push({ label: suffix, children: [] });
    return;
  }
  const shared = child.label.commonLength(suffix);
  if (shared < child.label.length) {
    child.children = [{ label: child.label.slice(shared), children: child.children }];
    child.label = child.label.slice(0, shared);
  }
  insert(child, suffix.slice(shared));
}

function suffixTree(text) {
  const all = new Label(`${text}$`);
  const root = { label: new Label(""), children: [] };
  for (let i = 0; i < all.length; i++) insert(root, all.slice(i));
  return root;
}

function locate(node, pattern) {
  const child = childFor(node, pattern);
  if (!child) return undefined;
  const shared = child.label.commonLength(pattern);
  if (shared === pattern.length) return child;
  return shared === child.label.length ? locate(child, pattern.slice(shared)) : undefined;
}

function foldTree(combine, node) {
  const below = node.children.map((child) => foldTree(combine, child));
  return combine(node.label, below);
}

const random = makeRandom(5);
const gene = (length) => Array.from({ length }, () => "aaccgt"[random(6)]).join("");
const add = (a, b) => a + b;
const substrings = (label, below) => below.reduce(add, label.length);
const leaves = (_label, below) => (below.length === 0 ? 1 : below.reduce(add));
const pathLength = (path) => path.reduce((n, label) => n + label.length, 0);
const longer = (a, b) => (pathLength(a) > pathLength(b) ? a : b);
const longestRepeat = (label, below) => (below.length === 0 ? [] : [label, ...below.reduce(longer)]);

function study(text) {
  const tree = suffixTree(text);
  let sum = digest(foldTree(substrings, tree), pathLength(foldTree(longestRepeat, tree)));
  for (let i = 0; i < 200; i++) {
    const node = locate(tree, new Label(gene(3 + (i % 6))));
    sum = digest(sum, node ? foldTree(leaves, node) : 0);
  }
  return sum;
}

measure((genes) => Array.from({ length: genes }, () => study(gene(1500))).reduce(digest, 0));
