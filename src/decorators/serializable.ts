import type { ClassFacts } from '../declare/facts.js';
import type { Scoped } from '../declare/profiles.js';
import { record } from '../declare/registry.js';
import { DefinitionError } from '../errors/errors.js';
import type { Class } from '../json/values.js';
import { entryOf, optionsMistake } from './define.js';

/** Sets options for a whole class. No class needs it. From plain JavaScript: `Serializable(options)(TheClass)`. */
export function Serializable<T extends object = object>(
  options: ClassFacts<T> & Scoped = {},
): (type: Class, context?: ClassDecoratorContext) => void {
  return (type) => {
    const mistake = optionsMistake(options, [
      'name',
      'naming',
      'fields',
      'unknownKeys',
      'create',
      'afterRead',
    ]);
    if (mistake) throw new DefinitionError(`${type.name}: @Serializable ${mistake}`);
    const { profile, except, ...facts } = options;
    record(
      type,
      undefined,
      entryOf(
        'Serializable',
        { ...(facts as ClassFacts), ...(facts.naming && { namingIsCopied: false }) },
        options,
      ),
    );
  };
}
