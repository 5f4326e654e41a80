/** The end of a report under transient checks: the casts that may be responsible. */

import { siteOfLabel, writeLabelName } from "../../failure/labels";
import { nameOfSite, writePlace } from "../../failure/stop";
import { LABELLED_GROUND, LABELLED_LABEL, LABELLED_RANK } from "../../layout";
import { writeAscii } from "../../system/output";
import { byteCountOf } from "../../system/write";
import { resultHistory } from "./history";
import { memberCount, memberOf } from "./sets";

/** The site of a check has a name, which is empty. */
function isCheck(label: u32): bool {
  const name = nameOfSite(siteOfLabel(label));
  return name !== 0 && byteCountOf(name) === 0;
}

function writeSuspect(label: u32, isFirst: bool): void {
  if (isFirst) writeAscii("\nThe casts that may be responsible:");
  writeAscii("\n  ");
  writePlace(siteOfLabel(label));
  writeLabelName(label);
}

function rankOf(labelled: usize): u32 {
  return load<u32>(labelled, LABELLED_RANK);
}

/** Of the casts that took the failing value to have another shape than `got`, the first after this rank, or null. */
function suspectAfter(rank: u32, got: u32): usize {
  let next: usize = 0;
  for (let i: u32 = 0; i < memberCount(resultHistory); i++) {
    const member = memberOf(resultHistory, i);
    const isNearer = rankOf(member) > rank && (next === 0 || rankOf(member) < rankOf(next));
    if (isNearer && load<u32>(member, LABELLED_GROUND) !== got) next = member;
  }
  return next;
}

/** A cast that fails is its own suspect. For a check, they come from the value's history, in the order of their ranks. */
export function writeSuspects(label: u32, got: u32): void {
  if (!isCheck(label)) {
    writeSuspect(label, true);
    return;
  }
  const first = suspectAfter(0, got);
  if (first === 0) writeAscii("\nNo cast in the program is responsible.");
  for (let next = first; next !== 0; next = suspectAfter(rankOf(next), got)) {
    writeSuspect(load<u32>(next, LABELLED_LABEL), next === first);
  }
}
