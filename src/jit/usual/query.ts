// Nesting and spelling the usual query in one pass. Each gives up on anything that needs a rule, which the general way
// then applies.

import { type Run } from '../../core/issues/run.js';
import { isPlain, isSmallIndex, type Properties } from '../../core/json/values.js';
import { type Resolving } from '../../core/resolve/records.js';
import { queryIn } from '../../features/query/parse.js';
import { BROKEN, repeatsKey, UNFIT_KEY } from '../../features/query/print.js';
import { takesShortcuts } from './allowed.js';

type Literal = ReadonlySet<string> | undefined;

/** Whether a key may be added. An index must follow the one before it, or it would take room for all those. */
const isSafe = (node: Properties, key: string): boolean =>
  key !== '__proto__' && (!isSmallIndex(key) || key === '0' || node[+key - 1] !== undefined);

function addValue(node: Properties, key: string, value: string, asList: boolean): boolean {
  const held = Object.hasOwn(node, key) ? node[key] : undefined;
  if (held === undefined && isSafe(node, key)) node[key] = asList ? [value] : value;
  else if (typeof held === 'string') node[key] = [held, value];
  else if (Array.isArray(held)) held.push(value);
  else return false;
  return true;
}

function addPair(root: Properties, key: string, value: string, literal: Literal, run: Run): boolean {
  let open = key.indexOf('[');
  if (open < 0 || literal?.has(key)) return addValue(root, key, value, false);
  let node = root;
  let step = key.slice(0, open);
  for (let depth = 1; open < key.length; depth++) {
    const close = key.indexOf(']', open);
    if (!step || close < 0 || key[open] !== '[' || depth >= run.limits.maxDepth) return false;
    if (close === open + 1 && close === key.length - 1) return addValue(node, step, value, true);
    if (!Object.hasOwn(node, step)) {
      if (!isSafe(node, step)) return false;
      node[step] = {};
    }
    node = node[step] as Properties;
    step = key.slice(open + 1, close);
    if (typeof node === 'string' || Array.isArray(node) || step.includes('[')) return false;
    open = close + 1;
  }
  return addValue(node, step, value, false);
}

function unescaped(text: string): string {
  const spaced = text.includes('+') ? text.replace(/\+/g, ' ') : text;
  return spaced.includes('%') ? decodeURIComponent(spaced) : spaced;
}

function nestText(text: string, literal: Literal, run: Run): Properties | undefined {
  if (BROKEN.test(text)) return undefined;
  const root: Properties = {};
  let start = text[0] === '?' ? 1 : 0;
  while (start < text.length) {
    const next = text.indexOf('&', start);
    const end = next < 0 ? text.length : next;
    const equals = text.indexOf('=', start);
    if (equals < 0 || equals > end) return undefined;
    const key = unescaped(text.slice(start, equals));
    if (!addPair(root, key, unescaped(text.slice(equals + 1, end)), literal, run)) return undefined;
    start = end + 1;
  }
  return root;
}

function nestParameters(parameters: URLSearchParams, literal: Literal, run: Run): Properties | undefined {
  const root: Properties = {};
  let length = 0;
  let isUsual = true;
  parameters.forEach((value, key) => {
    length += key.length + value.length;
    isUsual &&= length * 3 <= run.limits.maxBytes && addPair(root, key, value, literal, run);
  });
  return isUsual ? root : undefined;
}

/** A framework's record, if no key of it has steps and it holds only strings and lists of them. */
function nestRecord(record: Properties, literal: Literal, run: Run): Properties | undefined {
  if (Symbol.iterator in record) return undefined;
  const root: Properties = {};
  let length = 0;
  for (const key of Object.keys(record)) {
    const value = record[key];
    if ((key.includes('[') && !literal?.has(key)) || !isSafe(root, key)) return undefined;
    length += key.length;
    if (typeof value === 'string') length += value.length;
    else if (!Array.isArray(value)) return undefined;
    else
      for (const item of value) {
        if (typeof item !== 'string') return undefined;
        length += item.length;
      }
    root[key] = value;
  }
  return length * 3 <= run.limits.maxBytes ? root : undefined;
}

/** What `queryTree` would give, or `undefined`. */
export function nestQuickly(query: unknown, literal: Literal, run: Run): Properties | undefined {
  if (!takesShortcuts(run.resolver as Resolving)) return undefined;
  if (query instanceof URLSearchParams) return nestParameters(query, literal, run);
  if (isPlain(query)) return nestRecord(query, literal, run);
  // A UTF-16 unit takes up to three bytes.
  if (typeof query !== 'string' || query.length * 3 > run.limits.maxBytes) return undefined;
  try {
    return nestText(/^\w+=/.test(query) && !query.endsWith('\n') ? query : queryIn(query), literal, run);
  } catch {
    // The escapes are stray, or not UTF-8.
    return undefined;
  }
}

function spell(query: URLSearchParams, key: string | undefined, data: unknown): boolean {
  if (typeof data !== 'object') {
    if (typeof data === 'string' && BROKEN.test(data)) return false;
    query.append(key as string, `${data}`);
    return true;
  }
  if (Array.isArray(data)) {
    const isRepeated = repeatsKey(data);
    const spellItem = (item: unknown, index: number): boolean =>
      item !== undefined && spell(query, isRepeated ? key : `${key}[${index}]`, item);
    return key !== undefined && data.length > 0 && data.every(spellItem);
  }
  if (data?.constructor !== Object) return false;
  const steps = Object.keys(data);
  for (const step of steps) {
    const item = (data as Properties)[step];
    if (item === undefined) continue;
    if (UNFIT_KEY.test(step) || !spell(query, key === undefined ? step : `${key}[${step}]`, item))
      return false;
  }
  return steps.length > 0;
}

/** The pairs that `encodeQuery` would give for written data, or `undefined`. */
export function spellQuickly(data: object, run: Run): URLSearchParams | undefined {
  const query = new URLSearchParams();
  return takesShortcuts(run.resolver as Resolving) && spell(query, undefined, data) ? query : undefined;
}
