// What each call does with its kind.
import { FAILED, type Run } from '../errors/run.js';
import { printData } from '../json/print.js';
import { readText } from '../json/read-text.js';
import { sourceText } from '../json/source.js';
import { isPlain, setOwn } from '../json/values.js';
import { mergeWith, printWith, type Undo } from '../kinds/kind.js';
import { encodeOrDefer } from '../kinds/pending.js';
import type { ClassKind } from '../kinds/type.js';
import type { Job } from './execute.js';
import { queryTree } from './query.js';

export const decodeData: Job = (kind, data, run) => kind.decode(data, run);

export const decodeText: Job = (kind, input, run, scope) => {
  const text = sourceText(input, run);
  return text === FAILED ? FAILED : readText(text, kind, run, scope.profile.duplicateKeys === 'reject');
};

export const decodeQuery: Job = (kind, query, run) => {
  const tree = queryTree(query, (kind as Partial<ClassKind>).plan?.().keys, run);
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

export function patching(instance: unknown): Job {
  return (kind, data, run) => {
    const undo: Undo = [];
    let result: unknown = FAILED;
    try {
      result = inPlace(instance, mergeWith(kind, instance, data, run, undo), run);
      return result;
    } finally {
      if (result === FAILED) {
        const { count, stopped } = run;
        for (const step of undo.reverse()) step();
        // A setter that refuses its old value is no fault of the patch.
        run.rewind(count);
        run.stopped = stopped;
      }
    }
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
  return (kind, value, run, scope) => {
    const data = encodeExact(kind, value, run, scope);
    return data === FAILED ? FAILED : printData(data, run, indent);
  };
}
