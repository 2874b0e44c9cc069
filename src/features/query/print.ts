// Written data, as the pairs of a query.

import { FAILED, Run } from '../../core/issues/run.js';
import { extensions } from '../../core/resolve/extensions.js';
import { type Job } from '../../core/run/options.js';
import { encodeOrDefer } from '../../types/pending.js';
import { Bracketed, isEmpty, isSingle, OnlyItem, textOf } from './kind.js';

/** UTF-8 has no bytes for half of a surrogate pair. */
export const BROKEN: RegExp = /\p{Surrogate}/u;
export const UNFIT_KEY: RegExp = /^$|[[\]\p{Surrogate}]/u;

/** `tag=` alone counts as absent, so an array of one empty string gets an index. */
export const repeatsKey = (data: unknown): data is unknown[] =>
  Array.isArray(data) && data.every(isSingle) && (data.length > 1 || data[0] !== '');

function addPair(query: URLSearchParams, key: string, text: string, run: Run): void {
  if (BROKEN.test(text)) run.fail('format', 'a query cannot hold half of a surrogate pair');
  else query.append(key, text);
}

function addEach(query: URLSearchParams, data: object, keyFor: (step: string) => string, run: Run): void {
  for (const [step, item] of Object.entries(data)) {
    if (item === undefined) continue;
    const mark = run.count;
    if (item instanceof Bracketed) add(query, keyFor(step), item.data, run);
    else if (UNFIT_KEY.test(step))
      run.fail(
        'format',
        'a query cannot hold a key that is empty, or has a bracket or half of a surrogate pair',
      );
    else add(query, keyFor(step), item, run);
    run.nest(mark, Array.isArray(data) ? Number(step) : step);
  }
}

function add(query: URLSearchParams, key: string, data: unknown, run: Run): void {
  // A declared key may end in brackets of its own, as `ids[]` does.
  const stem = key.replace(/\[]$/, '');
  if (data instanceof OnlyItem) addPair(query, `${stem}[]`, data.text, run);
  else if (data === null) run.fail('type', 'a query cannot hold null');
  else if (isSingle(data)) addPair(query, key, textOf(data), run);
  else if (isEmpty(data)) run.fail('type', 'a query cannot hold an empty value');
  else if (repeatsKey(data)) addEach(query, data, () => key, run);
  else addEach(query, data as object, (step) => stem + step.replace(/^[^[]*/, (name) => `[${name}]`), run);
}

export const encodeQuery: Job = (kind, value, run) => {
  // Long integers and decimals keep their digits.
  run.medium = 'text';
  const data = encodeOrDefer(kind, value, run);
  if (data === FAILED) return FAILED;
  if (isSingle(data) || data instanceof OnlyItem)
    return run.expected('a value that is written as an object', value, 'type', 'object');
  const usual = extensions.jit?.queryOf(data as object, run);
  if (usual) return usual;
  const query = new URLSearchParams();
  addEach(query, data as object, (step) => step, run);
  return run.count ? FAILED : query;
};
