// Running one call: its state, and its issues as an error.

import { DecodeError, EncodeError } from '../core/issues/errors.js';
import { FAILED, Run } from '../core/issues/run.js';
import { extensions } from '../core/resolve/extensions.js';
import { Resolver } from '../core/resolve/resolver.js';
import { type CallOptions, type Job, type WriteOptions } from '../core/run/options.js';
import { settle } from '../features/async-write.js';
import { refuseUnknownPicks, startPick } from '../features/pick.js';
import { type Kind } from '../types/kind.js';
import { callAbove } from '../types/outer-call.js';
import { type Type } from '../types/type.js';
import { formOf } from '../types/type-node.js';

/** The result of a safe call. */
export type Result<T> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: DecodeError };

/** A user's step may start another call, which then finds no idle run. */
function takeRun(resolver: Resolver, context: unknown): Run {
  let run = resolver.idleRun;
  resolver.idleRun = undefined;
  if (run !== undefined && context === undefined) return run;
  run = new Run(resolver.configuration.limits, context);
  run.omitsCycles = resolver.omitsCycles && !resolver.options.reading;
  run.resolver = resolver;
  return run;
}

function perform(job: Job, kind: Kind, input: unknown, run: Run): unknown {
  try {
    return job(kind, input, run, run.resolver as Resolver);
  } catch (error) {
    // With `maxDepth` raised far enough, the stack ends first.
    const overflowed = /^(RangeError|InternalError): .*(call stack|recursion)/.test(`${error}`);
    if (!overflowed || (run.depth < 100 && run.medium !== 'parsed')) throw error;
    run.rewind(0);
    const message = 'nested deeper than the stack allows, which limits.maxDepth cannot raise';
    return run.stop({ path: [], code: 'limit', message });
  }
}

/** Gives the result of a call or throws its issues, and keeps its run for the next. */
function conclude(result: unknown, kind: Kind, run: Run): unknown {
  const resolver = run.resolver as Resolver;
  if (result === FAILED) {
    const subject = (formOf(kind) !== 'any' && kind.label) || undefined;
    throw new (resolver.options.reading ? DecodeError : EncodeError)(run.issues, subject);
  }
  if (run.count === 0 && run.context === undefined) resolver.idleRun = run.reset();
  return result;
}

export function execute(job: Job, resolver: Resolver, kind: Kind, input: unknown, context: unknown): unknown {
  const run = takeRun(resolver, context);
  return conclude(perform(job, kind, input, run), kind, run);
}

/** Reads, with checks that may answer with a promise. Only if one does is the result a promise too. */
export function readAwaiting(
  job: Job,
  resolver: Resolver,
  type: Type,
  input: unknown,
  context: unknown,
): unknown {
  const kind = resolver.root(type);
  const run = takeRun(resolver, context);
  run.awaited = [];
  const result = perform(job, kind, input, run);
  const finish = (): unknown => conclude(run.count ? FAILED : result, kind, run);
  return run.awaited.length ? extensions.plugins?.awaitChecks(run).then(finish) : finish();
}

/**
 * A `toJSON()` may call the serializer on what it holds. Unless that call names a profile, the outer one still holds,
 * or it would show what that profile hides.
 */
export function underOuterCall(own: Resolver, options: CallOptions | undefined): Resolver {
  const outer = callAbove()?.resolver as Resolver | undefined;
  if (!outer || options?.profile !== undefined || outer.options.medium === 'storage') return own;
  return `${outer.options.profiles}` === 'default' ? own : outer.with({ medium: own.options.medium });
}

/** With `finish`, the promises among the values are awaited, and the result is what it makes of the data. */
export function write(
  job: Job,
  own: Resolver,
  value: unknown,
  options: WriteOptions | undefined,
  finish?: (data: unknown, run: Run) => unknown,
): unknown {
  const resolver = underOuterCall(own, options);
  const kind = options?.type === undefined ? resolver.untyped.rootKindOf(value) : resolver.root(options.type);
  if (!finish && options?.pick === undefined) return execute(job, resolver, kind, value, options?.context);
  const run = takeRun(resolver, options?.context);
  const unsure = options?.pick !== undefined && startPick(options, kind, value, run, resolver);
  if (finish) run.awaited = [];
  const written = perform(job, kind, value, run);
  const end = (data: unknown): unknown => {
    const result = conclude(finish && data !== FAILED ? finish(data, run) : data, kind, run);
    if (unsure) refuseUnknownPicks(unsure, run.limits);
    return result;
  };
  return written !== FAILED && run.awaited?.length ? settle(written, run).then(end) : end(written);
}

export function safely<T>(read: () => T): Result<T> {
  try {
    return { ok: true, value: read() };
  } catch (error) {
    if (error instanceof DecodeError) return { ok: false, error };
    throw error;
  }
}
