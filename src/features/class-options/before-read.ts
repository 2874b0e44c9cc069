// Running `beforeRead` hooks, each on a copy that it may change.
import { FAILED, Run } from '../../core/issues/run.js';
import { isRounded, Spellings, setSpelling, spellingIn } from '../../core/json/spellings.js';
import { compacted, hasProperties, isPlain, type Properties, setOwn } from '../../core/json/values.js';
import { type StepInfo, stepInfo } from '../../types/step-info.js';

type Decode = (data: unknown, run: Run) => unknown;

/** A number with more digits than a double has, which it takes along wherever a hook moves it. */
class LongNumber extends Number {
  constructor(readonly text: string) {
    super(text);
  }

  override toString(): string {
    return this.text;
  }
}

/** Fifteen digits and a point. */
const SAFE_LENGTH = 16;

/** A hook inside another's data copies that data again, so all copies below the outermost hook share a budget. */
let budget: { left: number } | undefined;
const FREE_VALUES = 500_000;
const MOST_COPIES = 32;

class Copier {
  count = 0;
  /** Set once the hook has the first copy, and what it gives is copied for the kinds. */
  isAfterHook = false;
  hasSpellings = false;
  private readonly open = new Map<unknown, unknown>();

  constructor(private readonly spellings: Spellings | undefined) {}

  private copyItem(from: Properties, to: Properties, key: string, levels: number): void {
    let item = from[key];
    let text = this.spellings && spellingIn(from, key);
    if (item instanceof LongNumber) [item, text] = [item.valueOf(), item.text];
    else if (text !== undefined && typeof item === 'number' && !this.isAfterHook) {
      this.hasSpellings = true;
      if (text.length > SAFE_LENGTH || isRounded(item, text))
        [item, text] = [new LongNumber(text), undefined];
    }
    setOwn(to, key, this.copy(item, levels));
    setSpelling(to, key, text);
  }

  /** A copy of plain objects and arrays. Whatever else they hold is shared, and so is what lies too deep to be read. */
  copy(data: unknown, levels: number): unknown {
    this.count++;
    if (levels < 0 || !(Array.isArray(data) || isPlain(data))) return data;
    if (this.open.has(data)) return this.open.get(data);
    const copy = (Array.isArray(data) ? [] : {}) as Properties;
    this.open.set(data, copy);
    for (const key of Object.keys(data)) this.copyItem(data as Properties, copy, key, levels - 1);
    this.open.delete(data);
    const whole = Array.isArray(data) ? copy : compacted(copy);
    const original = this.spellings?.copies.get(data)?.original ?? data;
    this.spellings?.copies.set(whole, { original, isUnchanged: () => isUnchanged(whole, original) });
    return whole;
  }
}

/** `decode`, on what the `beforeRead` hooks make of a copy of the data. A hook that gives nothing has changed its copy. */
export function afterHooks(
  hooks: readonly ((data: Properties, info: StepInfo) => unknown)[],
  profiles: readonly string[],
  decode: Decode,
): Decode {
  if (!hooks.length) return decode;

  function migrated(given: Properties, run: Run): unknown {
    const spellings = run.source instanceof Spellings ? run.source : undefined;
    const levels = run.limits.maxDepth - run.depth;
    const copier = new Copier(spellings);
    let data = copier.copy({ ...given }, levels);
    budget ??= { left: FREE_VALUES + MOST_COPIES * copier.count };
    budget.left -= copier.count;
    if (budget.left < 0)
      return run.stop({
        path: [],
        code: 'limit',
        message: 'too much data lies below so many levels of beforeRead',
      });
    for (const hook of hooks) {
      if (!hasProperties(data)) break;
      const copy = data;
      const result = run.attemptNow(() => hook(copy, stepInfo(profiles, run.context)));
      if (result !== undefined) data = result;
    }
    copier.isAfterHook = true;
    return copier.hasSpellings ? copier.copy(data, run.limits.maxDepth) : data;
  }

  return (given, run) => {
    if (!hasProperties(given)) return decode(given, run);
    const [outer, { medium }] = [budget, run];
    // A hook may put in objects that others hold too, so the data is no longer ours to keep.
    run.medium = 'data';
    try {
      const data = migrated(given, run);
      return data === FAILED ? FAILED : decode(data, run);
    } finally {
      budget = outer;
      run.medium = medium;
    }
  };
}

function isUnchanged(copy: unknown, original: unknown): boolean {
  if (Object(copy) !== copy || Object(original) !== original) return Object.is(copy, original);
  const now = Object.entries(copy as object).flat();
  const before = Object.entries(original as object).flat();
  return now.length === before.length && before.every((item, index) => isUnchanged(now[index], item));
}
