// The check of one class under one view.
import type { Check, CheckedField, Class, Fault } from '../../index.js';
import type { Properties, QuickCheck } from '../../internal.js';
import { type Breach, faultOf } from './breach.js';
import { explainFailure } from './failed-fields.js';
import { Inspection, type Setup, unchecked } from './inspection.js';
import { passesQuickly, quickTestsFor } from './quick.js';
import { noteSecrets } from './secrets.js';
import { type ClassValidatorOptions, rulesAt, type Step, stepsFor } from './steps.js';

const NONE: readonly Fault[] = [];

export function checkFor(
  type: Class,
  fields: readonly CheckedField[],
  partial: boolean,
  options: ClassValidatorOptions,
): Check | undefined {
  noteSecrets(type, fields);
  const openSteps = stepsFor(type, fields, partial, options);
  if (!openSteps.length) return undefined;
  const secretSteps = openSteps.map(
    (step): Step => ({ ...step, place: { ...step.place, secret: 'instance' } }),
  );
  const setup: Setup = { options, foreignSteps: new WeakMap() };
  const quick = openSteps.map((step) => quickTestsFor(type, step, options));

  const check: Check = (instance, info) => {
    const steps = info.secret ? secretSteps : openSteps;
    const inspection = new Inspection(setup, info.async);
    let explained = NONE;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index] as Step;
      const failure = info.failures?.get(step.property);
      if (failure) explained = explained.concat(explainFailure(instance, step, failure, setup));
      else if (!info.unchecked) {
        const value = (instance as Properties)[step.property];
        const tests = quick[index];
        if (tests && passesQuickly(tests, value)) continue;
        inspection.property(instance, value, rulesAt(step, value, info), step.place);
      }
    }
    if (info.unchecked) unchecked.set(instance, { steps, info });
    const found = inspection.findings?.all();
    if (!found) return explained;
    const faults = (breaches: Breach[]): Fault[] =>
      explained.concat(breaches.map((breach) => faultOf(breach, options.validationError)));
    return Array.isArray(found) ? faults(found) : found.then(faults);
  };
  // Under `nested: 'declared'` a check also notes the instances that it leaves to their holders.
  const isQuick = options.nested !== 'declared' && quick.every((tests) => tests !== undefined);
  return isQuick ? (Object.assign(check, { quick }) satisfies QuickCheck) : check;
}
