import { type CallOptions, DefinitionError, type Plugin, Serializer } from '../../index.js';
import { nestMappedTypesGuard, undecoratedPartialFields } from './mapped-types/plugins.js';
import type { RefusalOptions, TagwireOptions } from './options.js';
import { transformerEntry, validatorEntry } from './peers.cjs';

/** What an application made of its options. */
export class Setup {
  readonly serializer: Serializer;
  readonly global: boolean;
  readonly refusal: RefusalOptions;
  /** The call option that keeps input to the decorated fields. */
  readonly fields: CallOptions['fields'];

  constructor(options: TagwireOptions) {
    const { global, whitelist, validator, errorHttpStatusCode, exceptionFactory, ...settings } = options;
    if (validator && !validatorEntry) {
      throw new DefinitionError(
        'the option `validator` needs class-validator; install it, or drop the option',
      );
    }
    const own = settings.plugins ?? [];
    const unlessListed = (plugin: Plugin | undefined): Plugin[] =>
      plugin && !own.some(({ name }) => name === plugin.name) ? [plugin] : [];
    const plugins = [
      ...(whitelist === false ? [undecoratedPartialFields] : []),
      ...unlessListed(
        validatorEntry?.classValidator({ forbidUnknownValues: false, ...validator }) ?? nestMappedTypesGuard,
      ),
      ...unlessListed(transformerEntry?.classTransformer()),
      ...own,
    ];

    this.serializer = new Serializer({ ...settings, plugins });
    this.global = global !== false;
    this.refusal = { errorHttpStatusCode, exceptionFactory };
    this.fields = whitelist === false ? undefined : 'decorated';
  }
}

let fallback: Setup | undefined;

/** For a pipe or an interceptor in an application with no `TagwireModule`. */
export function defaultSetup(): Setup {
  fallback ??= new Setup({ global: false });
  return fallback;
}
