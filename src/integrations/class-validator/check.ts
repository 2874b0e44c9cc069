// The check of one class under one view.
import type { ValidatorOptions } from 'class-validator';
import type { Check, CheckedField, Class } from '../../index.js';
import { Inspection, type Place, type Setup } from './inspection.js';
import { isComputed, type PropertyRules, presenceRules, rulesOf } from './rules.js';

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

/** The rules of one property, for each state that it can be in. */
interface Step {
  readonly place: Place;
  readonly rules: PropertyRules;
  readonly ifAbsent: PropertyRules;
  readonly ifNull: PropertyRules;
}

function stepFor(rules: PropertyRules, field: CheckedField | undefined, partial: boolean): Step {
  const { property } = rules;
  return {
    place: {
      property: field?.property,
      path: field ? [] : [property],
      partial,
      checked: !!field?.holdsClasses,
    },
    rules,
    ifAbsent: field?.declaredOptional ? presenceRules(rules) : rules,
    ifNull: field?.declaredNullable ? presenceRules(rules) : rules,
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
  const steps = setup.rulesOf(type).flatMap((rules) => {
    const field = fields.find(({ property }) => property === rules.property);
    return field || (!partial && isComputed(type, rules.property)) ? [stepFor(rules, field, partial)] : [];
  });
  if (!steps.length) return undefined;
  const { name } = type;
  return (instance, info) => {
    const inspection = new Inspection(setup, info.async);
    for (const { place, rules, ifAbsent, ifNull } of steps) {
      const value = (instance as Record<string, unknown>)[rules.property];
      inspection.property(
        instance,
        name,
        value,
        value === undefined ? ifAbsent : value === null ? ifNull : rules,
        place,
      );
    }
    return inspection.faults();
  };
}
