// Running one call: its state, and its issues as an error.

import { DecodeError, EncodeError } from '../errors/errors.js';
import type { Issue } from '../errors/issue.js';
import { FAILED, type Failed, type Limits, Run } from '../errors/run.js';
import { isThenable } from '../json/values.js';
import type { Kind } from '../kinds/kind.js';
import type { Scope } from '../resolve/scope.js';
import type { Verdict } from '../runtime/checks.js';
import { settle } from '../runtime/settle.js';

/** One way to take a kind through a value. */
export type Job = (kind: Kind, input: unknown, run: Run, scope: Scope) => unknown;

/** The result of a safe call. */
export type Result<T> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: DecodeError };

/** With `maxDepth` raised far enough, the stack ends first. Any other error is thrown on. */
function overflow(error: unknown, run: Run): Failed {
  const overflowed = /^(RangeError|InternalError): .*(call stack|recursion)/.test(`${error}`);
  if (!overflowed || (run.depth < 100 && run.medium !== 'exact')) throw error;
  run.rewind(0);
  const message = 'nested deeper than the stack allows, which limits.maxDepth cannot raise';
  return run.stop({ path: [], code: 'limit', message });
}

function perform(job: Job, kind: Kind, input: unknown, run: Run, scope: Scope): unknown {
  try {
    return job(kind, input, run, scope);
  } catch (error) {
    return overflow(error, run);
  }
}

function errorOf(run: Run, kind: Kind, scope: Scope): DecodeError | EncodeError {
  const issues = (run.findings ?? []).filter((finding): finding is Issue => !!finding.code);
  return new (scope.key.reading ? DecodeError : EncodeError)(
    issues,
    (kind.name !== 'unknown' && kind.label) || undefined,
  );
}

/** A cycle is noticed only some levels down. Going through again, watching from the top, finds where it starts. */
function failure(job: Job, kind: Kind, input: unknown, run: Run, scope: Scope): Error {
  const last = run.findings?.at(-1);
  const isTooDeep = !scope.key.reading && last?.path.length === run.limits.maxDepth;
  if (last?.code !== 'cycle' && !isTooDeep) return errorOf(run, kind, scope);
  const watched = new Run(run.limits, run.context);
  watched.unwatchedDepth = 0;
  watched.awaits = run.awaits;
  watched.verdicts = run.verdicts && { asked: 0, answers: [] };
  return errorOf(perform(job, kind, input, watched, scope) === FAILED ? watched : run, kind, scope);
}

export function execute(
  job: Job,
  kind: Kind,
  input: unknown,
  scope: Scope,
  limits: Limits,
  context: unknown,
): unknown {
  const run = new Run(limits, context);
  const result = perform(job, kind, input, run, scope);
  if (result === FAILED) throw failure(job, kind, input, run, scope);
  return result;
}

/** Puts each promised verdict in the place of its promise, and tells whether any of them objects. */
async function anyObjects(answers: unknown[]): Promise<boolean> {
  let objects = false;
  for (const [index, answer] of answers.entries()) {
    if (!isThenable(answer)) continue;
    const verdict = (await answer) as Verdict;
    answers[index] = verdict;
    objects ||= 'cause' in verdict || verdict.length > 0;
  }
  return objects;
}

/** Reads, with checks that may answer with a promise. Only if one does is the result a promise too. */
export function executeRead(
  job: Job,
  kind: Kind,
  input: unknown,
  scope: Scope,
  context: unknown,
  answers: unknown[] = [],
): unknown {
  const run = new Run(scope.configuration.limits, context);
  run.verdicts = { asked: 0, answers };
  const result = perform(job, kind, input, run, scope);
  const finish = (): unknown => {
    if (result === FAILED) throw failure(job, kind, input, run, scope);
    return result;
  };
  if (!answers.some(isThenable)) return finish();
  return anyObjects(answers).then((objects) =>
    objects ? executeRead(job, kind, input, scope, context, answers) : finish(),
  );
}

/** Writes, awaiting the promises among the values, and gives what `finish` makes of the data. */
export async function executeWrite<T>(
  job: Job,
  kind: Kind,
  input: unknown,
  scope: Scope,
  context: unknown,
  finish: (data: unknown, run: Run) => T,
): Promise<T> {
  const run = new Run(scope.configuration.limits, context);
  run.awaits = true;
  const written = perform(job, kind, input, run, scope);
  if (written === FAILED) throw failure(job, kind, input, run, scope);
  const { data } = await settle(written, run);
  if (data === FAILED) throw errorOf(run, kind, scope);
  return finish(data, run);
}

export function safely<T>(read: () => T): Result<T> {
  try {
    return { ok: true, value: read() };
  } catch (error) {
    if (error instanceof DecodeError) return { ok: false, error };
    throw error;
  }
}
