// The check of one class under one view.
import type { ValidatorOptions } from 'class-validator';
import type { Check, CheckedField, Class } from '../../index.js';
import { Inspection, type Place, type Setup } from './inspection.js';
import { isComputed, type PropertyRules, rulesOf } from './rules.js';

function setupFor(options: ValidatorOptions): Setup {
  const known = new WeakMap<Class, PropertyRules[]>();
  return {
    options,
    rulesOf(type) {
      const rules = known.get(type) ?? rulesOf(type, options);
      known.set(type, rules);
      return rules;
    },
  };
}

/** Runs the rules of the fields that are read, and of getters, which judge the instance as a whole. */
export function checkFor(
  type: Class,
  fields: readonly CheckedField[],
  partial: boolean,
  options: ValidatorOptions,
): Check | undefined {
  const setup = setupFor(options);
  const steps = setup.rulesOf(type).flatMap((rules): { rules: PropertyRules; place: Place }[] => {
    const { property } = rules;
    const field = fields.find((each) => each.property === property);
    if (field) return [{ rules, place: { property, path: [], partial, checked: field.holdsClasses } }];
    if (partial || !isComputed(type, property)) return [];
    return [{ rules, place: { property: undefined, path: [property], partial, checked: false } }];
  });
  if (!steps.length) return undefined;
  const { name } = type;
  return (instance, info) => {
    const inspection = new Inspection(setup, info.async);
    for (const { rules, place } of steps) inspection.property(instance, name, rules, place);
    return inspection.faults();
  };
}
