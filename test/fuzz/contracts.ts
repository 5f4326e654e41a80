/** The generator's part for contracts: a view of a type, written with some. Most values pass them. */

import { freshBody } from "../../compiler/extensions/contracts/types.js";
import { newVariable, open } from "../../compiler/ir/types/binders.js";
import { BOOL, DYN, FLOAT, INT, STRING } from "../../compiler/ir/types/type.js";
import { reachable } from "../../compiler/support/graph.js";
import { exactly } from "./true-types.js";

/** Each is in a program only if its first word is. */
export const CONTRACT_DECLARATIONS = {
  "fine?": "(define (fine? x) (not (is? x Char)))",
  Unlike: `(define-data (Unlike [n : Int]) #:like (List Int) (Over #:like Nil)
  (Big #:like Cons [x : (Refine [x : Int] (> x 1))] (Refine [r : (Unlike x)] (match r [(Big 7 _) #f] [_ #t])))
  (Other #:like Cons [x : (Refine [x : Int] (not (= x n)))] (Unlike x)))`,
  Mixed: `(define-data Mixed #:like (List Dyn) (Stop #:like Nil) (Number #:like Cons Int Mixed)
  (Pair #:like Cons (Tuple Int Dyn) Mixed) (Thing #:like Cons (Refine [x : Dyn] (not (is? x Char))) Mixed))`,
  Handler: `(define-data (Handler [n : Int]) #:like (Option (Int -> Int)) (Idle #:like None)
  (Handle #:like Some ((Refine [a : Int] (not (= a n))) -> (Refine [b : Int] (not (= b n))))))`,
  Chain: `(define-data (Chain [n : Int]) #:like (List (Int -> Int)) (Unlinked #:like Nil)
  (Link #:like Cons ([a : (Refine [a : Int] (not (= a n)))] -> (Refine [b : Int] (not (= b (+ a 7))))) (Chain (+ n 1))))`,
  Holder: `(define-data (Holder [n : Int]) #:like (Option (Ref Int)) (Vacant #:like None)
  (Held #:like Some (Ref (Refine [x : Int] (not (= x n))))))`,
  Bounded: `(define (bounded? [low : Int] [t : (Tree Int)]) : Bool
  (match t [(Leaf) #t] [(Node l x r) (and (bounded? (- low 1) l) (not (= x low)) (or (= x 0) (bounded? x r)))]))
(define-data Bounded #:from bounded?)`,
};

const LIKES = {
  "(List Int)": "(Unlike N)",
  "(List Dyn)": "Mixed",
  "(Option (Int -> Int))": "(Handler N)",
  "(List (Int -> Int))": "(Chain N)",
  "(Option (Ref Int))": "(Holder N)",
  "(Tree Int)": "(Bounded N)",
};

const PREDICATES = new Map([
  [INT, ["(not (= x N))", "(> x -3)", "(< x 9223372036854775807)", "(or (< x N) (> x N))"]],
  [FLOAT, ["(not (fl= x -2.5))"]],
  [STRING, ["(< (string-length x) (+ 6 N))"]],
  [BOOL, ["(or x (not (= N 2)))"]],
  [DYN, ["(not (is? x Float))", "(or (not (is? x Int)) (not (= x N)))"]],
]);

function predicateFor(choices, type) {
  const own = type.data?.name === "List" ? ["(match x [(list _ _ _) #f] [_ #t])"] : (PREDICATES.get(type) ?? []);
  return choices.pick([...own, ...own, "(fine? x)", "(not (= N 1))"]);
}

/** @param numbers the names of Ints that a contract may mention */
export function withContracts(parent, type, numbers = []) {
  const choices = parent.child();
  const fill = (text) =>
    text.replace(/\bN\b/g, () =>
      numbers.length > 0 && choices.chance(75) ? choices.pick(numbers) : choices.pick(["7", "-3", "2"]),
    );
  const like = LIKES[exactly(type)];
  let text = like && choices.chance(60) ? fill(like) : inside(choices, type, numbers);
  const isPlain = !text.match(/^\(?(Unlike|Mixed|Handler|Chain|Holder|Bounded)/);
  for (let layers = 0; layers < 2 && choices.chance(PREDICATES.has(type) ? 40 : 15); layers++)
    text = `(Refine [x : ${text}] ${fill(isPlain ? predicateFor(choices, type) : "(fine? x)")})`;
  return text;
}

function inside(choices, type, numbers) {
  if (type.parts.length === 0 || reachable(type.parts, ({ parts }) => parts).has(type)) return exactly(type);
  if (type.count) {
    const names = freshBody(type).variables.map(() => `Q${choices.settings.binders++}`);
    const body = open(
      type,
      names.map((name) => newVariable({ name })),
    );
    return `(${type.kind} (${names.join(" ")}) ${withContracts(choices, body, numbers)})`;
  }
  const known = [...numbers];
  const parts = type.parts.map((part, i) => {
    const text = withContracts(choices, part, known);
    const canBeNamed = part === INT && (type.kind === "Tuple" || type.kind === "Function") && i < type.parts.length - 1;
    return canBeNamed && choices.chance(60) ? `[${known[known.push(`k${known.length}`) - 1]} : ${text}]` : text;
  });
  if (type.kind === "Function") parts.splice(-1, 0, "->");
  return `(${type.kind === "Function" ? "" : `${type.data?.name ?? type.kind} `}${parts.join(" ")})`;
}

/** A value that goes through a contract which mentions a variable, and may then leave that variable's scope. */
export function throughCapture(g, choices, truth, make) {
  const { name } = g.variable(INT, "c");
  return `(let ([${name} : Int ${make(INT)}]) ${g.cast(choices, make(), g.view(choices, truth, [name]))})`;
}
