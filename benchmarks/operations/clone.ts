import { serializer } from 'tagwire';
import type { Duel } from '../support/duel';
import { series } from '../workloads/workload';
import { against } from './duels';
import { members } from './members';
import { agentOf, Fee, ticketOf } from './model';

/** It keeps classes, shared objects and cycles, and knows nothing of accessors or private state. */
function deepCopy(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date) return new Date(value.getTime());
  const known = copies.get(value);
  if (known) return known;
  const copy = Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value));
  copies.set(value, copy);
  if (Array.isArray(value)) for (const item of value) copy.push(deepCopy(item, copies));
  else for (const key of Object.keys(value)) copy[key] = deepCopy(value[key as never], copies);
  return copy;
}

const duel = (inputs: () => unknown[]): Duel =>
  against('a generic deep copy', 2)(
    inputs,
    (value) => serializer.clone(value),
    (value) => deepCopy(value),
  );

export const cloneDuels: Record<string, Duel> = {
  'clone of a flat object': duel(() => series(32, ticketOf)),
  'clone of nested objects': duel(() => series(32, (index) => agentOf(index, 3))),
  'clone of 1000 objects': duel(() => [agentOf(0, 1000)]),
  'clone of plain data': duel(() => series(32, (index) => serializer.toJSON(agentOf(index, 3)))),
  'clone of construct classes': duel(() => [series(100, (index) => new Fee(index, 'EUR'))]),
  'clone of 200 classes': duel(() => members().map(({ value }) => value)),
};
