import { FAILED, type Run } from '../errors/run.js';
import { compacted, hasProperties, isPlain, type Properties, setOwn } from '../json/values.js';
import { type StepInfo, stepInfo } from './step-info.js';

type Decode = (data: unknown, run: Run) => unknown;

/** A copy of plain objects and arrays. Whatever else they hold is shared, and so is what lies too deep to be read. */
function copyOfData(
  data: unknown,
  levels: number,
  originals: Map<unknown, unknown>,
  open = new Map<unknown, unknown>(),
): unknown {
  if (levels < 0 || !(Array.isArray(data) || isPlain(data))) return data;
  if (open.has(data)) return open.get(data);
  const copy = (Array.isArray(data) ? [] : {}) as Properties;
  open.set(data, copy);
  for (const [key, item] of Object.entries(data))
    setOwn(copy, key, copyOfData(item, levels - 1, originals, open));
  open.delete(data);
  const whole = Array.isArray(data) ? copy : compacted(copy);
  originals.set(whole, data);
  return whole;
}

function isUnchanged(copy: unknown, original: unknown): boolean {
  if (Object(copy) !== copy || Object(original) !== original) return Object.is(copy, original);
  const [now, before] = [copy, original].map((each) => Object.entries(each as object).flat()) as [
    unknown[],
    unknown[],
  ];
  return now.length === before.length && before.every((item, index) => isUnchanged(now[index], item));
}

/** A copy that no hook has changed is still spelled as in the text, which a raw field keeps. */
function sourceFor(source: NonNullable<Run['source']>, originals: Map<unknown, unknown>): Run['source'] {
  return {
    spellingOf(data, run) {
      const original = originals.get(data);
      return source.spellingOf(original && isUnchanged(data, original) ? original : data, run);
    },
  };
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
    const originals = new Map<unknown, unknown>();
    let data = copyOfData({ ...given }, run.limits.maxDepth - run.depth, originals);
    for (const hook of hooks) {
      if (!hasProperties(data)) break;
      const copy = data;
      const result = run.attemptNow(() => hook(copy, stepInfo(profiles, run.context)));
      if (result !== undefined) data = result;
    }
    if (data === FAILED) return FAILED;
    // A hook may put in objects that others hold too, so the data is no longer ours to keep.
    const { medium, source } = run;
    run.medium = 'data';
    run.source = source && sourceFor(source, originals);
    const value = decode(data, run);
    run.medium = medium;
    run.source = source;
    return value;
  };
}
