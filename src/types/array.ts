import { tagOf } from '../core/issues/describe.js';
import { FAILED, type Failed, Run } from '../core/issues/run.js';
import { unwrapRelation } from '../core/orms/hook.js';
import { crowdCounter } from './crowding.js';
import { type Guard, type Kind, passes } from './kind.js';
import { encodeOrDefer } from './pending.js';
import { printers } from './printers.js';
import { type Site, type Type } from './type.js';
import { defineKind, nodeOf } from './type-node.js';

type Step = (item: unknown, run: Run, index: number) => unknown;

/** An array of what `step` makes of each item. Items that pass `guard` stay as they are. */
function mapItems(
  items: unknown,
  walker: object,
  step: Step,
  guard: Guard | undefined,
  run: Run,
  container: unknown = items,
): unknown[] | Failed {
  if (!Array.isArray(items)) return run.expected('an array', items);
  const { length } = items;
  if (!length && run.lookAhead) return [];
  if (!run.open(container, walker)) return FAILED;
  // A copy has the right size at once, where a new array would grow.
  const results: unknown[] = length < 1024 ? [...items] : [];
  let mark = run.count;
  let failed = false;
  for (let index = 0; index < length; index++) {
    const item = items[index];
    run.key = index;
    const result = guard && passes(guard, item) ? item : step(item, run, index);
    results[index] = result;
    if (result !== FAILED) continue;
    failed = true;
    mark = run.nest(mark, index);
    if (run.stopped) break;
  }
  run.depth--;
  return failed ? FAILED : results;
}

/** The items of an ORM's collection, or any other value as it is. */
export const itemsIn = (value: unknown): unknown =>
  Array.isArray(value) ? value : (unwrapRelation(value) ?? value);

export function allPass(items: unknown, guard: Guard): boolean {
  if (!Array.isArray(items)) return false;
  for (let index = 0; index < items.length; index++) if (!passes(guard, items[index])) return false;
  return true;
}

const LEFT_OUT = Symbol();

/** Writes the items of an array or of a `Set`, which is `container`. */
export function writeItems(items: unknown, item: Kind, run: Run, container: unknown): unknown {
  if (!run.needsPrecheck) return mapItems(items, item, item.encode, item.guard, run, container);
  const step: Step = (value) => (run.omits(value) ? LEFT_OUT : encodeOrDefer(item, value, run));
  const written = mapItems(items, item, step, item.guard, run, container);
  return written === FAILED ? FAILED : written.filter((data) => data !== LEFT_OUT);
}

/** An array whose items are all of one kind. */
export function listKind(item: Kind): Kind {
  const { guard } = item;
  const printItems = printers.items;
  return defineKind({
    is: { form: 'list', inner: nodeOf(item) },
    name: 'array',
    label: `${item.label}[]`,
    wire: 'array',
    item,
    // What was parsed in this call belongs to nobody else, and needs no copy.
    decode: (data, run) =>
      guard && run.medium !== 'data' && allPass(data, guard) && run.lookAhead
        ? data
        : mapItems(data, item, item.decode, guard, run),
    encode: (value, run) => writeItems(itemsIn(value), item, run, value),
    print: printItems && ((value, run) => printItems(value, item, run)),
    schema: (context) => ({ type: 'array', items: item.schema(context) }),
  });
}

const itemsOfSet = (value: unknown): unknown =>
  tagOf(value) === 'Set' ? [...(value as Set<unknown>)] : itemsIn(value);

/** The sets whose input listed an item twice, which `uniqueItems` refuses. */
export const setsWithRepeats = /* @__PURE__ */ new WeakSet<object>();

/** A `Set` that is only written, as one whose type nobody has declared is. */
export function writtenSetKind(item: Kind): Kind {
  const { decode, schema } = listKind(item);
  return defineKind({
    is: { form: 'set', inner: nodeOf(item) },
    label: `Set<${item.label}>`,
    wire: 'array',
    item,
    decode,
    encode(value, run) {
      const items = itemsOfSet(value);
      return Array.isArray(items)
        ? writeItems(items, item, run, value)
        : run.expected('a Set', value, 'type', 'array');
    },
    schema,
  });
}

/** A `Set`, as an array. */
export function setKind(item: Kind): Kind {
  const kind = writtenSetKind(item);
  const readItems = kind.decode;
  kind.decode = (data, run) => {
    const items = readItems(itemsOfSet(data), run) as unknown[] | Failed;
    if (items === FAILED || !items.every(crowdCounter(run))) return FAILED;
    const set = new Set(items);
    if (set.size < items.length) setsWithRepeats.add(set);
    return set;
  };
  return kind;
}

/** An array of fixed length, with a kind for each place. */
export function tupleKind(site: Site, types: readonly Type[]): Kind {
  const items = types.map((type) => site.items.resolve(type));
  const { length } = items;
  const checked =
    (step: Step) =>
    (value: unknown, run: Run): unknown =>
      Array.isArray(value) && value.length !== length
        ? run.fail('type', `expected an array of ${length} items, got ${value.length}`, { expected: 'array' })
        : mapItems(value, items, step, undefined, run);
  return defineKind({
    is: { form: 'tuple', members: items.map(nodeOf) },
    label: `[${items.map((item) => item.label).join(', ')}]`,
    wire: 'array',
    decode: checked((data, run, index) => items[index]?.decode(data, run)),
    encode: checked((value, run, index) => encodeOrDefer(items[index] as Kind, value, run)),
    schema(context) {
      const schemas = items.map((item) => item.schema(context));
      const places = {
        'draft-2020-12': { prefixItems: schemas },
        'draft-07': { items: schemas },
        'openapi-3.0': { items: { anyOf: schemas } },
      }[context.target];
      return { type: 'array', ...(length ? places : { items: {} }), minItems: length, maxItems: length };
    },
  });
}
