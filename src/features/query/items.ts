// The items of an array in a query: `key=a`, `key=a&key=b` or `key[0]=a&key[1]=b`.
import { quote } from '../../core/issues/describe.js';
import type { Failed, Run } from '../../core/issues/run.js';
import { hasProperties, type Properties } from '../../core/json/values.js';
import type { Kind } from '../../types/kind.js';
import type { ClassKind } from '../../types/type.js';
import { baseOf, nodeOf } from '../../types/type-node.js';

const PLAIN_INDEX = /^(0|[1-9]\d{0,8})$/;
/** What stands in `rows[][city]`, `rows[-1][city]` or `rows[0.5][city]`. */
const LIKE_AN_INDEX = /^[\s\d.+-]*$/;

/** The values under indexes that are long or start with zeros, in their order. */
function byIndex(data: Properties, run: Run): unknown[] | Failed {
  const keys = Object.keys(data);
  const items = new Map(keys.map((key) => [key.replace(/^0+/, ''), data[key]]));
  if (items.size < keys.length) return run.fail('duplicate_key', 'two indexes mean the same');
  return [...items].sort(([a], [b]) => a.length - b.length || (a < b ? -1 : 1)).map(([, item]) => item);
}

/** The items in `data`. An object with no indexes is one item, unless its keys show that it was meant as several. */
export function itemsOf(data: unknown, item: Kind | undefined, run: Run): unknown[] | Failed {
  if (Array.isArray(data)) {
    // A form has an empty `rows=` so that the key is always sent.
    const filled = data.filter((each) => each !== '');
    return filled.length === 1 && data.length > 1 && hasProperties(filled[0]) && item?.wire === 'object'
      ? itemsOf(filled[0], item, run)
      : data;
  }
  if (!hasProperties(data)) return [data];
  const keys = Object.keys(data);
  // Objects list such keys in ascending order.
  if (keys.every((key) => PLAIN_INDEX.test(key))) return Object.values(data);

  const node = item && baseOf(nodeOf(item));
  if (node && ['record', 'map', 'json', 'any'].includes(node.form)) return [data];
  if (keys.every((key) => /^\d+$/.test(key))) return byIndex(data, run);
  const shape = node?.form === 'class' ? (node.kind as ClassKind).plan() : undefined;
  const holdsItem = (value: unknown): boolean =>
    !shape?.restField && hasProperties(value) && Object.keys(value).some((key) => shape?.keys.has(key));
  const stray = keys.find(
    (key) => !shape?.keys.has(key) && (LIKE_AN_INDEX.test(key) || holdsItem(data[key])),
  );
  if (stray === undefined) return [data];
  return run.fail(
    'format',
    `expected an index for each item, as in [0][key], got ${quote(`[${stray}]`)} among its keys`,
  );
}
