// Running the checks of plugins, and giving their faults wire paths.

import type { Check, Fault } from '../declare/plugin.js';
import { DefinitionError } from '../errors/errors.js';
import { FAILED, type Run } from '../errors/run.js';
import { isThenable, type Properties } from '../json/values.js';
import type { Plan } from '../resolve/plan.js';
import { keyIn } from './read-field.js';

/** What a check said: its faults, or what it threw. */
export type Verdict = readonly Fault[] | { readonly cause: unknown };

/**
 * An asynchronous read first goes through as if each promised verdict were good. If one is not, it goes through
 * again, and the same checks, asked in the same order, get their recorded answers.
 */
function ask(check: Check, plan: Plan, instance: object, run: Run): Verdict {
  const { verdicts, context } = run;
  let answer = verdicts?.answers[verdicts.asked++] as Verdict | Promise<Verdict> | undefined;
  if (!answer) {
    try {
      const given = check(instance, { context, async: !!verdicts });
      answer = isThenable(given) ? Promise.resolve(given).catch((cause) => ({ cause })) : given;
    } catch (cause) {
      answer = { cause };
    }
    verdicts?.answers.push(answer);
  }
  if (!isThenable(answer)) return answer;
  if (!verdicts)
    throw new DefinitionError(
      `${plan.type.name} has an asynchronous rule; read it with fromJSONAsync or parseAsync`,
    );
  return [];
}

/** Whether the instance passes. Faults of fields that failed already, or that are not read, are dropped. */
export function runChecks(
  plan: Plan,
  instance: Properties,
  values: readonly unknown[],
  data: Properties,
  run: Run,
): boolean {
  const mark = run.count;
  for (const check of plan.checks) {
    const verdict = ask(check, plan, instance, run);
    if ('cause' in verdict) {
      if (verdict.cause instanceof DefinitionError || !values.includes(FAILED)) run.threw(verdict.cause);
      continue;
    }
    for (const { property, path = [], constraint, message } of verdict) {
      const index = plan.fields.findIndex((field) => field.property === property);
      const field = plan.fields[index];
      if (property !== undefined && (!field || values[index] === FAILED)) continue;
      const key = field && keyIn(field, data);
      const secret = run.secret || field?.slot.secret;
      const value = secret && field ? instance[field.property] : undefined;
      const text = typeof value === 'string' || typeof value === 'number' ? `${value}` : '';
      // A rule's message may quote the value. A very short one would match innocent words.
      const told = text.length > 3 ? message.replaceAll(text, '…') : message;
      run.fail('validation', told, { path: key === undefined ? [...path] : [key, ...path], constraint });
    }
  }
  return run.count === mark && !run.stopped;
}
