// Tuples and sets whose items need no conversion, as most do not.

import { type TypeNode } from '../core/model/model.js';
import { type Guard } from '../types/kind.js';
import { type Code, js, type Unit } from './code.js';
import { GUARDS } from './common.js';

const HAS_ROOM = js`run.depth < run.limits.maxDepth`;

/** The name of a function that stands in for a tuple's `decode` or `encode`. */
export function tupleStep(
  node: TypeNode & { members: readonly TypeNode[] },
  step: 'decode' | 'encode',
  unit: Unit,
): Code | undefined {
  const guards = node.members.map(({ kind }) => kind.guard);
  if (guards.includes(undefined)) return undefined;
  return unit.declare(js`(items, run) {
  if (items?.constructor === Array && items.length === ${guards.length} && ${HAS_ROOM}) {${guards.map((_, at) => js`\n    const item${at} = items[${at}];`)}
    if (true${guards.map((guard, at) => js` && (${GUARDS[guard as Guard](js`item${at}`)})`)}) return [${guards.map((_, at) => js`item${at}, `)}];
  }
  return ${unit.use(node.kind, js`kind`)}[${step}](items, run);
}`);
}

/** The name of a function that stands in for a set's `encode`. */
export function setWriter({ kind }: TypeNode, unit: Unit): Code | undefined {
  const guard = kind.item?.guard;
  if (!guard) return undefined;
  const otherwise = js`return ${unit.use(kind, js`kind`)}.encode(set, run);`;
  return unit.declare(js`(set, run) {
  if (!(set instanceof Set) || !(${HAS_ROOM})) ${otherwise}
  const items = [...set];
  for (const item of items) if (!(${GUARDS[guard](js`item`)})) ${otherwise}
  return items;
}`);
}
