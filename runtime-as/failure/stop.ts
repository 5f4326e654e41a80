/** How a report begins and ends. A site is passed as its index; layout.ts has its picture. */
import {
  CONTROL_FAILED_SITE,
  CONTROL_SITES,
  EXIT_USAGE,
  SITE_COLUMN,
  SITE_FILE,
  SITE_LINE,
  SITE_NAME,
  SITE_SIZE,
} from "../layout";
import { recordUsage } from "../memory/heap";
import { writeAscii } from "../system/output";
import { beginReport, endReport } from "../system/report";
import { writeInt, writeText } from "../system/write";

function addressOfSite(site: u32): usize {
  return load<usize>(CONTROL_SITES) + site * SITE_SIZE;
}

/** A text, or null. */
export function nameOfSite(site: u32): usize {
  return load<usize>(addressOfSite(site), SITE_NAME);
}

export function writePlace(site: u32): void {
  const address = addressOfSite(site);
  writeText(load<usize>(address, SITE_FILE));
  writeAscii(":");
  writeInt(load<u32>(address, SITE_LINE));
  writeAscii(":");
  writeInt(load<u32>(address, SITE_COLUMN));
}

/** Starts the line `FILE:LINE:COL: `. */
export function beginReportAt(site: u32): void {
  store<usize>(CONTROL_FAILED_SITE, addressOfSite(site));
  beginReport();
  writePlace(site);
  writeAscii(": ");
}

export function stop(exitCode: u32): void {
  recordUsage();
  endReport(exitCode);
}

/** The host has broken the ABI, or cannot do its part. */
export function hostError(fault: string): void {
  beginReport();
  writeAscii("onecast: the host ");
  writeAscii(fault);
  stop(EXIT_USAGE);
}
