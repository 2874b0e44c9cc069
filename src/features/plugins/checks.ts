// Running the checks of plugins, and giving their faults wire paths.

import { type Check, type CheckInfo, type Failure, type Fault } from '../../core/declare/plugin.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { annotate, type Issue, trailOf } from '../../core/issues/issue.js';
import { FAILED, Run } from '../../core/issues/run.js';
import { isThenable, type Properties } from '../../core/json/values.js';
import { type ClassModel, type Decoded } from '../../core/model/model.js';
import { asyncRuleError, awaitLater, isBusy } from './async-checks.js';

/** What a check said: its faults, or what it threw. */
type CheckResult = readonly Fault[] | { readonly cause: unknown };

function failuresOf({ model, data, values, start }: Decoded, run: Run): CheckInfo['failures'] {
  if (!values.includes(FAILED)) return undefined;
  const failures = new Map<string, Failure>();
  for (const [index, { property, key, place }] of model.fields.entries()) {
    if (values[index] !== FAILED) continue;
    const isUnder = (issue: Issue): boolean =>
      key.trail.every((step, depth) => trailOf(issue)[depth] === step);
    const issues = run.issues.slice(start).filter(isUnder);
    failures.set(property, { data: place === 'key' ? key.valueIn(data) : undefined, issues });
  }
  return failures;
}

/** A rule's message may quote the value. A very short one is looked for only as a word, lest it match innocent ones. */
export function withoutValue(message: string, value: unknown): string {
  const parts = [value, ...(Array.isArray(value) ? value : [])].filter(
    (part) => Array.isArray(part) || Object(part) !== part,
  );
  const texts = parts.filter((part) => part !== undefined && part !== null).map((part) => `${part}`);
  return texts.reduce((told, text) => {
    if (text.length > 3 || /[^\p{L}\d]/u.test(text)) return told.replaceAll(text, '…');
    return text ? told.replace(/[\p{L}\d]+/gu, (word) => (word === text ? '…' : word)) : told;
  }, message);
}

/** Faults of fields that failed already, or that are not read, are dropped. */
function report(result: CheckResult, instance: Properties, { model, data, values }: Decoded, run: Run): void {
  if ('cause' in result) {
    // Its message may quote any of the fields.
    const hasSecret = model.fields.some(({ secret }) => secret);
    if (result.cause instanceof DefinitionError || !values.includes(FAILED))
      run.secretly(() => run.threw(result.cause), hasSecret);
    return;
  }
  for (const fault of result) {
    const index = model.fields.findIndex(({ property }) => property === fault.property);
    const isDropped = index < 0 || (values[index] === FAILED && !fault.ofFailedField);
    if (fault.property !== undefined && isDropped) continue;
    const field = model.fields[index];
    const isSecret = field && (run.secret || field.secret) && !fault.details;
    const { path = [], constraint, message, details } = fault;
    const told = isSecret ? withoutValue(message, instance[field.property]) : message;
    const issue: Issue = { path: [...path], code: 'validation', message: told, constraint };
    if (details) annotate(issue, 'details', details);
    const mark = run.count;
    run.record(issue);
    run.nestAt(mark, field?.key, data);
  }
}

function ask(check: Check, instance: object, info: CheckInfo): CheckResult | Promise<CheckResult> {
  try {
    const answer = check(instance, info);
    return isThenable(answer) ? Promise.resolve(answer).catch((cause) => ({ cause })) : answer;
  } catch (cause) {
    return { cause };
  }
}

/** The checks that have answered with a promise. */
const slowChecks = new WeakSet<Check>();

/** The instance as it is now, for a check that runs after `afterRead` may have changed it. */
function snapshotOf(instance: Properties, { afterRead, fields }: ClassModel): object {
  if (!afterRead.length || fields.some(({ isAccessor }) => isAccessor)) return instance;
  return Object.create(Object.getPrototypeOf(instance), Object.getOwnPropertyDescriptors(instance));
}

function runLater(
  check: Check,
  answer: Promise<CheckResult> | undefined,
  instance: Properties,
  decoded: Decoded,
  info: CheckInfo,
  run: Run,
): void {
  if (!run.awaited) throw asyncRuleError(decoded.model.type.name);
  slowChecks.add(check);
  const subject = answer ? instance : snapshotOf(instance, decoded.model);
  const reportLater = (result: CheckResult): void =>
    run.secretly(() => report(result, instance, decoded, run), info.secret);
  awaitLater(() => answer ?? ask(check, subject, info), reportLater, run);
}

/** Whether the instance passes, as far as is known: a check that answers with a promise is heard when all is read. */
export function runPluginChecks(instance: Properties, decoded: Decoded, run: Run): boolean {
  const { model, data } = decoded;

  const mark = run.count;
  const { context, secret, unchecked } = run;
  const failures = failuresOf(decoded, run);
  const async = !!run.awaited;
  const info: CheckInfo = { context, async, secret, unchecked, data, shape: model, failures };
  // A check that is told of failures may reword their issues, which it must do before they get their paths.
  const mayWait = isBusy(run) && !failures && !unchecked;
  for (const check of model.checks) {
    const answer = mayWait && slowChecks.has(check) ? undefined : ask(check, instance, info);
    if (!answer || answer instanceof Promise) runLater(check, answer, instance, decoded, info, run);
    else report(answer, instance, decoded, run);
  }
  return run.count === mark && !run.stopped;
}
