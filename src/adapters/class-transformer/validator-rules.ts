// What class-validator's rules say of a property's shape. Its storage is global, so this needs no import of it.
import type { Class } from '../../index.js';
import { designType } from '../../internal.js';

interface Rule {
  readonly type: string;
  readonly name?: string;
  readonly propertyName: string;
  readonly each: boolean;
  readonly context?: { skipsAbsent?: boolean };
  readonly constraints?: readonly unknown[];
}

function rulesOf(type: Class): Rule[] {
  const storage = Reflect.get(globalThis, 'classValidatorMetadataStorage');
  return storage?.getTargetValidationMetadatas(type, '', false, false) ?? [];
}

const NOT_FOR_SCALARS = /^(isNotEmpty|isObject|isNotEmptyObject|isInstance|isArray|array[A-Z].*)$/;

/** `@ValidateIf`, as opposed to `@IsOptional`, which early 0.14 releases tell apart only by its code. */
function isValidateIf({ type, name, context, constraints }: Rule): boolean {
  if (type !== 'conditionalValidation' || name === 'isOptional' || context?.skipsAbsent) return false;
  return !`${constraints?.[0]}`.includes('object[propertyName] !== null &&');
}

/**
 * Whether a scalar may stand where `@Type` names a class, as in `to: string | Who`. The compiler records `Object` for
 * `Who | null` too, so what tells is a condition or a rule that then judges the scalar.
 */
export function takesScalars(type: Class, property: string): boolean {
  const rules = rulesOf(type).filter(({ propertyName }) => propertyName === property);
  const judges = rules.filter(
    (rule) => rule.type === 'customValidation' && !NOT_FOR_SCALARS.test(`${rule.name}`),
  );
  const designed = designType(type, property) ?? Object;
  if (designed === Array) return judges.some(({ each }) => each) || rules.some(looksAtValue);
  return designed === Object && (judges.length > 0 || rules.some(isValidateIf));
}

function looksAtValue(rule: Rule): boolean {
  return isValidateIf(rule) && Object(rule.constraints?.[0]).length > 1;
}
