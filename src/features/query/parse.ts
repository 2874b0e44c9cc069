// A query string or a form, as nested objects of strings.
import { tagOf } from '../../core/issues/describe.js';
import { FAILED, type Failed, type Run } from '../../core/issues/run.js';
import { fitsLimit } from '../../core/json/source.js';
import {
  compacted,
  getData,
  hasProperties,
  isPlain,
  isSmallIndex,
  type Properties,
  setOwn,
} from '../../core/json/values.js';
import { extensions } from '../../core/resolve/extensions.js';
import { isNoFile } from '../../types/file.js';

/**
 * A query string or a URL, its parsed parameters, `FormData`, or a record of strings as a web framework gives. A
 * record's key that has a dot needs brackets, and the items of an array of objects need indexes.
 */
export type Query =
  | string
  | { readonly searchParams: object }
  | { getAll(name: string): unknown[] }
  | Iterable<readonly [string, unknown]>
  | Readonly<Record<string, unknown>>;

/** The platform's `URLSearchParams`, or its pairs where the compiler has no declaration of it. */
export type SearchParams = typeof globalThis extends { URLSearchParams: { prototype: infer Declared } }
  ? Declared
  : Iterable<[string, string]>;

const STRAY_PERCENT = /%(?![\da-f]{2})/gi;

/** `a[b][]` is `a`, `b` and an empty step. A key with stray brackets is one step. */
export function stepsOf(key: string): string[] {
  const open = key.indexOf('[');
  const inner = open > 0 && key.endsWith(']') ? key.slice(open + 1, -1).split('][') : [']'];
  return inner.some((step) => /[[\]]/.test(step)) ? [key] : [key.slice(0, open), ...inner];
}

/** `a.b[0].c` is `a`, `b`, `0` and `c`. A dot between brackets is part of its step. */
export function dottedStepsOf(key: string): string[] {
  return Array.from(key.matchAll(/\[([^[\]]*)\]|[^.[\]]+/g), ([step, inner]) => inner ?? step);
}

function isUtf8(escapes: string): boolean {
  try {
    return !!decodeURIComponent(escapes);
  } catch {
    return false;
  }
}

/** A whole URL, or the path of a request, stands for its query. */
export function queryIn(text: string): string {
  const isUrl = /^(\/|https?:\/\/)/.test(text);
  return isUrl ? (/^[^?#]*\?([^#]*)/.exec(text)?.[1] ?? '') : text.replace(/^\ufeff|\r?\n$/g, '');
}

function entriesOfText(text: string, run: Run): Iterable<readonly [string, unknown]> | Failed {
  if (!fitsLimit(text, run)) return FAILED;
  const query = queryIn(text);
  for (const { 0: escapes, index } of query.matchAll(/%[89a-f][\da-f][%\da-f]*/gi)) {
    if (!isUtf8(escapes.replace(STRAY_PERCENT, ' '))) {
      return run.fail('syntax', `the percent escapes at character ${index + 1} are not UTF-8`);
    }
  }
  // Beside a stray percent sign, Node would take letters such as `é` for bytes.
  return new URLSearchParams(query.replace(STRAY_PERCENT, '%25'));
}

/** `flat` would visit each hole of an array that a parser made for `a[999999999]`. */
const valuesOf = (value: unknown): unknown[] => (Array.isArray(value) ? Object.values(value) : [value]);

function entriesOf(query: unknown, run: Run): Iterable<readonly [string, unknown]> | Failed {
  if (typeof query === 'string' || tagOf(query) === 'URL') return entriesOfText(`${query}`, run);
  const iterable = Symbol.iterator in Object(query);
  const entries = iterable
    ? [...(query as Iterable<[string, unknown]>)]
    : hasProperties(query) && Object.entries(query);
  if (!entries || entries.some((entry) => !Array.isArray(entry) || typeof entry[0] !== 'string')) {
    return run.expected('a query string, URLSearchParams or a record', query);
  }
  const parts = entries.flatMap(([key, value]) => [key, ...valuesOf(value)]);
  const text = parts.filter((part) => typeof part === 'string');
  return fitsLimit(text.join(''), run) ? entries : FAILED;
}

const FAR_INDEX = 2 ** 30;

/** An object that gains the key `1023` makes room for 1023 values, unless it has once had a far greater key. */
function keepSparse(node: Properties): void {
  if (Object.hasOwn(node, FAR_INDEX)) return;
  node[FAR_INDEX] = undefined;
  delete node[FAR_INDEX];
}

/** Nests a query by its bracketed keys, but for those in `literal`. */
export function queryTree(query: unknown, literal: ReadonlySet<string> | undefined, run: Run): unknown {
  const usual = extensions.jit?.queryTree(query, literal, run);
  if (usual) return usual;
  const entries = entriesOf(query, run);
  return entries === FAILED
    ? FAILED
    : nested(entries, (key) => (literal?.has(key) ? [key] : stepsOf(key)), run);
}

/** Puts each value where the steps of its key lead. A repeated key gives an array. */
export function nested(
  entries: Iterable<readonly [string, unknown]>,
  stepsFor: (key: string) => string[],
  run: Run,
): Properties | Failed {
  const root: Properties = {};
  // The caller's own objects and arrays are never added to.
  const ours = new Set<unknown>();

  function add(node: Properties, key: string, value: unknown, asList: boolean): void {
    const held = getData(node, key);
    if (isSmallIndex(key)) keepSparse(node);
    if (held === undefined && !asList) setOwn(node, key, value);
    else {
      const list = Array.isArray(held) && ours.has(held) ? held : valuesOf(held ?? []);
      ours.add(list);
      for (const item of valuesOf(value)) list.push(item);
      setOwn(node, key, list);
    }
  }

  for (const [key, value] of entries) {
    if (value === undefined || isNoFile(value)) continue;
    const steps = stepsFor(key);
    const asList = steps.length > 1 && steps.at(-1) === '';
    if (asList) steps.pop();
    if (steps.length > run.limits.maxDepth) return run.exceed('maxDepth', steps.slice(0, 1));
    let node = root;
    for (const step of steps.slice(0, -1)) {
      const held = getData(node, step);
      let child = Array.isArray(held) ? held.at(-1) : held;
      if (isPlain(held) && !ours.has(held)) {
        child = compacted({ ...held });
        ours.add(child);
        setOwn(node, step, child);
      } else if (!isPlain(child) || !ours.has(child)) {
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
