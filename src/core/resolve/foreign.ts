// The decorators of class-validator and class-transformer, seen without importing either. Passing over them would
// send what they hide, and take what they refuse.

import { DefinitionError } from '../issues/errors.js';
import { type Class } from '../json/values.js';
import { schemaClassesOf } from '../orms/hook.js';
import { extensions } from './extensions.js';
import { type Resolving } from './records.js';

/** class-validator keeps its rules on the global object. */
interface Host {
  readonly classValidatorMetadataStorage?: {
    getTargetValidationMetadatas(type: Class, schema: string): readonly { readonly type: string }[];
  };
}

const host = globalThis as Host;

const LIBRARIES = [
  {
    name: 'class-transformer',
    plugin: 'classTransformer',
    onlyReads: false,
    decorates: (type: Class) => !!extensions.transformerStorages?.(type).length,
  },
  {
    name: 'class-validator',
    plugin: 'classValidator',
    onlyReads: true,
    // A condition refuses nothing, and Nest's `PartialType` puts one on every property.
    decorates: (type: Class) =>
      !!host.classValidatorMetadataStorage
        ?.getTargetValidationMetadatas(type, '')
        .some((rule) => rule.type !== 'conditionalValidation'),
  },
];

/** One mistake for each library whose decorators this use of a class would pass over. */
export function foreignMistakes(type: Class, { configuration, profile, options }: Resolving): string[] {
  if (profile.storage || configuration.ignoresOtherLibraries) return [];
  return LIBRARIES.filter(
    ({ name, onlyReads, decorates }) =>
      (options.reading || !onlyReads) &&
      !configuration.plugins.some((plugin) => plugin.name === name) &&
      (decorates(type) || schemaClassesOf(type).some(decorates)),
  ).map(
    ({ name, plugin }) =>
      `${type.name} has decorators of ${name}, which this serializer would ignore; use new Serializer({ plugins: [${plugin}()] }), with ${plugin} from 'tagwire/${name}', or { plugins: [] } to ignore them`,
  );
}

/** For a class that gets no model of its own. */
export function refuseForeign(type: Class, resolver: Resolving): void {
  const mistakes = foreignMistakes(type, resolver);
  if (mistakes.length) throw new DefinitionError(mistakes.join('\n'));
}
