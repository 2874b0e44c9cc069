// What is settled once for each class and view: which rules judge which property.
import type { ValidatorOptions } from 'class-validator';
import type { CheckedField, CheckInfo, Class } from '../../index.js';
import { baseOf, isOmitted, nodeOf } from '../../internal.js';
import type { Place } from './breach.js';
import {
  asksForValue,
  type Items,
  isComputed,
  type PropertyRules,
  presenceRules,
  rulesOf,
  sorted,
} from './rules.js';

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
  /** Set if an empty value may stand for an absent key or `null`. */
  readonly ifEmpty: PropertyRules | undefined;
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

/** What the field's type says of its items, of which class-validator knows nothing. */
function itemsOf({ kind, holdsClasses }: CheckedField): Items {
  let node = baseOf(nodeOf(kind));
  if (node.form === 'json-string') node = baseOf(node.inner);
  const items = 'inner' in node ? [node.inner] : node.form === 'tuple' ? node.members : [];
  return {
    isRecord: node.form === 'record',
    mayBeNull: items.some((item) => item.kind.nullable),
    areTyped: holdsClasses,
  };
}

function stepFor(
  declared: PropertyRules,
  field: CheckedField | undefined,
  partial: boolean,
  options: ClassValidatorOptions,
): Step {
  const { property } = declared;
  const rules = field ? { ...declared, items: itemsOf(field) } : declared;
  const { omitEmpty, omitZero, nullIsEmpty } = field?.facts ?? {};
  const path = field ? [] : [property];
  const checked = isEmbedded(field) || (!!field?.holdsClasses && checksOnReading(rules, options));
  const secret = field?.secret ? 'value' : undefined;
  return {
    property,
    field,
    place: { property: field?.property, path, names: path, partial, checked, secret },
    rules,
    ifAbsent: field?.declaredOptional || omitEmpty || omitZero ? presenceRules(rules) : rules,
    ifNull: field?.declaredNullable || field?.kind.nullable ? presenceRules(rules) : rules,
    ifEmpty: omitEmpty || omitZero || nullIsEmpty ? presenceRules(rules) : undefined,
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
    if (!all.some((rules) => rules.property === property)) all.push(sorted(type, property, []));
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

/** Whether a value is the one that its field writes as `null` or leaves out, and the client sent nothing else. */
function standsForNothing({ property, facts }: CheckedField, value: unknown, info: CheckInfo): boolean {
  const isLeftOut =
    (facts.nullIsEmpty && value === '') ||
    (facts.omitEmpty && isOmitted('empty', value)) ||
    (facts.omitZero && isOmitted('zero', value));
  if (!isLeftOut) return false;
  const sent = info.shape.fields.find((each) => each.property === property)?.wireKey?.valueIn(info.data);
  return sent === undefined || sent === null || !!facts.absent?.includes(sent as string);
}

export function rulesAt(step: Step, value: unknown, info?: CheckInfo): PropertyRules {
  if (value === undefined) return step.ifAbsent;
  if (value === null) return step.ifNull;
  return step.ifEmpty && info && standsForNothing(step.field as CheckedField, value, info)
    ? step.ifEmpty
    : step.rules;
}
