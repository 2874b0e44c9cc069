// Running one call: its state, and its issues as an error.

import { registry } from '../core/declare/registry.js';
import { DecodeError, EncodeError } from '../core/issues/errors.js';
import { FAILED, type Failed, Run } from '../core/issues/run.js';
import { extensions } from '../core/resolve/extensions.js';
import { Resolver } from '../core/resolve/resolver.js';
import { type CallOptions, type Job, type WriteOptions } from '../core/run/options.js';
import { settle } from '../features/async-write.js';
import { refuseUnknownPicks, startPick } from '../features/pick.js';
import { type Kind } from '../types/kind.js';
import { callAbove } from '../types/outer-call.js';
import { type Type } from '../types/type.js';
import { nodeOf } from '../types/type-node.js';
import { ResolverFinder } from './resolvers.js';

/** The result of a safe call. */
export type Result<T> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: DecodeError };

/** With `maxDepth` raised far enough, the stack ends first. Any other error is thrown on. */
function overflow(error: unknown, run: Run): Failed {
  const overflowed = /^(RangeError|InternalError): .*(call stack|recursion)/.test(`${error}`);
  if (!overflowed || (run.depth < 100 && run.medium !== 'parsed')) throw error;
  run.rewind(0);
  const message = 'nested deeper than the stack allows, which limits.maxDepth cannot raise';
  return run.stop({ path: [], code: 'limit', message });
}

function perform(job: Job, kind: Kind, input: unknown, run: Run, resolver: Resolver): unknown {
  try {
    return job(kind, input, run, resolver);
  } catch (error) {
    return overflow(error, run);
  }
}

function errorOf(run: Run, kind: Kind, resolver: Resolver): DecodeError | EncodeError {
  const subject = (nodeOf(kind).form !== 'any' && kind.label) || undefined;
  return new (resolver.options.reading ? DecodeError : EncodeError)(run.issues, subject);
}

/** A user's step may start another call, which then finds no idle run. */
function takeRun(resolver: Resolver, context: unknown): Run {
  const run = resolver.idleRun;
  if (run === undefined || context !== undefined) return newRun(resolver, context);
  resolver.idleRun = undefined;
  return run;
}

function newRun(resolver: Resolver, context: unknown): Run {
  const { configuration, omitsCycles, options } = resolver;
  const run = new Run(configuration.limits, context);
  run.omitsCycles = omitsCycles && !options.reading;
  run.resolver = resolver;
  return run;
}

/** Runs a job to its end, and keeps its run for the next call. */
function complete(job: Job, kind: Kind, input: unknown, run: Run, resolver: Resolver): unknown {
  const result = perform(job, kind, input, run, resolver);
  if (result === FAILED) throw errorOf(run, kind, resolver);
  if (run.count === 0 && run.context === undefined) resolver.idleRun = run.reset();
  return result;
}

export function read(job: Job, kind: Kind, input: unknown, resolver: Resolver, context: unknown): unknown {
  return complete(job, kind, input, takeRun(resolver, context), resolver);
}

/** Reads, with checks that may answer with a promise. Only if one does is the result a promise too. */
export function readAwaiting(
  job: Job,
  kind: Kind,
  input: unknown,
  resolver: Resolver,
  context: unknown,
): unknown {
  const run = newRun(resolver, context);
  run.awaited = [];
  const result = perform(job, kind, input, run, resolver);
  const finish = (): unknown => {
    if (result === FAILED || run.count) throw errorOf(run, kind, resolver);
    return result;
  };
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

export function write(
  job: Job,
  kind: Kind,
  value: unknown,
  resolver: Resolver,
  options: WriteOptions | undefined,
): unknown {
  const run = takeRun(resolver, options?.context);
  if (options?.pick === undefined) return complete(job, kind, value, run, resolver);
  const unsure = startPick(options, kind, value, run, resolver);
  const result = complete(job, kind, value, run, resolver);
  if (unsure) refuseUnknownPicks(unsure, run.limits);
  return result;
}

/** Writes, awaiting the promises among the values, and gives what `finish` makes of the data. */
export async function writeAwaiting<T>(
  job: Job,
  kind: Kind,
  value: unknown,
  resolver: Resolver,
  options: WriteOptions | undefined,
  finish: (data: unknown, run: Run) => T,
): Promise<T> {
  const run = newRun(resolver, options?.context);
  const unsure = options?.pick !== undefined && startPick(options, kind, value, run, resolver);
  run.awaited = [];
  const written = perform(job, kind, value, run, resolver);
  const data = written === FAILED || !run.awaited.length ? written : (await settle(written, run)).data;
  if (data === FAILED) throw errorOf(run, kind, resolver);
  if (unsure) refuseUnknownPicks(unsure, run.limits);
  return finish(data, run);
}

/** A call whose type and options never change, so that they are looked up only when a class has. */
export function boundCall(
  job: Job,
  finder: ResolverFinder,
  type: Type,
  options: CallOptions,
): (input: unknown) => unknown {
  let revision = -1;
  let resolver: Resolver;
  let kind: Kind;
  return (input) => {
    if (revision !== registry.revision) {
      resolver = finder.find(options);
      kind = resolver.root(type);
      revision = registry.revision;
    }
    const current = resolver.options.reading ? resolver : underOuterCall(resolver, options);
    return complete(
      job,
      current === resolver ? kind : current.root(type),
      input,
      takeRun(current, options.context),
      current,
    );
  };
}

export function safely<T>(read: () => T): Result<T> {
  try {
    return { ok: true, value: read() };
  } catch (error) {
    if (error instanceof DecodeError) return { ok: false, error };
    throw error;
  }
}
