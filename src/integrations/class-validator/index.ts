import type { ValidatorOptions } from 'class-validator';
import type { Class, ClassDeclaration, Plugin, View } from '../../index.js';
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
  const declarations = new WeakMap<View, WeakMap<Class, ClassDeclaration | undefined>>();
  return {
    name: 'class-validator',
    declare(type, view, known) {
      const byClass = declarations.get(view) ?? new WeakMap();
      declarations.set(view, byClass);
      if (!byClass.has(type)) byClass.set(type, declarationFor(type, view, known, optionsIn(view)));
      return byClass.get(type);
    },
    check: (type, view, fields) => checkFor(type, fields, view.partial, optionsIn(view)),
  };
}
