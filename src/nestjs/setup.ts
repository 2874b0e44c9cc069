import { DefinitionError, type Plugin, type Serializer, type SerializerOptions } from '../index.js';
import { listOf } from '../internal.js';
import {
  emptyClassesPlugin,
  nestedTypesPlugin,
  privateErrorsPlugin,
  whitelisting,
  withOwnGroups,
  withPrivateRules,
} from './input/plugins.js';
import { mappedTypesPlugin, undecoratedPartialFields } from './mapped-types/plugins.js';
import type { HandlerContext, TagwireOptions, ValidatorOptions } from './options.js';
import { keepingToJson, unserializedPlugin, withTwin } from './output/unserialized.js';
import { transformerEntry, validatorEntry } from './peers.cjs';
import type { Transport } from './route.js';
import { byProperties, goesByProperties } from './transports/by-properties.js';

const CONTEXTS: readonly HandlerContext[] = ['http', 'graphql', 'rpc', 'ws'];

/** What sets the serializer of one parameter apart from the application's. */
export interface Variant {
  readonly validator?: ValidatorOptions;
  /** Unset for what reads no parameter. */
  readonly whitelist?: boolean;
  /** Where several pipes have a whitelist, the options of each. Their groups choose what input may set. */
  readonly whitelists?: readonly ValidatorOptions[];
  /** The call's `groups` are class-transformer's, and choose no rules. */
  readonly hasTransformGroups?: boolean;
  /** The classes in which `@ValidateNested` needs a `@Type`, since Nest's whitelist would empty the object. */
  readonly needsTypes?: 'all' | 'unmoved';
  readonly transport?: Transport;
}

function refuse(mistake: string): never {
  throw new DefinitionError(mistake);
}

function checkOptions(options: TagwireOptions): void {
  const { validator, gradual, onDifference, contexts = [], global, untyped = [] } = options;
  if (validator && !validatorEntry)
    refuse('the option `validator` needs class-validator; install it, or drop the option');
  if (validator && 'whitelist' in validator)
    refuse('`whitelist` is an option of the module; move it out of `validator`');
  if (onDifference && !gradual) refuse('the option `onDifference` needs `gradual: true`');
  if (onDifference && typeof onDifference !== 'function')
    refuse('the option `onDifference` must be a function');
  if (gradual && global === false)
    refuse('`gradual` would do nothing with `global: false`; drop one of them');
  if (!Array.isArray(contexts) || contexts.some((each) => !CONTEXTS.includes(each)))
    refuse(`the option \`contexts\` is a list of ${listOf(CONTEXTS)}`);
  if (untyped !== 'pass' && !(Array.isArray(untyped) && untyped.every((each) => typeof each === 'function')))
    refuse("the option `untyped` is 'pass', or a list of controllers");
}

const isGiven = (plugin: unknown): plugin is Plugin => !!plugin;

/** What an application made of its options. */
export class Setup {
  readonly serializer: Serializer;
  readonly settings: SerializerOptions;
  readonly exposesEverywhere: boolean;
  private readonly variants = new Map<string, Serializer>();

  constructor(readonly options: TagwireOptions) {
    checkOptions(options);
    const { global, whitelist, validator, errorHttpStatusCode, exceptionFactory, untyped, ...others } =
      options;
    const { gradual, onDifference, contexts, transformOptions, serializeOptions, ...rest } = others;
    const { exposeEverywhere = !gradual, ...settings } = rest;
    this.exposesEverywhere = exposeEverywhere;
    this.settings = settings;
    this.serializer = this.variant({ validator });
  }

  /** Whether handlers of this sort are read and written without asking for it. */
  covers(transport: Transport): boolean {
    const { global, contexts = CONTEXTS } = this.options;
    return global !== false && contexts.includes(transport === 'grpc' ? 'rpc' : transport);
  }

  variant(given: Variant): Serializer {
    const variant = { ...given, transport: goesByProperties(given.transport) ? given.transport : undefined };
    const key = JSON.stringify(variant);
    // GraphQL's schema and a .proto file declare the keys, and without a whitelist the application asks for them all.
    const fields =
      this.settings.fields ?? (variant.transport || variant.whitelist === false ? 'all' : undefined);
    const serializer =
      this.variants.get(key) ?? withTwin({ ...this.settings, fields, plugins: this.pluginsFor(variant) });
    this.variants.set(key, serializer);
    return serializer;
  }

  private pluginsFor(variant: Variant): Plugin[] {
    const { validator, whitelist, whitelists = [], hasTransformGroups, transport } = variant;
    const { plugins: own = [], unknownKeys } = this.settings;
    const unlessListed = (plugin: Plugin | undefined): Plugin | undefined =>
      own.some((each) => each?.name === plugin?.name) ? undefined : plugin;
    // Nest's pipe has these defaults.
    const validationError = { target: false, ...validator?.validationError };
    const options = { forbidUnknownValues: false, ...validator, validationError, whitelist };
    const given = validatorEntry?.classValidator(options);
    const rules = given && hasTransformGroups ? withOwnGroups(given) : given;
    const lists = whitelists.flatMap((each) => validatorEntry?.classValidator({ ...each, whitelist }) ?? []);
    const plugins = [
      !validatorEntry && mappedTypesPlugin,
      unserializedPlugin,
      whitelist === false && undecoratedPartialFields,
      whitelist ? whitelisting(rules, !!unlessListed(rules), lists.map(withOwnGroups)) : unlessListed(rules),
      unlessListed(transformerEntry?.classTransformer()),
      whitelist && !transport && !unknownKeys && emptyClassesPlugin,
    ];
    const last = [
      whitelist && nestedTypesPlugin(variant.needsTypes),
      privateErrorsPlugin,
      transport && whitelist !== undefined && byProperties(transport),
    ];
    const all = [...plugins.filter(isGiven), ...own, ...last.filter(isGiven)].map(withPrivateRules);
    return this.exposesEverywhere ? all : all.map(keepingToJson);
  }
}
