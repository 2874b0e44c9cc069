// Running one call: its state, and its issues as an error.

import { DecodeError, EncodeError } from '../core/issues/errors.js';
import { FAILED, Run } from '../core/issues/run.js';
import { printData } from '../core/json/print.js';
import { extensions } from '../core/resolve/extensions.js';
import { Resolver } from '../core/resolve/resolver.js';
import { Handover } from '../core/run/handover.js';
import { type CallOptions, type Job, type TextOptions } from '../core/run/options.js';
import { settle } from '../features/async-write.js';
import { refuseUnknownPicks, startPick } from '../features/pick.js';
import { type Kind } from '../types/kind.js';
import { callAbove } from '../types/outer-call.js';
import { type Type } from '../types/type.js';
import { formOf } from '../types/type-node.js';
import { decodeData, decodeText, encodeExact, encodeText } from './jobs.js';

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

function errorOf(run: Run, kind: Kind): DecodeError | EncodeError {
  const subject = (formOf(kind) !== 'any' && kind.label) || undefined;
  return new ((run.resolver as Resolver).options.reading ? DecodeError : EncodeError)(run.issues, subject);
}

/** What a call makes of its value and of its issues, if it is not to give the one and throw the others. */
export interface Answer {
  /** See `Run`. It holds for the calls that may await. */
  readonly showsWords?: boolean;
  accept(value: unknown): unknown;
  refuse(run: Run, kind: Kind): unknown;
}

export const asResult: Answer = {
  accept: (value) => ({ ok: true, value }),
  refuse(run, kind) {
    // Taking a stack trace would cost more than the whole call, and nothing is thrown.
    const limit = Reflect.get(Error, 'stackTraceLimit');
    Reflect.set(Error, 'stackTraceLimit', 0);
    try {
      return { ok: false, error: errorOf(run, kind) };
    } finally {
      Reflect.set(Error, 'stackTraceLimit', limit);
    }
  },
};

/** Ends a call, and keeps its run for the next. */
function conclude(result: unknown, kind: Kind, run: Run, answer?: Answer): unknown {
  if (result === FAILED) {
    if (answer) return answer.refuse(run, kind);
    throw errorOf(run, kind);
  }
  if (run.count === 0 && run.context === undefined) (run.resolver as Resolver).idleRun = run.reset();
  return answer ? answer.accept(result) : result;
}

export function execute(
  job: Job,
  resolver: Resolver,
  kind: Kind,
  input: unknown,
  context: unknown,
  answer?: Answer,
): unknown {
  const run = takeRun(resolver, context);
  return conclude(perform(job, kind, input, run), kind, run, answer);
}

function executeAwaiting(
  job: Job,
  resolver: Resolver,
  kind: Kind,
  input: unknown,
  context: unknown,
  answer?: Answer,
): unknown {
  const run = takeRun(resolver, context);
  run.awaited = [];
  run.showsWords = !!answer?.showsWords;
  const result = perform(job, kind, input, run);
  const finish = (): unknown => conclude(run.count ? FAILED : result, kind, run, answer);
  return run.awaited.length
    ? (extensions.plugins ?? extensions.rules)?.awaitChecks?.(run).then(finish)
    : finish();
}

/** With `awaits`, checks may answer with a promise. Only if one does is the result a promise too. */
export function read(
  job: Job,
  resolver: Resolver,
  type: Type,
  input: unknown,
  context: unknown,
  awaits = false,
  answer?: Answer,
): unknown {
  const isText = job === decodeText;
  const done = isText || job === decodeData ? resolver.shortcuts?.read(type, input, isText) : undefined;
  if (done !== undefined && !(done instanceof Handover)) return answer ? answer.accept(done) : done;
  const start = awaits ? executeAwaiting : execute;
  return start(done?.job ?? job, resolver, resolver.root(type), done ? done.input : input, context, answer);
}

/**
 * A `toJSON()` may call the serializer on what it holds. Unless that call names a profile, the outer one still holds,
 * or it would show what that profile hides.
 */
function underOuterCall(own: Resolver, options: CallOptions | undefined): Resolver {
  const outer = callAbove()?.resolver as Resolver | undefined;
  if (!outer || options?.profile !== undefined || outer.options.medium === 'storage') return own;
  return `${outer.options.profiles}` === 'default' ? own : outer.with({ medium: own.options.medium });
}

/** With `awaits`, the promises among the values are awaited. Only if there is one is the result a promise too. */
export function write(
  job: Job,
  own: Resolver,
  given: unknown,
  options: TextOptions | undefined,
  awaits = false,
): unknown {
  const resolver = callAbove() ? underOuterCall(own, options) : own;
  const done = resolver.shortcuts?.write(given, options, job === encodeText);
  if (done !== undefined && !(done instanceof Handover)) return done;
  const kind = options?.type === undefined ? resolver.untyped.rootKindOf(given) : resolver.root(options.type);
  const value = done ? done.input : given;
  return awaits || options?.indent || options?.pick !== undefined
    ? writeInSteps(job, resolver, kind, value, options ?? {}, awaits)
    : execute(job, resolver, kind, value, options?.context);
}

function writeInSteps(
  job: Job,
  resolver: Resolver,
  kind: Kind,
  value: unknown,
  options: TextOptions,
  awaits: boolean,
): unknown {
  const run = takeRun(resolver, options.context);
  const unsure = options.pick !== undefined && startPick(options, kind, value, run, resolver);
  const printsLater = job === encodeText && (awaits || options.indent);
  if (awaits) run.awaited = [];
  const written = perform(printsLater ? encodeExact : job, kind, value, run);
  const end = (data: unknown): unknown => {
    const result = conclude(
      printsLater && data !== FAILED ? printData(data, run, options.indent) : data,
      kind,
      run,
    );
    if (unsure) refuseUnknownPicks(unsure, run.limits);
    return result;
  };
  return written !== FAILED && run.awaited?.length ? settle(written, run).then(end) : end(written);
}
