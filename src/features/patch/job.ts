// The call `patch`: both halves, and taking them back on a fault.
import { DefinitionError } from '../../core/issues/errors.js';
import { FAILED, Run } from '../../core/issues/run.js';
import { RawJson } from '../../core/json/raw.js';
import { readText } from '../../core/json/read-text.js';
import { classOf, hasToJson, isPlain, setOwn } from '../../core/json/values.js';
import { ormOfValue } from '../../core/orms/hook.js';
import { extensions } from '../../core/resolve/extensions.js';
import { type Job, type WriteOptions } from '../../core/run/options.js';
import { mergeWith } from '../../types/merge.js';
import { type Type } from '../../types/type.js';
import { finishChanges } from './changes.js';

export function typeToPatch(instance: object, options: WriteOptions | undefined): Type {
  if (options?.pick)
    throw new DefinitionError('pick is for writing; to limit what a patch sets, use a profile');
  if (options?.type) return options.type;
  if (!instance || isPlain(instance))
    throw new DefinitionError('patch needs an instance of a class, or the option `type`');
  const obstacle = hasToJson(instance) && ormOfValue(instance)?.whyUnpatched;
  if (obstacle) throw new DefinitionError(obstacle);
  return classOf(instance);
}

/** A caller of `patch` may ignore what it returns, so the change must be in the object that was given. */
function inPlace(given: unknown, patched: unknown, run: Run): unknown {
  if (patched === given || patched === FAILED) return patched;
  if (!isPlain(given) || !isPlain(patched))
    return run.fail(
      'type',
      'this patch would replace the value, and cannot change it in place; use fromJSON',
    );
  for (const key of Object.keys(given)) if (!Object.hasOwn(patched, key)) delete given[key];
  for (const key of Object.keys(patched)) setOwn(given, key, patched[key]);
  return given;
}

export function patching(root: unknown): Job {
  return (kind, given, run, resolver) => {
    if (extensions.jit?.patch(kind, root, given, run)) return root;
    function decode(data: unknown): unknown {
      const patch = Object.assign([] as (() => void)[], { root, changes: [], resolver });
      let result: unknown = FAILED;
      try {
        const merged = mergeWith(kind, root, data, run, patch);
        if (finishChanges(patch.changes, patch, run)) result = inPlace(root, merged, run);
        return result;
      } finally {
        if (result === FAILED) for (const step of patch.reverse()) step();
      }
    }
    // A patch may come as raw text, in which long integers and decimals keep their digits.
    return given instanceof RawJson
      ? readText(given.text, { decode }, run, resolver.textOptions(kind))
      : decode(given);
  };
}
