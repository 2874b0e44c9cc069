// A query string or a form, as nested objects of strings.
import { tagOf } from '../errors/describe.js';
import { FAILED, type Run } from '../errors/run.js';
import { fitsLimit } from '../json/source.js';
import { getData, hasProperties, isPlain, type Properties, setOwn } from '../json/values.js';

/** A query string, its parsed parameters, or a record of strings as a web framework gives. */
export type Query = string | Iterable<readonly [string, string]> | Readonly<Record<string, unknown>>;

/** `a[b][]` is `a`, `b` and an empty step. A key with stray brackets is one step. */
function stepsOf(key: string): string[] {
  const open = key.indexOf('[');
  const inner = open > 0 && key.endsWith(']') ? key.slice(open + 1, -1).split('][') : [']'];
  return inner.some((step) => /[[\]]/.test(step)) ? [key] : [key.slice(0, open), ...inner];
}

function entriesOf(query: unknown, run: Run): Iterable<readonly [string, unknown]> | typeof FAILED {
  if (typeof query === 'string') {
    return fitsLimit(query, run) ? new URLSearchParams(query.replace(/^\ufeff|\r?\n$/g, '')) : FAILED;
  }
  const iterable = /^(URLSearchParams|FormData|Map)$/.test(tagOf(query));
  if (!iterable && !hasProperties(query))
    return run.expected('a query string, URLSearchParams or a record', query);
  const entries = iterable
    ? [...(query as Iterable<[string, unknown]>)]
    : Object.entries(query as Properties);
  const text = entries.flat(2).filter((part) => typeof part === 'string');
  return fitsLimit(text.join(''), run) ? entries : FAILED;
}

/** Nests a query by its bracketed keys, but for those in `literal`. A repeated key gives an array. */
export function queryTree(query: unknown, literal: ReadonlySet<string> | undefined, run: Run): unknown {
  const entries = entriesOf(query, run);
  if (entries === FAILED) return FAILED;
  const root: Properties = {};
  // The caller's own objects and arrays are never added to.
  const ours = new Set<unknown>();

  function add(node: Properties, key: string, value: unknown, asList: boolean): void {
    const held = getData(node, key);
    if (held === undefined && !asList) setOwn(node, key, value);
    else {
      const list = Array.isArray(held) && ours.has(held) ? held : [held ?? []].flat();
      ours.add(list);
      for (const item of [value].flat()) list.push(item);
      setOwn(node, key, list);
    }
  }

  for (const [key, value] of entries) {
    if (value === undefined) continue;
    const steps = literal?.has(key) ? [key] : stepsOf(key);
    const asList = steps.length > 1 && steps.at(-1) === '';
    if (asList) steps.pop();
    if (steps.length > run.limits.maxDepth) return run.exceed('maxDepth', steps.slice(0, 1));
    let node = root;
    for (const step of steps.slice(0, -1)) {
      let child = getData(node, step);
      if (!isPlain(child) || !ours.has(child)) {
        child = {};
        ours.add(child);
        add(node, step, child, false);
      }
      node = child as Properties;
    }
    add(node, steps.at(-1) as string, value, asList);
  }
  return root;
}
