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
 * `validation` issues with wire paths. It takes class-validator's own options; a call's `groups` replace theirs,
 * and `always` is on by default.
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
