/**
 * What the coercion of a tuple or a datatype has for one object. A datatype's node has a part for each field of each
 * constructor, and its detail is a list with a case for each constructor:
 *
 *   case   [ the shape to build | the index of its first part | the shape of a proxy, or 0 ]
 */

import { CASE_FIRST_PART, CASE_PROXY_SHAPE, CASE_SHAPE, CASE_SIZE, KIND_DATA } from "../layout";
import { kindOfGround } from "../memory/kinds";
import { headerOf } from "../values/objects";
import { tagOfShape } from "../values/shapes";
import { nodeDetail, nodeGround, nodePart } from "./coercion";

function isOfDatatype(node: usize): bool {
  return kindOfGround(nodeGround(node)) === KIND_DATA;
}

function caseFor(node: usize, source: usize): usize {
  return nodeDetail(node) + tagOfShape(headerOf(source)) * CASE_SIZE;
}

/** The shape that the object has once it is cast. */
export function targetShape(node: usize, source: usize): usize {
  return isOfDatatype(node) ? load<usize>(caseFor(node, source), CASE_SHAPE) : nodeDetail(node);
}

/** The shape of a proxy for the object, or null if code at the target type would not know one. */
export function proxyShapeFor(node: usize, source: usize): usize {
  return isOfDatatype(node) ? load<usize>(caseFor(node, source), CASE_PROXY_SHAPE) : 0;
}

export function partForField(node: usize, source: usize, field: u32): u32 {
  return nodePart(node, isOfDatatype(node) ? load<u32>(caseFor(node, source), CASE_FIRST_PART) + field : field);
}
