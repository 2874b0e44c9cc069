import { FAILED, type Run } from '../errors/run.js';
import { compacted, hasProperties, isPlain, type Properties, setOwn } from '../json/values.js';
import { type StepInfo, stepInfo } from './step-info.js';

type Decode = (data: unknown, run: Run) => unknown;

/** A copy of plain objects and arrays. Whatever else they hold is shared, and so is what lies too deep to be read. */
function copyOfData(data: unknown, levels: number, copies: Map<unknown, unknown>): unknown {
  if (levels < 0 || !(Array.isArray(data) || isPlain(data))) return data;
  if (copies.has(data)) return copies.get(data);
  const copy = (Array.isArray(data) ? [] : {}) as Properties;
  copies.set(data, copy);
  for (const [key, item] of Object.entries(data)) setOwn(copy, key, copyOfData(item, levels - 1, copies));
  copies.delete(data);
  return Array.isArray(data) ? copy : compacted(copy);
}

/** `decode`, on what the `beforeRead` hooks make of a copy of the data. A hook that gives nothing has changed its copy. */
export function afterHooks(
  hooks: readonly ((data: Properties, info: StepInfo) => unknown)[],
  profiles: readonly string[],
  decode: Decode,
): Decode {
  if (!hooks.length) return decode;
  return (given, run) => {
    if (!hasProperties(given)) return decode(given, run);
    let data = copyOfData({ ...given }, run.limits.maxDepth - run.depth, new Map());
    for (const hook of hooks) {
      if (!hasProperties(data)) break;
      const copy = data;
      const result = run.attemptNow(() => hook(copy, stepInfo(profiles, run.context)));
      if (result !== undefined) data = result;
    }
    if (data === FAILED) return FAILED;
    // A hook may put in objects that others hold too, so the data is no longer ours to keep.
    const { medium } = run;
    run.medium = 'data';
    const value = decode(data, run);
    run.medium = medium;
    return value;
  };
}
