/**
 * Programs that use generic functions at several types, and pass long lists and shared trees to and fro between typed
 * and untyped code. Each function is typed or untyped at random, and a few of the untyped ones are not parametric.
 */
import { FromChoices } from "./choices.js";

const DECLARATIONS = `(define-data (Tree A) (Leaf A) (Fork (Tree A) (Tree A)))
(define-data Point (At Dyn Dyn))
(define-data Chain (End) (Link Dyn Chain))
(define shelf : (Ref Dyn) (box (ann #f Dyn)))`;

/** The first of an element's types is its own, and the rest are looser. `make` has the Int i, and `weigh` the element x. */
const ELEMENTS = [
  { types: ["Int"], make: "(* i 100000000000000)", weigh: "x" },
  { types: ["Float"], make: "(int->float i)", weigh: "(float->int x)" },
  { types: ["Bool"], make: "(< i 3)", weigh: "(if x 1 0)" },
  { types: ["String"], make: "(int->string i)", weigh: "(string-length x)" },
  {
    types: ["(Tuple Int Bool)", "(Tuple Dyn Bool)", "(Tuple Int Dyn)"],
    make: "(tuple i #t)",
    weigh: "(tuple-proj x 0)",
  },
  {
    types: ["(Int -> Int)", "(Dyn -> Int)", "(Int -> Dyn)"],
    make: "(lambda ([n : Int]) (+ n i))",
    weigh: "(x 2)",
  },
  { types: ["(Ref Int)", "(Ref Dyn)"], make: "(box i)", weigh: "(begin (box-set! x (+ 1 (unbox x))) (unbox x))" },
  { types: ["(List Int)", "(List Dyn)"], make: "(list i 1)", weigh: "(match x [(Cons n _) n] [_ 0])" },
  { types: ["Point"], make: "(At i 0.5)", weigh: "(match x [(At n _) n])" },
  { types: ["Point"], make: '(At "p" (list i))', weigh: "(match x [(At _ (Cons n _)) n])" },
  { types: ["Chain"], make: "(Link i (Link i (End)))", weigh: "(match x [(Link n _) n] [_ 0])" },
];

/** Each is [name, type variables, parameters, result, body]. */
const FUNCTIONS = [
  [
    "l-map",
    "A B",
    { f: "(A -> B)", c: "(List A)" },
    "(List B)",
    "(match c [(Nil) (Nil)] [(Cons x r) (Cons (f x) (l-map f r))])",
  ],
  [
    "l-fold",
    "A B",
    { f: "(A B -> B)", z: "B", c: "(List A)" },
    "B",
    "(match c [(Nil) z] [(Cons x r) (l-fold f (f x z) r)])",
  ],
  ["l-pick", "A", { c: "(List A)" }, "A", '(match c [(Cons x (Nil)) x] [(Cons _ (Cons x _)) x] [_ (error "empty")])'],
  ["l-add", "A", { x: "A", c: "(List A)" }, "(List A)", "(Cons x c)"],
  ["l-grow", "A", { c: "(List A)" }, "(List A)", "(l-add (l-pick c) c)"],
  ["l-turn", "A", { c: "(List A)" }, "(List A)", "(match c [(Cons x (Cons y r)) (l-add y (l-add x r))] [_ c])"],
  [
    "t-map",
    "A B",
    { f: "(A -> B)", c: "(Tree A)" },
    "(Tree B)",
    "(match c [(Leaf x) (Leaf (f x))] [(Fork l r) (Fork (t-map f l) (t-map f r))])",
  ],
  [
    "t-fold",
    "A B",
    { f: "(A B -> B)", z: "B", c: "(Tree A)" },
    "B",
    "(match c [(Leaf x) (f x z)] [(Fork l r) (t-fold f (t-fold f z l) r)])",
  ],
  ["t-pick", "A", { c: "(Tree A)" }, "A", "(match c [(Leaf x) x] [(Fork _ r) (t-pick r)])"],
  ["t-grow", "A", { c: "(Tree A)" }, "(Tree A)", "(Fork (Leaf (t-pick c)) c)"],
  ["t-turn", "A", { c: "(Tree A)" }, "(Tree A)", "(match c [(Fork l r) (Fork r (t-turn l))] [_ c])"],
];

/** Bodies for an untyped function that gives back its argument, or seems to. A generic function calls it. */
const ERRANDS = [
  [12, "c"],
  [3, "(let ([b (box c)]) (unbox b))"],
  [3, "(begin (display c) c)"],
  [3, "(begin (display (match c [(Cons x _) (is? x Int)] [_ #t])) c)"],
  [3, "(begin (box-set! shelf c) c)"],
  [2, "(let ([old (unbox shelf)]) (box-set! shelf c) (if (is? old Bool) c old))"],
  [1, "(match c [(Cons _ r) (Cons 0 r)] [_ c])"],
  [1, "(begin (+ 1 c) c)"],
];

const CONTAINERS = [
  { name: "List", prefix: "l", seed: (size) => `(range 0 ${1 + 4 * size})` },
  {
    name: "Tree",
    prefix: "t",
    seed: (size) => `(repeat (i 0 ${1 + (size >> 1)}) [t : (Tree Int) (Fork (Leaf 1) (Leaf 2))] (Fork t t))`,
  },
];

function definition(choices, [name, variables, params, result, body]) {
  if (choices.chance(60)) return `(define (${name} ${Object.keys(params).join(" ")}) ${body})`;
  const typed = Object.entries(params).map(([param, type]) => `[${param} : ${type}]`);
  return `(define #:forall (${variables}) (${name} ${typed.join(" ")}) : ${result} ${body})`;
}

function errand(choices, { name, prefix }) {
  const body = choices.weighted(ERRANDS.map(([weight, text]) => [weight, () => text]));
  return `(define (${prefix}-errand c) ${body})
(define #:forall (A) (${prefix}-send [c : (${name} A)]) : (${name} A) (${prefix}-errand c))`;
}

function typeFor(choices, { container, element }) {
  const inside = choices.pick([...element.types, element.types[0], "Dyn"]);
  return choices.chance(20) ? "Dyn" : `(${container.name} ${inside})`;
}

/** An expression whose value has the same elements as that of `subject`, or more of the same. */
function journey(choices, subject, value) {
  const { container, element } = value;
  const { prefix } = container;
  const own = `(${container.name} ${element.types[0]})`;
  const cast = (inner) => `(ann ${inner} ${typeFor(choices, value)})`;
  const step = (inner) =>
    choices.weighted([
      [4, () => cast(inner)],
      [2, () => `(${prefix}-grow ${inner})`],
      [2, () => `(${prefix}-turn ${inner})`],
      [3, () => `(${prefix}-send (ann ${inner} ${own}))`],
      [1, () => `(${prefix}-map (lambda (x) x) ${inner})`],
      [2, () => `(repeat (round 0 3) [c : ${typeFor(choices, value)} ${inner}] (${prefix}-grow ${cast("c")}))`],
    ]);
  let text = subject;
  for (let count = 1 + choices.below(3); count > 0; count--) text = step(text);
  return text;
}

function newValue(choices, name) {
  const value = { name, container: choices.pick(CONTAINERS), element: choices.pick(ELEMENTS) };
  const { container, element } = value;
  const maker = `(lambda ([i : Int]) : ${element.types[0]} ${element.make})`;
  const made = `(${container.prefix}-map ${maker} ${container.seed(choices.below(8))})`;
  return { ...value, text: `(define ${name} : ${typeFor(choices, value)} ${made})` };
}

function use(choices, value) {
  const { name, container, element } = value;
  const subject = journey(choices, name, value);
  const weigher = `(lambda (${choices.chance(50) ? "x" : `[x : ${element.types[0]}]`} sum) (+ sum ${element.weigh}))`;
  const other = choices.pick(choices.pick(ELEMENTS).types);
  return choices.weighted([
    [8, () => `(${container.prefix}-fold ${weigher} 0 ${subject})`],
    [3, () => subject],
    [3, () => `(repeat (again 0 3) [sum 0] (${weigher} (${container.prefix}-pick ${subject}) sum))`],
    [1, () => `(ann (ann ${subject} Dyn) (${container.name} ${other}))`],
    [1, () => `((ann (${container.prefix}-pick ${subject}) Dyn) #t)`],
  ]);
}

function program(choices) {
  const functions = FUNCTIONS.map((each) => definition(choices.child(), each));
  const errands = CONTAINERS.map((container) => errand(choices.child(), container));
  const values = choices.many(1, 3, (child, i) => newValue(child, `v${i}`));
  const uses = choices.many(2, 5, (child) => use(child, child.pick(values)));
  return [DECLARATIONS, ...functions, ...errands, ...values.map(({ text }) => text), ...uses].join("\n");
}

export const crossingPrograms = new FromChoices(
  (choices) => {
    const text = program(choices);
    return { text, looser: text, isStrict: false };
  },
  ({ text }) => text.length,
);
