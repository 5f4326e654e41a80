/**
 * Datatype values, which a host builds and reads through the casts of a port. The compiler lays out these for each:
 *
 *   port          [ for each datatype, its address or 0 … ]
 *   datatype      [ constructor count | the address of each … ]
 *   constructor   [ shape | bridge, or 0 | for each field [ its coercion to Dyn | its coercion from Dyn ] … ]
 */
import { apply } from "../casts/apply";
import { fieldThrough } from "../casts/references";
import { takeHandle } from "../collector/handles";
import { buildByBridge, readByBridge } from "../extensions/contracts/bridges";
import { hostError } from "../failure/stop";
import { HOST_DATATYPE_COUNT, HOST_PORT_COUNT, HOST_PORTS, KIND_DATA } from "../layout";
import { arityOf } from "../memory/kinds";
import { groundOfDyn } from "../values/dyn";
import { initFieldAt, newObject, shapeOf, withoutProxy, wordAt } from "../values/objects";
import { fieldCount, sizeOfShape, tagOfShape } from "../values/shapes";
import { addressInList } from "../values/table";
import { bufferLength, give, giveObject, hostSetting, takeArgument } from "./buffer";
import { hostTuple } from "./make";

const CONSTRUCTOR_COUNT = 0;
const CONSTRUCTOR_ADDRESSES = 4;

const CONSTRUCTOR_SHAPE = 0;
const CONSTRUCTOR_BRIDGE = 4;
const CONSTRUCTOR_CASTS = 8;

const CAST_TO_DYN = 0;
const CAST_FROM_DYN = 4;
const CASTS_SIZE = 8;

function constructorAt(port: u32, datatype: u32, tag: u32): usize {
  const datatypes = port < hostSetting(HOST_PORT_COUNT) ? addressInList(hostSetting(HOST_PORTS), port) : 0;
  if (datatypes === 0) hostError("named a port that takes and gives no handle");
  const constructors = datatype < hostSetting(HOST_DATATYPE_COUNT) ? addressInList(datatypes, datatype) : 0;
  if (constructors === 0 || tag >= load<u32>(constructors, CONSTRUCTOR_COUNT)) {
    hostError("named a constructor that cannot cross at that port");
  }
  return addressInList(constructors + CONSTRUCTOR_ADDRESSES, tag);
}

function castsOfField(ctor: usize, field: u32): usize {
  return ctor + field * CASTS_SIZE + CONSTRUCTOR_CASTS;
}

export function hostConstruct(datatype: u32, tag: u32, port: u32): u32 {
  const ctor = constructorAt(port, datatype, tag);
  const shape = load<usize>(ctor, CONSTRUCTOR_SHAPE);
  const count = fieldCount(shape);
  if (bufferLength() !== count) hostError("gave a constructor the wrong number of fields");
  const bridge = load<usize>(ctor, CONSTRUCTOR_BRIDGE);
  if (EXTENDED && bridge !== 0) return give(buildByBridge(bridge, takeHandle(hostTuple())));
  const object = newObject(shape, sizeOfShape(shape));
  for (let i: u32 = 0; i < count; i++) {
    const fromDyn = load<u32>(castsOfField(ctor, i), CAST_FROM_DYN);
    initFieldAt(object, i, apply(fromDyn, takeArgument(i)));
  }
  return giveObject(KIND_DATA, datatype, object);
}

/** A field of the datatype value in a Dyn, as a Dyn. */
export function fieldForHost(dyn: u64, field: u32, port: u32): u64 {
  const object = <usize>dyn;
  const ctor = constructorAt(port, arityOf(groundOfDyn(dyn)), tagOfShape(shapeOf(object)));
  const bridge = load<usize>(ctor, CONSTRUCTOR_BRIDGE);
  if (EXTENDED && bridge !== 0) return readByBridge(bridge, dyn, field);
  const word = withoutProxy(object) !== object ? fieldThrough(object, field) : wordAt(object, field);
  return apply(load<u32>(castsOfField(ctor, field), CAST_TO_DYN), word);
}
