import type { ValidatorOptions } from 'class-validator';
import type { Plugin, View } from '../../index.js';
import { checkFor } from './check.js';
import { declarationFor } from './declaration.js';

/**
 * A plugin that runs class-validator's rules on every instance that is read, and reports the broken ones as
 * `validation` issues with wire paths. It takes class-validator's own options; a call's `groups` replace theirs.
 */
export function classValidator(options: ValidatorOptions = {}): Plugin {
  const given = { ...options };
  const optionsIn = ({ groups }: View): ValidatorOptions =>
    groups ? { ...given, groups: [...groups] } : given;
  return {
    name: 'class-validator',
    declare: (type, view, known) => declarationFor(type, view, known, optionsIn(view)),
    check: (type, view, fields) => checkFor(type, fields, view.partial, optionsIn(view)),
  };
}
