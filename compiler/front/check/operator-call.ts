import { withoutContracts } from "../../ir/types/extensions.js";
import type { Type } from "../../ir/types/type.js";
import type { Diagnostics } from "../../report/diagnostic.js";
import { giveUp } from "../../report/diagnostic.js";
import { rejectMismatch } from "./conform.js";
import type { Expectation, Finish, Mismatch, TermB } from "./expectation.js";
import { choosesOperator, counterpartOf, operandAdvice } from "./operators.js";

/** The operands of one call of a built-in function. The wrong operator is one mistake, however many of them show it. */
export class OperatorCall {
  private readonly mismatches: Mismatch[] = [];
  /** The types, before any cast, of the operands that choose the operator and are right for it. */
  private readonly fitting: Type[] = [];

  constructor(
    private readonly operator: string,
    private readonly diagnostics: Diagnostics,
  ) {}

  operand(expected: Pick<Expectation, "type" | "spelling" | "subject">, check: Finish): TermB {
    if (!choosesOperator(this.operator, expected.type)) return check(expected);
    const before = this.mismatches.length;
    const { type, spelling, subject } = expected;
    const term = check({ type, spelling, subject, onMismatch: (mismatch) => this.mismatches.push(mismatch) });
    const uncast = term.kind === "cast" ? term.subject : term;
    if (this.mismatches.length === before) this.fitting.push(withoutContracts(uncast.type));
    return term;
  }

  /** Reports the operands of the wrong type. If another operator was meant, the call's own type is unknown. */
  conclude(): void {
    if (this.mismatches.length === 0) return;
    const wrong = this.mismatches.map(({ term }) => withoutContracts(term.type));
    const operands = wrong.concat(this.fitting);
    for (const type of new Set(wrong)) {
      const mismatch = this.mismatches[wrong.indexOf(type)];
      const advice = operandAdvice(this.operator, type, mismatch.expected.type, operands);
      this.diagnostics.succeeds(() => rejectMismatch(mismatch, advice));
    }
    if (wrong.some((type) => counterpartOf(this.operator, type))) giveUp();
  }
}
