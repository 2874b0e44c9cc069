// The decorators of class-validator and class-transformer, seen without importing either. Passing over them would
// send what they hide, and take what they refuse.

import { DefinitionError } from '../issues/errors.js';
import { type Class } from '../json/values.js';
import { schemaClassesOf } from '../orms/hook.js';
import { extensions } from './extensions.js';
import { type Resolving } from './records.js';

/** class-validator keeps its rules on the global object. */
const host = globalThis as {
  readonly classValidatorMetadataStorage?: {
    getTargetValidationMetadatas(type: Class, schema: string): readonly { readonly type: string }[];
  };
};

/** A condition refuses nothing, and Nest's `PartialType` puts one on every property. */
const hasRules = (type: Class): unknown =>
  host.classValidatorMetadataStorage
    ?.getTargetValidationMetadatas(type, '')
    .some((rule) => rule.type !== 'conditionalValidation');

const isTransformed = (type: Class): unknown => extensions.transformerStorages?.(type).length;

/** One mistake for each library whose decorators this use of a class would pass over. */
export function foreignMistakes(type: Class, { configuration, profile, options }: Resolving): string[] {
  if (profile.storage || configuration.ignoresOtherLibraries) return [];
  const mistakesOf = (name: string, plugin: string, decorates: typeof hasRules): string[] =>
    configuration.plugins.some((each) => each.name === name) ||
    ![type, ...schemaClassesOf(type)].some(decorates)
      ? []
      : [
          `${type.name} has decorators of ${name}, which this serializer would ignore; use new Serializer({ plugins: [${plugin}()] }), with ${plugin} from 'tagwire/${name}', or { plugins: [] } to ignore them`,
        ];
  const rules = options.reading ? mistakesOf('class-validator', 'classValidator', hasRules) : [];
  return mistakesOf('class-transformer', 'classTransformer', isTransformed).concat(rules);
}

/** For a class that gets no model of its own. */
export function refuseForeign(type: Class, resolver: Resolving): void {
  const mistakes = foreignMistakes(type, resolver);
  if (mistakes.length) throw new DefinitionError(mistakes.join('\n'));
}
