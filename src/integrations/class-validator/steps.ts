// What is settled once for each class and view: which rules judge which property.
import type { ValidatorOptions } from 'class-validator';
import type { CheckedField, Class } from '../../index.js';
import type { Place } from './breach.js';
import { asksForValue, isComputed, NO_RULES, type PropertyRules, presenceRules, rulesOf } from './rules.js';

/** The options of `classValidator`: class-validator's own, and one more. */
export interface ClassValidatorOptions extends ValidatorOptions {
  /**
   * When the rules of a nested instance run: `'always'`, which is the default, or as in class-validator only where
   * `@ValidateNested` and its conditions have `'declared'` so.
   */
  nested?: 'always' | 'declared';
}

/** The rules of one property, for each state that it can be in. */
export interface Step {
  readonly property: string;
  /** Unset for a getter, and in a class that tagwire has not read. */
  readonly field: CheckedField | undefined;
  readonly place: Place;
  readonly rules: PropertyRules;
  readonly ifAbsent: PropertyRules;
  readonly ifNull: PropertyRules;
}

/** Whether the instances in a field can be checked as they are read, before the one that holds them is there. */
export function checksOnReading(rules: PropertyRules | undefined, options: ClassValidatorOptions): boolean {
  if (options.nested !== 'declared') return true;
  if (!rules?.nested.length || !rules.conditions.every(asksForValue)) return false;
  return !options.stopAtFirstError || !rules.rules.length;
}

export function isEmbedded(field: CheckedField | undefined): boolean {
  return !!field?.holdsClasses && !field.keys.length;
}

function stepFor(
  rules: PropertyRules,
  field: CheckedField | undefined,
  partial: boolean,
  options: ClassValidatorOptions,
): Step {
  const { property } = rules;
  const path = field ? [] : [property];
  const checked = isEmbedded(field) || (!!field?.holdsClasses && checksOnReading(rules, options));
  return {
    property,
    field,
    place: {
      property: field?.property,
      path,
      names: path,
      partial,
      checked,
      secret: field?.secret ? 'value' : undefined,
    },
    rules,
    ifAbsent: field?.declaredOptional ? presenceRules(rules) : rules,
    ifNull: field?.declaredNullable ? presenceRules(rules) : rules,
  };
}

/** The steps of the fields that are read, and of getters, which judge the instance as a whole. */
export function stepsFor(
  type: Class,
  fields: readonly CheckedField[],
  partial: boolean,
  options: ClassValidatorOptions,
): Step[] {
  const all = rulesOf(type, options);
  // A check that had to wait for its holder's goes on into the embedded objects, which have no rule to lead it there.
  for (const { property } of options.nested === 'declared' ? fields.filter(isEmbedded) : []) {
    if (!all.some((rules) => rules.property === property)) all.push({ ...NO_RULES, property });
  }
  return all.flatMap((rules) => {
    const field = fields.find(({ property }) => property === rules.property);
    const runs = field || (!partial && isComputed(type, rules.property));
    return runs ? [stepFor(rules, field, partial, options)] : [];
  });
}

/** The steps of a class whose instance something else has made, such as a `@Transform`. */
export function foreignStepsFor(type: Class, options: ClassValidatorOptions): Step[] {
  return rulesOf(type, options).map((rules) => stepFor(rules, undefined, false, options));
}

export function rulesAt({ rules, ifAbsent, ifNull }: Step, value: unknown): PropertyRules {
  if (value === undefined) return ifAbsent;
  return value === null ? ifNull : rules;
}
