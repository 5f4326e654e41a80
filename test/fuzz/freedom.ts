/**
 * The language leaves one freedom: when several parts of one tuple, datatype value or argument list would fail at the same moment,
 * any of them may be blamed. This finds them all. It runs λB, but a cast that fails gives a spoilt value instead,
 * which passes every later cast, and the run goes on for as long as it does nothing but cast.
 */

import { blameLine } from "../../compiler/ir/failure.js";
import { calculusNamed } from "../../compiler/reference/calculus.js";
import { Engine } from "../../compiler/reference/engine.js";
import { asTerm } from "../../compiler/reference/value.js";
import { memoryStreams } from "../support/in-process.js";

const CASTING =
  /^(BASE|STAR|GROUND|EXPAND|COLLAPSE|CONFLICT|TUPLE|DATA|WRAP|WRAP-WRITE|REVEAL|INSTANTIATE|TYPE-β|GENERALISE|WRAP-INST|FORGET)$/;
/** The casts on an answer have these between them. */
const ANSWERING = /^(RESET|SHIFT|β|LET|BEGIN)$/;
/** And those of a monotonic cell's elements have these. */
const REFINING = /^(REFINE|SAME-CELL|CAST-WRITE|REPEAT|READ|WRITE|BEGIN)$/;
const GUARDING = /^(CHECK|ENTER|LEAVE)$/;

const MOST_STEPS = 20_000;

function spoilt(type) {
  return { kind: "constant", type, value: null, spoilt: true };
}

function holdsSpoilt(value) {
  return (
    value.spoilt ||
    (value.kind === "cast" ? holdsSpoilt(value.subject) : value.kind === "record" && value.fields.some(holdsSpoilt))
  );
}

/** The first lines that a program which ends in blame may give. */
export function allowedBlame(program, hasControl, hasCells = false) {
  const B = calculusNamed("B");
  const lines = new Set();
  const note = ({ label, expected, got }) =>
    lines.add(blameLine(label.span, label.positive ? "positive" : "negative", label.name, expected, got));
  const reduce = (redex) => {
    const reduction = redex.subject.spoilt ? undefined : B.rules.reduce(redex);
    const { breach } = reduction?.result ?? {};
    const cause = breach ? { label: breach.label, expected: breach.text, got: "" } : reduction?.result.cause;
    if (!cause && !redex.subject.spoilt) return reduction;
    // A tuple whose part has already failed does not get to fail as a whole.
    if (cause && !holdsSpoilt(redex.subject)) note(cause);
    return { rule: "CONFLICT", result: asTerm(spoilt(redex.type)) };
  };
  const engine = new Engine(program, { ...B, rules: { ...B.rules, reduce } }, "", memoryStreams());
  const { machine } = engine;
  /** The casts whose guards are running, which is still casting, each with the frames around it. */
  const guarded = [];
  for (let steps = 0; lines.size === 0 || steps++ < MOST_STEPS; ) {
    let rule = "";
    try {
      rule = engine.step();
    } catch (error) {
      // Using a spoilt value gets stuck. That spoils the guard that did it, or else is the end of the moment.
      if (lines.size === 0) throw error;
    }
    while (
      guarded.length > 0 &&
      !guarded.at(-1).frames.every((frame, i) => machine.frames[i] === frame && frame.next === guarded.at(-1).places[i])
    )
      guarded.pop();
    const { reason } = engine.stop ?? {};
    if (reason?.cause && !reason.cause.got.includes("null")) note(reason.cause);
    if (GUARDING.test(rule))
      guarded.push({
        frames: [...machine.frames],
        places: machine.frames.map(({ next }) => next),
        type: machine.focus.term.type,
      });
    else if (!rule && guarded.length > 0 && (!reason || reason.cause)) {
      const { frames, type } = guarded.pop();
      machine.frames.length = frames.length;
      [machine.focus, engine.stop] = [spoilt(type), undefined];
    } else if (
      !rule ||
      (lines.size > 0 &&
        guarded.length === 0 &&
        !CASTING.test(rule) &&
        !(hasControl && ANSWERING.test(rule)) &&
        !(hasCells && REFINING.test(rule)))
    )
      break;
  }
  return lines;
}
