// class-transformer's options, as the options of a call.
import type { ClassTransformOptions } from 'class-transformer';
import { type CallOptions, DefinitionError, type View } from '../../index.js';

export const EXCLUDE_ALL = 'class-transformer:excludeAll';
export const EXCLUDE_EXTRANEOUS = 'class-transformer:excludeExtraneousValues';
export const KEEPS_DEFAULTS = 'class-transformer:exposeDefaultValues';

const DEFAULTS: ClassTransformOptions = {
  enableCircularCheck: false,
  enableImplicitConversion: false,
  excludeExtraneousValues: false,
  excludePrefixes: undefined,
  exposeDefaultValues: false,
  exposeUnsetFields: true,
  groups: undefined,
  ignoreDecorators: false,
  strategy: undefined,
  targetMaps: undefined,
  version: undefined,
};

const REMEDIES = {
  excludePrefixes: 'put @Exclude() or @Omit() on those properties',
  targetMaps: 'give the types with decorate()',
  ignoreDecorators: 'use a serializer without the classTransformer() plugin',
};

/** The contexts that are class-transformer's options. */
const carried = new WeakSet<object>();

/**
 * The call options that stand for class-transformer's, such as those of Nest's `@SerializeOptions`. The options
 * themselves become the call's `context`, and reach each `@Transform`. One that cannot be honoured is a
 * `DefinitionError`. `enableCircularCheck` is `cycles: 'omit'`. `exposeUnsetFields` and `enableImplicitConversion`
 * have no effect; `fromQuery` converts strings.
 */
export function callOptionsFor(options: ClassTransformOptions = {}): CallOptions {
  for (const [name, remedy] of Object.entries(REMEDIES)) {
    const value = options[name as keyof typeof REMEDIES];
    if (Array.isArray(value) ? value.length : value)
      throw new DefinitionError(`class-transformer's option ${name} cannot be honoured: ${remedy}`);
  }
  const { groups, version, strategy, excludeExtraneousValues, exposeDefaultValues, enableCircularCheck } =
    options;
  const context = { ...DEFAULTS, ...options };
  carried.add(context);
  const flags: string[] = [];
  if (excludeExtraneousValues) flags.push(EXCLUDE_EXTRANEOUS);
  if (strategy === 'excludeAll') flags.push(EXCLUDE_ALL);
  if (exposeDefaultValues) flags.push(KEEPS_DEFAULTS);
  return {
    groups,
    version,
    context,
    flags: flags.length ? flags : undefined,
    ...(enableCircularCheck && { cycles: 'omit' }),
  };
}

/** Gives the `options` that a `@Transform` is told, from the context of a call. */
export function optionsFinder({ groups, version }: View): (context: unknown) => ClassTransformOptions {
  const own = { ...DEFAULTS, groups: groups && [...groups], version };
  return (context) => (carried.has(context as object) ? (context as ClassTransformOptions) : own);
}
