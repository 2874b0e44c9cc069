import { describe } from './describe.js';
import { DefinitionError } from './errors.js';
import type { Issue, IssueCode, Path } from './issue.js';

/** What a step returns in place of a value once it has recorded its issues. */
export const FAILED: unique symbol = Symbol.for('tagwire.failed');

/** The type of {@link FAILED}. */
export type Failed = typeof FAILED;

/** Bounds on the work that one call may do. */
export interface Limits {
  /** How deep arrays and objects may nest. Default 500. */
  maxDepth: number;
  /** The size of one text or one streamed item. Default 64 MiB. */
  maxBytes: number;
  /** How many faults are listed before reading stops. Default 100. */
  maxIssues: number;
  /** The digits of one integer. Default 4096. */
  maxDigits: number;
}

/** The message of a `limit` issue, which names the option that raises the limit. */
export function limitMessage(limit: keyof Limits, limits: Limits): string {
  const unit = limit === 'maxDepth' ? 'levels of nesting' : limit.slice(3).toLowerCase();
  return `more than ${limits[limit]} ${unit}; raise limits.${limit} to allow more`;
}

/** A fault on its way out to the caller, or the place of a raw value whose source text is wanted. */
export type Finding = Issue | { path: Path; code?: undefined };

/**
 * The state of one call. Nothing here costs anything until a step fails: the step records an issue with an
 * empty path, and each container on the way out puts its own key in front.
 */
export class Run {
  /** `findings.length`. A container notes it before its children run, to learn which findings are theirs. */
  count = 0;
  /** @internal */
  findings: Finding[] | undefined = undefined;
  /** Set when nothing more should be visited. */
  stopped = false;
  /** How many arrays and objects lie around the current value. */
  depth = 0;
  /**
   * Reading: whether the data is the caller's (`data`), or ours from `JSON.parse` (`text`) or from the reader
   * that loses no digit (`exact`). Writing: whether the result is plain JSON `data` or will become `text`.
   */
  medium: 'data' | 'text' | 'exact' = 'data';
  /** Set when the platform's JSON would lose something: a long integer, or raw text. @internal */
  needsExact = false;
  /** Set inside a write-only field, whose value no message may quote. */
  secret = false;
  /** Set in an asynchronous write, where a promise stands for its value. @internal */
  awaits = false;
  /** How many promises an asynchronous write has met. @internal */
  promises = 0;
  /** The answers of the checks so far, in an asynchronous read. @internal */
  verdicts: { asked: number; answers: unknown[] } | undefined = undefined;
  /** Below this depth nobody looks for cycles. @internal */
  unwatchedDepth: number;
  /** @internal */
  ancestors: unknown[] | undefined = undefined;
  private faults = 0;

  constructor(
    /** The serializer's limits. */
    readonly limits: Limits,
    /** The `context` option of the call. */
    readonly context: unknown,
  ) {
    this.unwatchedDepth = Math.min(limits.maxDepth, 32);
  }

  /** Records a fault at the current value. */
  fail(code: IssueCode, message: string, details?: Partial<Issue>): Failed {
    return this.record({ path: [], code, message, ...details });
  }

  /** @internal */
  record(issue: Issue): Failed {
    if (this.stopped) return FAILED;
    return this.faults >= this.limits.maxIssues ? this.exceed('maxIssues') : this.add(issue);
  }

  /** Records that `value` is not what was `expected`, such as "a string". */
  expected(expected: string, value: unknown, code: IssueCode = 'type'): Failed {
    if (value instanceof Promise)
      expected += ' (toJSONAsync awaits a promise, but not for @Embedded, @Rest or inside a string)';
    return this.fail(code, `expected ${expected}, got ${describe(value, this.secret)}`);
  }

  /** Records that a required key is absent. @internal */
  missing(expected: string): Failed {
    return this.fail('required', `required, but missing; expected ${expected}`);
  }

  /** Records that a limit was passed, and stops the call. */
  exceed(limit: keyof Limits, path: Path = []): Failed {
    return this.stop({ path, code: 'limit', message: limitMessage(limit, this.limits) });
  }

  /** Records that the current value contains itself, and stops the call. @internal */
  cycle(): Failed {
    return this.stop({ path: [], code: 'cycle', message: 'the value contains itself' });
  }

  /** Records a fault after which nothing more is visited. @internal */
  stop(issue: Issue): Failed {
    if (!this.stopped) this.add(issue);
    this.stopped = true;
    return FAILED;
  }

  /** Gives up on data that `JSON.parse` may have rounded, so that the text is read again. @internal */
  askForExact(): Failed {
    this.needsExact = this.stopped = true;
    return FAILED;
  }

  /** Records what a user's function threw. */
  threw(cause: unknown): Failed {
    if (cause instanceof DefinitionError) throw cause;
    const before = this.count;
    const message = (cause as Error | undefined)?.message ?? cause;
    this.fail('custom', this.secret || typeof message !== 'string' ? 'the value was refused' : message);
    if (!this.stopped) Object.defineProperty(this.findings?.[before], 'cause', { value: cause });
    return FAILED;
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
      'a decode, transform, fromJSON, create or afterRead function returned a promise; make it synchronous, and put asynchronous checks in a validation rule',
    );
  }

  /** Runs a step whose values no message may quote. @internal */
  secretly<T>(step: () => T): T {
    const { secret } = this;
    this.secret = true;
    const result = step();
    this.secret = secret;
    return result;
  }

  /** @internal */
  add(finding: Finding): Failed {
    if (finding.code) this.faults++;
    this.findings ??= [];
    this.count = this.findings.push(finding);
    return FAILED;
  }

  /** Puts `key` before the path of every finding since `mark`, and returns the next mark. */
  nest(mark: number, key: string | number | undefined): number {
    if (key !== undefined)
      for (let index = mark; index < this.count; index++) this.findings?.[index]?.path.unshift(key);
    return this.count;
  }

  /** Takes back the findings since `mark`, to try something else. @internal */
  rewind(mark: number): Finding[] {
    const taken = this.findings?.splice(mark) ?? [];
    for (const finding of taken) if (finding.code) this.faults--;
    this.count = mark;
    this.stopped = false;
    return taken;
  }

  /** How deep a quick look ahead may go. It is short, since a look that fails is repeated one level down. @internal */
  get lookAhead(): number {
    return Math.min(this.limits.maxDepth - this.depth, 6);
  }

  /** Goes one level down into `container`. On `true`, the caller must decrease `depth` when it is done. */
  enter(container: unknown): boolean {
    return ++this.depth <= this.unwatchedDepth || this.enterWatched(container);
  }

  private enterWatched(container: unknown): boolean {
    const { depth } = this;
    this.ancestors ??= [];
    this.ancestors[depth] = container;
    // A cycle goes on for ever, so looking at each doubling of the depth finds it, at a cost that stays linear.
    const looks = !this.unwatchedDepth || !(depth & (depth - 1));
    if (looks && this.ancestors.indexOf(container) < depth) this.cycle();
    else if (depth > this.limits.maxDepth) this.exceed('maxDepth');
    else return true;
    this.depth--;
    return false;
  }
}
