import { DefinitionError, type Plugin, type View } from '../../index.js';
import { checkFor } from './check.js';
import { declarationFor } from './declaration.js';
import { unlessFormatted } from './ruled-type.js';
import { watchLateRules } from './rules.js';
import type { ClassValidatorOptions } from './steps.js';

export type { ValidationErrorOptions } from './breach.js';
export type { ClassValidatorOptions } from './steps.js';
export { toValidationErrors } from './validation-errors.js';

/**
 * A plugin that runs class-validator's rules on every instance that is read, and reports the broken ones as
 * `validation` issues with wire paths. It takes class-validator's own options; a call's `groups` replace theirs, and
 * `always` is on by default.
 *
 * - Rules see the property's value: after `@Trim`, with dates and enums decoded. A rule on a getter runs too.
 * - If no value of a property's type could pass its rules, they decide the type: `@IsPort() port: number` holds a
 *   string.
 * - A value of the wrong type gets tagwire's issue, unless it breaks a rule whose message you wrote.
 * - To learn whether a message function quotes a write-only value, it is also called with a made-up one.
 * - A schema has no keyword for a rule under `@ValidateIf`, outside the call's groups, or on a converted value. Its
 *   `maxLength` counts an emoji's variation selector, which `@MaxLength` does not.
 */
export function classValidator(options: ClassValidatorOptions = {}): Plugin {
  // Else naming a group, perhaps for `@Expose`, would switch off every rule that has none.
  const given = { ...options, always: options.always ?? true };
  if (![undefined, 'always', 'declared'].includes(given.nested))
    throw new DefinitionError(`the option nested must be 'always' or 'declared'`);
  watchLateRules();
  const optionsIn = ({ groups }: View): ClassValidatorOptions =>
    groups ? { ...given, groups: [...groups] } : given;
  return {
    name: 'class-validator',
    declare: (type, view, known) => declarationFor(type, view, known, optionsIn(view)),
    revise: unlessFormatted,
    check: (type, view, fields) => checkFor(type, fields, view.partial, optionsIn(view)),
  };
}
