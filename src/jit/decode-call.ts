// A call of its own for each container that a field holds, so that each call of a kind sees one function.

import type { TypeNode } from '../core/model/model.js';
import { acceptedByType, accepting } from './accept.js';
import { withinBounds } from './bounds.js';
import { type Code, js, type Unit } from './code.js';
import { onFailure } from './common.js';
import { envelopeStep } from './envelopes.js';
import { heightOf } from './height.js';
import { oneOfStep } from './one-of.js';
import { tupleStep } from './tuples.js';

const byKind = ({ kind }: TypeNode, value: Code, unit: Unit): Code =>
  js`${unit.use(kind, js`kind`)}.decode(${value}, run)`;

function listReader(node: TypeNode, inner: TypeNode, unit: Unit): Code {
  const height = heightOf(node);
  const opens = height === Infinity;
  const item = js`item`;
  const accepted = acceptedByType(inner, item, unit);
  const decode = js`${opens && js`run.key = index;`}
    item = ${decodeCall(inner, item, unit)};${onFailure(item, js`run.nest(mark, index)`)}`;
  // What was parsed in this call belongs to nobody else, and needs no copy while its items stay as they are.
  return unit.declare(js`(items, run) {
  if (items?.constructor !== Array || run.depth + ${opens ? 1 : height} > run.limits.maxDepth) return ${byKind(node, js`items`, unit)};
  const length = items.length;
  if (length === 0) return [];
  let results = run.medium === 'data' ? items.slice() : items;
  let mark = run.count, ok = true, quick;${opens && js`\n  if (!run.open(items, ${unit.use(inner.kind, js`kind`)})) return FAILED;`}
  for (let index = 0; index < length; index++) {
    let item = results[index];${accepted.map(({ test, result }) => !result && js`\n    if (${test}) continue;`)}
    if (results === items) results = items.slice();
    ${accepting(
      accepted.filter(({ result }) => result),
      item,
      decode,
    )}
    results[index] = item;
  }${opens && js`\n  run.depth--;`}
  return ok ? results : FAILED;
}`);
}

/** A record that was parsed in this call is its own result, if each value is. */
function recordReader(node: TypeNode, inner: TypeNode, unit: Unit): Code | undefined {
  const kept = acceptedByType(inner, js`item`, unit).filter(({ result }) => !result);
  if (!kept.length) return undefined;
  const otherwise = js`return ${byKind(node, js`record`, unit)};`;
  return unit.declare(js`(record, run) {
  if (run.medium !== 'parsed' || record?.constructor !== Object || run.depth >= run.limits.maxDepth) ${otherwise}
  for (const key in record) {
    const item = record[key];
    ${accepting(kept, js`item`, otherwise)}
  }
  return record;
}`);
}

/** The source that decodes a value by its kind, or by a function that stands in for that. */
export function decodeCall(node: TypeNode, value: Code, unit: Unit): Code {
  let reader: Code | undefined;
  if (node.form === 'nullable')
    return js`(${value} === null ? null : ${decodeCall(node.inner, value, unit)})`;
  if (node.form === 'checked' && node.inner.form === 'list') {
    const isWithin = js`${value}?.constructor === Array && ${withinBounds(value, node.bounds, unit)}`;
    return js`(${isWithin} ? ${decodeCall(node.inner, value, unit)} : ${byKind(node, value, unit)})`;
  }
  if (node.form === 'list') reader = listReader(node, node.inner, unit);
  if (node.form === 'record') reader = recordReader(node, node.inner, unit);
  if (node.form === 'union') reader = envelopeStep(node, 'decode', unit);
  if (node.form === 'one-of') reader = oneOfStep(node, 'decode', decodeCall, unit);
  if (node.form === 'tuple') reader = tupleStep(node, 'decode', unit);
  return reader ? js`${reader}(${value}, run)` : byKind(node, value, unit);
}
