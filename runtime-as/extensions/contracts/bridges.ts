/**
 * A host builds and reads the values of a constructor that has contracts by calling functions of the program.
 *
 *   bridge   [ the closure that builds | one that reads each field … ]
 */

import { addressInList } from "../../values/table";
import { callProgram } from "../extended/program";

const BRIDGE_BUILDER = 0;
const BRIDGE_READERS = 4;

/** @param fields a Dyn that holds a tuple of them */
export function buildByBridge(bridge: usize, fields: u64): u64 {
  return callProgram(load<usize>(bridge, BRIDGE_BUILDER), fields);
}

export function readByBridge(bridge: usize, dyn: u64, field: u32): u64 {
  return callProgram(addressInList(bridge + BRIDGE_READERS, field), dyn);
}
