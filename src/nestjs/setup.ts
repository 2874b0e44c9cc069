import { DefinitionError, type Plugin, Serializer, type SerializerOptions } from '../index.js';
import { listOf } from '../internal.js';
import { emptyClasses, withOwnGroups, withPrivateErrors } from './input/plugins.js';
import { nestMappedTypesGuard, undecoratedPartialFields } from './mapped-types/plugins.js';
import { Differences } from './migrate/differences.js';
import type { HandlerContext, RefusalOptions, TagwireOptions, ValidatorOptions } from './options.js';
import { transformerEntry, validatorEntry } from './peers.cjs';
import { byProperties } from './transports/by-properties.js';

const CONTEXTS: readonly HandlerContext[] = ['http', 'graphql', 'rpc', 'ws'];

/** What sets the serializer of one parameter apart from the application's. */
export interface Variant {
  readonly validator: ValidatorOptions | undefined;
  readonly whitelist: boolean;
  /** The call's `groups` are class-transformer's, and choose no rules. */
  readonly hasTransformGroups?: boolean;
  /** It reads the arguments of resolvers. */
  readonly isGraphql?: boolean;
}

function checkOptions({ validator, gradual, onDifference, contexts = [], global }: TagwireOptions): void {
  const mistake =
    (validator &&
      !validatorEntry &&
      'the option `validator` needs class-validator; install it, or drop the option') ||
    (onDifference && !gradual && 'the option `onDifference` needs `gradual: true`') ||
    (onDifference && typeof onDifference !== 'function' && 'the option `onDifference` must be a function') ||
    (gradual && global === false && '`gradual` would do nothing with `global: false`; drop one of them') ||
    ((!Array.isArray(contexts) || contexts.some((each) => !CONTEXTS.includes(each))) &&
      `the option \`contexts\` is a list of ${listOf(CONTEXTS)}`);
  if (mistake) throw new DefinitionError(mistake);
}

/** What an application made of its options. */
export class Setup {
  readonly serializer: Serializer;
  readonly global: boolean;
  readonly gradual: boolean;
  readonly refusal: RefusalOptions;
  readonly differences: Differences | undefined;
  private readonly contexts: readonly HandlerContext[];
  private readonly settings: SerializerOptions;
  private readonly variants = new Map<string, Serializer>();

  constructor(readonly options: TagwireOptions) {
    checkOptions(options);
    const { global, whitelist, validator, errorHttpStatusCode, exceptionFactory, ...others } = options;
    const { gradual, onDifference, contexts, transformOptions, serializeOptions, ...settings } = others;
    this.settings = settings;
    this.global = global !== false;
    this.gradual = !!gradual;
    this.contexts = contexts ?? (gradual ? CONTEXTS : ['http']);
    this.refusal = { errorHttpStatusCode, exceptionFactory };
    this.differences = onDifference && new Differences(onDifference);
    this.serializer = this.variant({ validator, whitelist: whitelist !== false });
  }

  /** Whether handlers of this sort are read and written without asking for it. */
  covers(context: HandlerContext): boolean {
    return this.global && this.contexts.includes(context);
  }

  variant(variant: Variant): Serializer {
    const { validator, whitelist, hasTransformGroups, isGraphql } = variant;
    const key = JSON.stringify([validator, whitelist, !!hasTransformGroups, !!isGraphql]);
    const serializer =
      this.variants.get(key) ??
      new Serializer({
        ...(isGraphql && { fields: 'all' }),
        ...this.settings,
        plugins: this.pluginsFor(variant),
      });
    this.variants.set(key, serializer);
    return serializer;
  }

  private pluginsFor({ validator, whitelist, hasTransformGroups, isGraphql }: Variant): Plugin[] {
    const own = this.settings.plugins ?? [];
    const unlessListed = (plugin: Plugin | undefined): Plugin[] =>
      plugin && !own.some(({ name }) => name === plugin.name) ? [plugin] : [];
    const rules = validatorEntry?.classValidator({ forbidUnknownValues: false, ...validator });
    return [
      ...(whitelist ? [] : [undecoratedPartialFields]),
      ...unlessListed(rules && hasTransformGroups ? withOwnGroups(rules) : (rules ?? nestMappedTypesGuard)),
      ...unlessListed(transformerEntry?.classTransformer()),
      ...own,
      emptyClasses,
      ...(isGraphql ? [byProperties] : []),
    ].map(withPrivateErrors);
  }
}

/** The setup of each running application, by its `ModulesContainer`. */
export const setups: WeakMap<object, Setup> = new WeakMap();

let fallback: Setup | undefined;

/** For a pipe or an interceptor in an application with no `TagwireModule`. */
export function defaultSetup(): Setup {
  fallback ??= new Setup({ global: false });
  return fallback;
}

/** The setups of the applications that have started and are not closed. */
export const running: Set<Setup> = new Set();

/** For a pipe or an interceptor that the application's own code calls, which says nothing of the application. */
export function likelySetup(): Setup {
  const [only, second] = running;
  return only && !second ? only : defaultSetup();
}
