/** A polymorphic value prints as its instance at Dyn. Where one is inside another value, the runtime has to call it. */

import {
  type ClosedBody,
  type ClosedProgram,
  type Code,
  closureTypeOf,
  statementsIn,
} from "../../back/lower/closed.js";
import { DYN, isMonotonic, type Type } from "../../ir/types/type.js";
import { typesHeld } from "../../ir/types/within.js";
import { isPackage, takesKeys } from "./types-keys.js";

function printedTypes({ bodies }: ClosedProgram): Type[] {
  return [...bodies.values()].flatMap(statementsIn).flatMap((statement) => {
    if (statement.kind !== "let" || statement.operation.kind !== "operate") return [];
    const { operator, args } = statement.operation;
    return operator === "print" || operator === "display" ? args[0].type : [];
  });
}

/** Then the instance is known to print as a function, and nothing would show that the call had been made. */
function onlyMakesFunction({ result }: Code, { statements, exit }: ClosedBody): boolean {
  const isPlainFunction = result.kind === "Function" && !isPackage(result) && !takesKeys(result);
  return isPlainFunction && exit.kind === "value" && statements.every(({ kind }) => kind === "closures");
}

/** The code of each `tlambda` that the printer may have to run. */
export function codesRunByPrinter(program: ClosedProgram): Set<Code> {
  const candidates = [...program.bodies].flatMap(([code, body]) =>
    code.isEntry && takesKeys(closureTypeOf(code)) && !onlyMakesFunction(code, body) ? code : [],
  );
  if (candidates.length === 0) return new Set();
  const mayHoldOne = (type: Type): boolean => type === DYN || isMonotonic(type) || takesKeys(type);
  return new Set([...typesHeld(printedTypes(program))].some(mayHoldOne) ? candidates : []);
}
