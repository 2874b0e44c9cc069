// What each call does with its kind.

import { FAILED, Run } from '../core/issues/run.js';
import { printData } from '../core/json/print.js';
import { RawJson } from '../core/json/raw.js';
import { readText } from '../core/json/read-text.js';
import { sourceText } from '../core/json/source.js';
import { isPlain, setOwn } from '../core/json/values.js';
import { extensions } from '../core/resolve/extensions.js';
import { type Resolver } from '../core/resolve/resolver.js';
import { type Job } from '../core/run/options.js';
import { clonerFor } from '../features/clone/recipes.js';
import { finishChanges, type Patch } from '../features/patch/changes.js';
import { queryTree } from '../features/query/parse.js';
import { type Kind, printWith } from '../types/kind.js';
import { mergeWith } from '../types/merge.js';
import { encodeOrDefer } from '../types/pending.js';
import { asClass } from '../types/union/kind.js';

export const decodeData: Job = (kind, data, run) => kind.decode(data, run);

export const decodeText: Job = (kind, input, run, resolver) => {
  const text = sourceText(input, run);
  if (text === FAILED) return FAILED;
  const options = resolver.textOptions(kind);
  const bytes = input instanceof Uint8Array ? input : undefined;
  const scans = resolver.configuration.compile && !options.rejectsDuplicates;
  return readText(
    text,
    kind,
    run,
    options,
    scans ? extensions.jit?.scanText(kind, text, bytes, run, options) : undefined,
  );
};

export const decodeQuery: Job = (kind, query, run) => {
  const tree = queryTree(query, asClass(kind)?.plan().keys, run);
  return tree === FAILED ? FAILED : kind.decode(tree, run);
};

/** A caller of `patch` may ignore what it returns, so the change must be in the object that was given. */
function inPlace(given: unknown, patched: unknown, run: Run): unknown {
  if (patched === given || patched === FAILED) return patched;
  if (!isPlain(given) || !isPlain(patched)) {
    return run.fail(
      'type',
      'this patch would replace the value, and cannot change it in place; use fromJSON',
    );
  }
  for (const key of Object.keys(given)) if (!Object.hasOwn(patched, key)) delete given[key];
  for (const key of Object.keys(patched)) setOwn(given, key, patched[key]);
  return given;
}

function takeBack(patch: Patch, run: Run): void {
  const { count, stopped } = run;
  for (const step of patch.reverse()) step();
  // A setter that refuses its old value is no fault of the patch.
  run.rewind(count);
  run.stopped = stopped;
}

function patchData(root: unknown, kind: Kind, data: unknown, run: Run, resolver: Resolver): unknown {
  const patch: Patch = Object.assign([], { root, changes: [], cloner: clonerFor(resolver) });
  let result: unknown = FAILED;
  try {
    const merged = mergeWith(kind, root, data, run, patch);
    finishChanges(patch, run);
    result = inPlace(root, run.count ? FAILED : merged, run);
    return result;
  } finally {
    if (result === FAILED) takeBack(patch, run);
  }
}

/** A patch may come as raw text, in which long integers and decimals keep their digits. */
export function patching(root: unknown): Job {
  return (kind, given, run, resolver) => {
    const decode = (data: unknown): unknown => patchData(root, kind, data, run, resolver);
    return given instanceof RawJson
      ? readText(given.text, { decode }, run, resolver.textOptions(kind))
      : decode(given);
  };
}

export const encodeData: Job = encodeOrDefer;

export const encodeExact: Job = (kind, value, run: Run) => {
  run.medium = 'text';
  return encodeOrDefer(kind, value, run);
};

export const encodeText: Job = (kind, value, run) => {
  run.medium = 'text';
  return printWith(kind, value, run);
};

export function encodeIndented(indent: number | string): Job {
  return (kind, value, run, resolver) => {
    const data = encodeExact(kind, value, run, resolver);
    return data === FAILED ? FAILED : printData(data, run, indent);
  };
}
