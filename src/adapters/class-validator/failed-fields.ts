// What the rules say of a value that could not be read. An application that words a rule's message expects to see it,
// also where the value is of the wrong type or missing.
import type { Fault, Issue } from '../../index.js';
import { type Failure, trailOf } from '../../internal.js';
import { type Breach, Details, faultOf } from './breach.js';
import { Inspection, type Setup } from './inspection.js';
import { asksForValue, type Rule } from './rules.js';
import { rulesAt, type Step } from './steps.js';

const OF_THE_VALUE: readonly string[] = ['type', 'format', 'enum', 'range', 'required'];

/** Whether an issue is about the field's value or its items, and not about a field of an instance in it. */
function isDirect(issue: Issue): boolean {
  return OF_THE_VALUE.includes(issue.code) && trailOf(issue).filter(({ owner }) => owner).length < 2;
}

function breachesOf(instance: object, step: Step, data: unknown, inItems: boolean, setup: Setup): Breach[] {
  // A rule of the application's may ask a database, and must not be handed an object where its type promises none.
  const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;
  const runs = ({ async, builtIn, each }: Rule): boolean => {
    const judged = each && Array.isArray(data) ? data : [data];
    return !async && (each || !inItems) && (builtIn || judged.every(isScalar));
  };
  const all = rulesAt(step, data);
  // The value has been refused, so whatever made it optional does not hold here.
  const conditions = all.conditions.filter((condition) => !asksForValue(condition));
  const [defined, rules] = [all.defined.filter(runs), all.rules.filter(runs)];
  const object = Object.create(Object.getPrototypeOf(instance), {
    ...Object.getOwnPropertyDescriptors(instance),
    [step.property]: { value: data, enumerable: true },
  });
  // Data that is no instance yet does not say which of its keys are secret.
  const mayHoldSecrets = step.field?.holdsClasses && !isScalar(data);
  const secret = step.place.secret ?? (mayHoldSecrets ? 'instance' : undefined);
  const place = { ...step.place, secret, checked: true };
  const inspection = new Inspection(setup, false);
  try {
    inspection.property(object, data, { ...all, conditions, defined, rules, awaited: false }, place);
  } catch {
    // The rule did not expect such a value, which has its issue already.
  }
  return (inspection.findings?.all() ?? []) as Breach[];
}

/**
 * Lets the field's issues carry the rules that its data breaks. If the application worded one of those, the issues
 * become that rule's, and the other rules are given back as further faults.
 */
export function explainFailure(instance: object, step: Step, failure: Failure, setup: Setup): Fault[] {
  const issues = failure.issues.filter(isDirect);
  if (!issues.length) return [];
  const inItems = issues.every((issue) => trailOf(issue).length > 1);
  // Rules are written for what `JSON.parse` gives, which has no bigint.
  const data = typeof failure.data === 'bigint' ? Number(failure.data) : failure.data;
  const breaches = breachesOf(instance, step, data, inItems, setup);
  if (!breaches.length) return [];
  // Rules run from the last that is written to the first, which is usually the one for the type.
  const worded = breaches.findLast(({ ownWords }) => ownWords);
  const shown = setup.options.validationError;
  for (const issue of issues) {
    const details = new Details(breaches, trailOf(issue).length - 1, shown);
    Object.defineProperty(issue, 'details', { value: details });
    if (worded)
      Object.assign(issue, { code: 'validation', constraint: worded.constraint, message: worded.message });
  }
  const others = worded ? breaches.filter(({ constraint }) => constraint !== worded.constraint) : [];
  return others.map((breach) => ({ ...faultOf(breach, shown), ofFailedField: true }));
}
