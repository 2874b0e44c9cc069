import { describe, sortOf } from './describe.js';
import { DefinitionError } from './errors.js';
import {
  annotate,
  type Issue,
  type IssueCode,
  type Path,
  type Sort,
  type TrailStep,
  trailOf,
} from './issue.js';
import { type Limits, limitMessage } from './limits.js';
import { addWords, PLAIN_SORTS } from './words.js';

export { type Limits, limitMessage };

/** What a step returns in place of a value once it has recorded its issues. */
export const FAILED: unique symbol = Symbol.for('tagwire.failed');

/** The type of {@link FAILED}. */
export type Failed = typeof FAILED;

/** A field's place in the object that is being read. */
export interface FieldKey {
  pathIn(data: unknown): readonly string[];
  readonly trail: readonly TrailStep[];
}

/** Where a value lies in its container. */
export type Key = string | number | FieldKey | undefined;

/** The keys that a call picks at one level, each with those below it. An empty map there stands for all of them. */
export interface Picked extends ReadonlyMap<string, Picked> {
  /** Set once a type or a value is known to have the key that leads here. */
  found?: boolean;
  /** Set once a class has been compared with this level, so that a key which was not found is wrong. */
  asked?: boolean;
  /** Where all keys are picked: the steps that were named too, which may spell a key with a dot. */
  further?: Picked;
}

/** A level takes three places in `Run.levels`: the container, what walks it, and its key in the level before. */
export const LEVEL = 3;
/** Up to this depth, looking through the levels is quicker than keeping an index of them. */
const SHALLOW = 32;

function prepend<Item>(list: Item[], first: readonly Item[]): void {
  if (list.length) list.unshift(...first);
  else for (const item of first) list.push(item);
}

/**
 * The state of one call. Paths cost nothing until a step fails: the step records an issue with an empty path, and
 * each container on the way out puts its own key in front.
 */
export class Run {
  /** How many issues there are. A container notes it before its children run, to learn which issues are theirs. */
  count = 0;
  /** @internal */
  issues: Issue[] = [];
  /** Set when nothing more should be visited. */
  stopped = false;
  /** How many arrays and objects lie around the current value. */
  depth = 0;
  /**
   * Reading: whether the data is the caller's (`data`), or was `parsed` in this call, and so needs no copy and holds no
   * cycle. Writing: whether the result is plain JSON `data` or will become `text`.
   */
  medium: 'data' | 'parsed' | 'text' = 'data';
  /** Set inside a write-only field, whose value no message may quote. */
  secret = false;
  /** Set inside a field whose instances a plugin leaves unchecked. @internal */
  unchecked = false;
  /** The containers around the current value. @internal */
  levels: unknown[] | undefined = undefined;
  /** Where the value that is being read lies in the innermost of them. @internal */
  key: Key = undefined;
  /** How the text that is being read spells its values. @internal */
  source: { spellingOf(data: unknown, run: Run): string | Failed | undefined } | undefined = undefined;
  /** Set in an asynchronous call: the checks, or the promises among the values, that it must wait for. @internal */
  awaited: unknown[] | undefined = undefined;
  /** Whether `expected` and `received` are ordinary keys of its issues. @internal */
  showsWords = false;
  /** Set when the written data holds a long integer or raw text, which the platform cannot print. @internal */
  wroteExact = false;
  /** The keys to write at this level, if not all. @internal */
  pick: Picked | undefined = undefined;
  /** Counts each container of a write under `pick`, which may go round a cycle. @internal */
  meter: ((container: unknown) => void) | undefined = undefined;
  /** Whether a write leaves out a reference to an object further up. It never changes. @internal */
  omitsCycles = false;
  /** The resolver of the call, whose profile a call from a `toJSON()` takes over. It never changes. @internal */
  resolver: unknown = undefined;
  #deepLevels: Map<unknown, number> | undefined;

  constructor(
    /** The serializer's limits. */
    readonly limits: Limits,
    /** The `context` option of the call. */
    readonly context: unknown,
  ) {}

  /** Whether a value must be looked at before its kind writes it. @internal */
  get needsPrecheck(): boolean {
    return this.omitsCycles || this.awaited !== undefined;
  }

  /** Makes a run that has succeeded ready for another call, and lets go of the last one's values. @internal */
  reset(): this {
    this.medium = 'data';
    this.wroteExact = this.showsWords = false;
    this.depth = 0;
    this.levels = this.#deepLevels = this.key = this.pick = this.meter = this.awaited = undefined;
    return this;
  }

  /** Records a fault at the current value. */
  fail(code: IssueCode, message: string, details?: Partial<Issue>): Failed {
    const { expected, received, ...others } = details ?? {};
    return this.record(addWords({ path: [], code, message, ...others }, this.showsWords, expected, received));
  }

  /** @internal */
  record(issue: Issue): Failed {
    if (this.stopped) return FAILED;
    return this.count >= this.limits.maxIssues ? this.exceed('maxIssues') : this.#add(issue);
  }

  /** Records that `value` is not what was `expected`, such as "a string". `sort` is the issue's `expected`. */
  expected(
    expected: string,
    value: unknown,
    code: IssueCode = 'type',
    sort = PLAIN_SORTS.get(expected),
  ): Failed {
    let hint = '';
    if (value instanceof Promise) {
      // Nobody will await it, so it must not reject unhandled. The call goes on, to meet the other promises too.
      value.catch(() => {});
      if (this.count >= this.limits.maxIssues) return FAILED;
      hint = ' (toJSONAsync awaits a promise, but not for @Embedded, @Rest or inside a string)';
    }
    const message = `expected ${expected}${hint}, got ${describe(value, this.secret)}`;
    return this.record(addWords({ path: [], code, message }, this.showsWords, sort, sortOf(value)));
  }

  /** Records that a required key is absent. @internal */
  missing(label: string, expected: Sort): Failed {
    return this.fail('required', `required, but missing; expected ${label}`, { expected });
  }

  /** Records that a limit was passed, and stops the call. */
  exceed(limit: keyof Limits, path: Path = []): Failed {
    return this.stop({ path, code: 'limit', message: limitMessage(limit, this.limits) });
  }

  /** Records a fault after which nothing more is visited. @internal */
  stop(issue: Issue): Failed {
    if (!this.stopped) this.#add(issue);
    this.stopped = true;
    return FAILED;
  }

  /** Records what a user's function threw. */
  threw(cause: unknown): Failed {
    if (cause instanceof DefinitionError) throw cause;
    const told = (cause as Error | undefined)?.message ?? cause;
    const message = this.secret || typeof told !== 'string' ? 'the value was refused' : told;
    const issue: Issue = { path: [], code: 'custom', message };
    annotate(issue, 'cause', cause);
    return this.record(issue);
  }

  /** Calls a user's function, turning what it throws into an issue. */
  attempt<T>(action: () => T): T | Failed {
    try {
      return action();
    } catch (cause) {
      return this.threw(cause);
    }
  }

  /** `attempt`, for a step of reading, which nothing awaits. */
  attemptNow<T>(action: () => T): T | Failed {
    const result = this.attempt(action);
    if (!(result instanceof Promise)) return result;
    result.catch(() => {});
    throw new DefinitionError(
      'a decode, transform, fromJSON, create, beforeRead or afterRead function returned a promise; make it synchronous, and put asynchronous checks in a validation rule',
    );
  }

  /** Runs a step, whose values no message may quote if `secret`. @internal */
  secretly<T>(step: () => T, secret = true): T {
    const outer = this.secret;
    this.secret = outer || secret;
    const result = step();
    this.secret = outer;
    return result;
  }

  /** The text that the value being read had in the input, if it came from text. @internal */
  spellingOf(data: unknown): string | Failed | undefined {
    return this.source?.spellingOf(data, this);
  }

  #add(issue: Issue): Failed {
    this.count = this.issues.push(issue);
    return FAILED;
  }

  /** Puts `key` before the path of every issue since `mark`, and returns the next mark. */
  nest(mark: number, key: string | number | undefined): number {
    return this.nestAt(mark, key, undefined);
  }

  /** `nest`, also for a field, whose path depends on the `data` that holds it. @internal */
  nestAt(mark: number, key: Key, data: unknown): number {
    if (key === undefined || mark >= this.count) return this.count;
    const trail = typeof key === 'object' ? key.trail : [{ property: key }];
    const path = typeof key === 'object' ? key.pathIn(data) : [key];
    for (let index = mark; index < this.issues.length; index++) {
      const issue = this.issues[index] as Issue;
      prepend(trailOf(issue), trail);
      prepend(issue.path, path);
    }
    return this.count;
  }

  /** Takes back the issues since `mark`, to try something else. @internal */
  rewind(mark: number): Issue[] {
    this.count = mark;
    this.stopped = false;
    return this.issues.splice(mark);
  }

  /** How deep a quick look ahead may go. It is short, since a look that fails is repeated one level down. @internal */
  get lookAhead(): number {
    return Math.min(this.limits.maxDepth - this.depth, 6);
  }

  /** Goes one level down into `container`. On `true`, the caller must decrease `depth` when it is done. */
  enter(container: unknown): boolean {
    return this.open(container, undefined);
  }

  /**
   * `enter`, saying what walks the container. To meet an object again is a cycle only under the same walker: another
   * class may show just a part of it. @internal
   */
  open(container: unknown, walker: unknown): boolean {
    const { depth } = this;
    if (depth > 0 && this.medium !== 'parsed' && this.#isWalking(container, walker))
      return this.stop({ path: [], code: 'cycle', message: 'the value contains itself' }) !== FAILED;
    if (depth >= this.limits.maxDepth) return this.exceed('maxDepth') !== FAILED;
    this.meter?.(container);
    // Room for four levels, which most values do not pass.
    this.levels ??= [0, 0, undefined, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    const at = depth * LEVEL;
    this.levels[at] = container;
    // A pick ends, however the objects refer to each other.
    this.levels[at + 1] = this.pick ?? walker;
    this.levels[at + 2] = this.key;
    this.key = undefined;
    this.depth = depth + 1;
    return true;
  }

  #isWalking(container: unknown, walker: unknown): boolean {
    const levels = this.levels ?? [];
    // One kind of a third party's may hand its container on to another.
    const end = (walker ? this.depth : this.depth - 1) * LEVEL;
    const shallowEnd = Math.min(end, SHALLOW * LEVEL);
    const own = this.pick ?? walker;
    for (let at = 0; at < shallowEnd; at += LEVEL)
      if (levels[at] === container && levels[at + 1] === own) return true;
    if (this.depth < SHALLOW) return false;
    this.#deepLevels ??= new Map();
    const at = this.#deepLevels.get(container) ?? end;
    this.#deepLevels.set(container, this.depth * LEVEL);
    return at < end && levels[at] === container && levels[at + 1] === own;
  }

  /** Whether a value is left out, as a reference to an object that is being written further up. @internal */
  omits(value: unknown): boolean {
    return this.omitsCycles && typeof value === 'object' && this.isInside(value);
  }

  /** Whether an object is one of the open containers. @internal */
  isInside(value: unknown): boolean {
    for (let depth = 0; depth < this.depth; depth++) if (this.levels?.[depth * LEVEL] === value) return true;
    return false;
  }
}
