/**
 * The language leaves one freedom: when several parts of one tuple, datatype value or argument list would fail at the same moment,
 * any of them may be blamed. This finds them all. It runs λB, but a cast that fails gives a spoilt value instead,
 * which passes every later cast, and the run goes on for as long as it does nothing but cast.
 */
import { calculusNamed } from "../../compiler/evaluate/calculus.js";
import { Engine } from "../../compiler/evaluate/engine.js";
import { quote } from "../../compiler/evaluate/value.js";
import { blameLine } from "../../compiler/report/failure.js";
import { memoryStreams } from "../support/in-process.js";

const CASTING =
  /^(BASE|STAR|GROUND|EXPAND|COLLAPSE|CONFLICT|TUPLE|DATA|WRAP|WRAP-WRITE|REVEAL|INSTANTIATE|TYPE-β|GENERALISE|WRAP-INST)$/;

function holdsSpoilt(value) {
  return (
    value.spoilt ||
    (value.kind === "cast" ? holdsSpoilt(value.subject) : value.kind === "record" && value.fields.some(holdsSpoilt))
  );
}

/** The first lines that a program which ends in blame may give. */
export function allowedBlame(program) {
  const B = calculusNamed("B");
  const lines = new Set();
  const reduce = (redex) => {
    const reduction = redex.subject.spoilt ? undefined : B.rules.reduce(redex);
    const cause = reduction?.result.cause;
    if (!cause && !redex.subject.spoilt) return reduction;
    // A tuple whose part has already failed does not get to fail as a whole.
    if (cause && !holdsSpoilt(redex.subject)) {
      lines.add(blameLine(cause.label.span, cause.label.positive, cause.label.name, cause.expected, cause.got));
    }
    return { rule: "CONFLICT", result: quote({ kind: "constant", type: redex.type, value: null, spoilt: true }) };
  };
  const engine = new Engine(program, { ...B, rules: { ...B.rules, reduce } }, "", memoryStreams());
  try {
    for (let rule = engine.step(); rule && (lines.size === 0 || CASTING.test(rule)); ) rule = engine.step();
  } catch (error) {
    // Using a spoilt value gets stuck, and that too is the end of the moment.
    if (lines.size === 0) throw error;
  }
  return lines;
}
