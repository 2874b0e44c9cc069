import { tagOf } from '../errors/describe.js';
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { deriveKind, type Kind, printWith } from './kind.js';
import { encodeOrDefer } from './pending.js';

type Step = (item: unknown, run: Run, index: number) => unknown;

/** A new array of what `step` makes of each item. */
function mapItems(items: unknown, step: Step, run: Run): unknown[] | Failed {
  if (!Array.isArray(items)) return run.expected('an array', items);
  if (!run.enter(items)) return FAILED;
  const { length } = items;
  const results: unknown[] = [];
  let mark = run.count;
  let failed = false;
  for (let index = 0; index < length; index++) {
    const result = step(items[index], run, index);
    if (result === FAILED) {
      failed = true;
      mark = run.nest(mark, index);
      if (run.stopped) break;
    } else results.push(result);
  }
  run.depth--;
  return failed ? FAILED : results;
}

/** An array whose items are all of one kind. */
export function listKind(item: Kind): Kind {
  const decodeItem: Step = (data, run) => item.decode(data, run);
  const encodeItem: Step = (value, run) => encodeOrDefer(item, value, run);
  const printItem: Step = (value, run) => printWith(item, value, run);
  return {
    name: 'array',
    label: `${item.label}[]`,
    wire: 'array',
    item,
    decode: (data, run) => mapItems(data, decodeItem, run),
    encode: (value, run) => mapItems(value, encodeItem, run),
    print(value, run) {
      const texts = mapItems(value, printItem, run);
      return texts === FAILED ? FAILED : `[${texts.join()}]`;
    },
    schema: (context) => ({ type: 'array', items: item.schema(context) }),
  };
}

/** A `Set`, as an array. */
export function setKind(item: Kind): Kind {
  const list = listKind(item);
  return deriveKind(list, {
    name: 'set',
    label: `Set<${item.label}>`,
    decode(data, run) {
      const items = list.decode(data, run);
      return items === FAILED ? FAILED : new Set(items as unknown[]);
    },
    encode(value, run) {
      if (tagOf(value) === 'Set') return list.encode([...(value as Set<unknown>)], run);
      return Array.isArray(value) ? list.encode(value, run) : run.expected('a Set', value);
    },
  });
}

/** An array of fixed length, with a kind for each place. */
export function tupleKind(items: readonly Kind[]): Kind {
  const { length } = items;
  const checked =
    (step: Step) =>
    (value: unknown, run: Run): unknown =>
      Array.isArray(value) && value.length !== length
        ? run.fail('type', `expected an array of ${length} items, got ${value.length}`)
        : mapItems(value, step, run);
  return {
    name: 'tuple',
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
  };
}
