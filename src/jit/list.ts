// A loop of its own for each list that a field holds, so that its call of the item's kind sees one function.

import type { TypeNode } from '../core/model/model.js';
import { encodeOrDefer } from '../types/pending.js';
import { wireOf } from './accept.js';
import { type Code, js, type Unit } from './code.js';
import { GUARDS, onFailure } from './common.js';
import { envelopeStep } from './envelopes.js';
import { heightOf } from './height.js';
import { oneOfStep } from './one-of.js';
import { setWriter, tupleStep } from './tuples.js';

/** The source that calls a field's kind, or the loop that stands in for it. */
export function encodeCall(node: TypeNode, value: Code, unit: Unit): Code {
  const byKind = (given: Code): Code => js`${unit.use(node.kind, js`kind`)}.encode(${given}, run)`;
  if (node.form === 'checked') return encodeCall(node.inner, value, unit);
  if (node.form === 'enum') return js`(${wireOf(node.wires, value, unit)} ?? ${byKind(value)})`;
  let writer: Code | undefined;
  if (node.form === 'one-of') writer = oneOfStep(node, 'encode', encodeCall, unit);
  if (node.form === 'tuple') writer = tupleStep(node, 'encode', unit);
  if (node.form === 'union') writer = envelopeStep(node, 'encode', unit);
  if (node.form === 'set') writer = setWriter(node, unit);
  if (node.form !== 'list') return writer ? js`${writer}(${value}, run)` : byKind(value);
  const item = unit.use(node.inner.kind, js`kind`);
  const { guard } = node.inner.kind;
  const height = heightOf(node);
  const opens = height === Infinity;
  const byItem = js`${item}.encode(item, run)`;
  const call = js`run.awaited !== undefined && typeof item?.then === 'function' ? ${unit.use(encodeOrDefer, js`defer`)}(${item}, item, run) : ${byItem}`;
  const loop = unit.declare(js`(items, run) {
  if (items.constructor !== Array || run.depth + ${opens ? 1 : height} > run.limits.maxDepth) return ${byKind(js`items`)};
  const length = items.length;
  if (length === 0) return [];
  const results = items.slice();
  let mark = run.count, ok = true;${opens && js`\n  if (!run.open(items, ${item})) return FAILED;`}
  for (let index = 0; index < length; index++) {
    const item = results[index];${guard && js`\n    if (${GUARDS[guard](js`item`)}) continue;`}${opens && js`\n    run.key = index;`}
    const result = results[index] = ${call};${onFailure(js`result`, js`run.nest(mark, index)`)}
  }${opens && js`\n  run.depth--;`}
  return ok ? results : FAILED;
}`);
  return js`${loop}(${value}, run)`;
}
