// What each call does with its kind.

import { FAILED, Run } from '../core/issues/run.js';
import { readText } from '../core/json/read-text.js';
import { sourceText } from '../core/json/source.js';
import { type Job } from '../core/run/options.js';
import { queryTree } from '../features/query/parse.js';
import { printWith } from '../types/kind.js';
import { encodeOrDefer } from '../types/pending.js';
import { asClass } from '../types/union/kind.js';

export const decodeData: Job = (kind, data, run) => kind.decode(data, run);

export const decodeText: Job = (kind, input, run, resolver) => {
  const text = sourceText(input, run);
  return text === FAILED ? FAILED : readText(text, kind, run, resolver.textOptions(kind));
};

export const decodeQuery: Job = (kind, query, run) => {
  const tree = queryTree(query, asClass(kind)?.plan().keys, run);
  return tree === FAILED ? FAILED : kind.decode(tree, run);
};

export const encodeData: Job = encodeOrDefer;

export const encodeExact: Job = (kind, value, run: Run) => {
  run.medium = 'text';
  return encodeOrDefer(kind, value, run);
};

export const encodeText: Job = (kind, value, run) => {
  run.medium = 'text';
  return printWith(kind, value, run);
};
