import type { ArgumentMetadata, ExecutionContext, PipeTransform } from '@nestjs/common';
import { type CallOptions, DecodeError, recordedClass, type Serializer, type Type } from '../../index.js';
import { isA } from './classes.js';
import { currentExchange, type Exchange } from './exchange.js';
import { declaredType, readParameter } from './input.js';
import { chooseProfile, type ProfileChoice, type RefusalOptions } from './options.js';
import { refusalOf } from './refusal.js';
import type { Parameter } from './route.js';
import { defaultSetup, type Setup } from './setup.js';

/** The options of a `TagwirePipe`. What is not set comes from `TagwireModule`. */
export interface TagwirePipeOptions
  extends Pick<CallOptions, 'partial' | 'unknownKeys' | 'groups' | 'version'>,
    RefusalOptions {
  /** The profile to read under, or a function that picks one for each request. */
  profile?: ProfileChoice;
  /** `false` lets input set undecorated properties too. */
  whitelist?: boolean;
  /** The serializer to read with. */
  serializer?: Serializer;
}

interface PipeSettings extends TagwirePipeOptions {
  type?: Type;
}

/** How a parameter is read. */
export interface Reading {
  readonly type: Type;
  readonly serializer: Serializer;
  readonly profile: ProfileChoice | undefined;
  readonly options: CallOptions;
  readonly refusal: RefusalOptions;
}

const settingsOf = new WeakMap<object, PipeSettings>();

/** Reads `@Body`, `@Query` and `@Param` by their declared types, and answers bad input with a 400. */
export class TagwirePipe implements PipeTransform {
  /** Reads by the type that the compiler recorded. */
  constructor(options?: TagwirePipeOptions);
  /** Reads as `type`, for one that the compiler erases: `new TagwirePipe([Item])`. */
  constructor(type: Type | undefined, options?: TagwirePipeOptions);
  constructor(...[first, second]: [(Type | TagwirePipeOptions)?, TagwirePipeOptions?]) {
    const isType = typeof first === 'function' || Array.isArray(first) || (first && 'kindAt' in first);
    const settings = isType ? { ...second, type: first as Type } : (second ?? (first as TagwirePipeOptions));
    if (settings) settingsOf.set(this, settings);
  }

  /** Nest calls this for each parameter. */
  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    const exchange = currentExchange.getStore();
    const parameter = parameterFor(this, metadata, exchange);
    const reading = parameter && readingOf(parameter, exchange?.setup ?? defaultSetup(), this);
    return parameter && reading && !exchange?.made?.has(value)
      ? read(value, parameter, reading, exchange)
      : value;
  }
}

/** The module's own pipe, which leaves alone the handlers that are not HTTP. */
export class GlobalPipe extends TagwirePipe {
  override transform(value: unknown, metadata: ArgumentMetadata): unknown {
    return currentExchange.getStore() ? super.transform(value, metadata) : value;
  }
}

/** Of the pipes that a parameter goes through, the one that reads: the last that has settings, or may have. */
function readerOf({ pipes }: Parameter): object | undefined {
  const ours = pipes.filter((pipe) => isA(pipe, TagwirePipe)) as object[];
  const isSubclass = (pipe: object): boolean => typeof pipe === 'function' && pipe !== TagwirePipe;
  return ours.findLast((pipe) => settingsOf.has(pipe) || isSubclass(pipe)) ?? ours[0];
}

/** The parameter that Nest describes, if it is this pipe's turn to read it. */
function parameterFor(
  pipe: TagwirePipe,
  metadata: ArgumentMetadata,
  exchange: Exchange | undefined,
): Parameter | undefined {
  const source = metadata.type;
  const designType = recordedClass(metadata.metatype);
  const name = metadata.data || undefined;
  const alike = (exchange?.route.parameters ?? []).filter(
    (each) => each.source === source && each.name === name && each.designType === designType,
  );
  const through = alike.filter(({ pipes }) => pipes.includes(pipe));
  if (!exchange || !through.length) {
    // Nest may have made this pipe from its class. If not, the application's own code is calling it.
    const byClass = alike.filter(({ pipes }) => pipes.includes(pipe.constructor));
    if (byClass.length) return byClass.find((each) => readerOf(each) === pipe.constructor);
    const hasSchema = !!(metadata as { schema?: unknown }).schema;
    const parameter = { source, name, designType, hasSchema, pipes: [pipe], ownPipes: [] };
    return source === 'custom' ? undefined : parameter;
  }

  // Nest does not say which parameter it is, but takes them in order.
  exchange.turns ??= new Map();
  const turn = exchange.turns.get(through[0]) ?? 0;
  if (through.length > 1) exchange.turns.set(through[0], turn + 1);
  const parameter = through[turn % through.length] as Parameter;
  return readerOf(parameter) === pipe ? parameter : undefined;
}

/** How a parameter is read, if tagwire reads it. */
export function readingOf(
  parameter: Parameter,
  setup: Setup,
  reader = readerOf(parameter),
): Reading | undefined {
  if (!reader) return undefined;
  const settings = settingsOf.get(reader) ?? {};
  const otherPipes = parameter.ownPipes.filter((pipe) => !isA(pipe, TagwirePipe));
  const { type = declaredType(parameter, otherPipes), serializer = setup.serializer, profile } = settings;
  const { partial, unknownKeys, groups, version, whitelist, errorHttpStatusCode, exceptionFactory } =
    settings;
  const fields = whitelist === undefined ? setup.fields : whitelist ? 'decorated' : undefined;
  const refusal =
    exceptionFactory || errorHttpStatusCode ? { exceptionFactory, errorHttpStatusCode } : setup.refusal;
  return (
    type && { type, serializer, profile, refusal, options: { partial, unknownKeys, groups, version, fields } }
  );
}

async function read(
  value: unknown,
  parameter: Parameter,
  { type, serializer, profile, options, refusal }: Reading,
  exchange: Exchange | undefined,
): Promise<unknown> {
  const context = exchange?.context as ExecutionContext;
  const call = { ...options, context, profile: await chooseProfile(profile, context) };
  try {
    const made = await readParameter(serializer, type, parameter, value, call);
    if (exchange && typeof made === 'object' && made) exchange.made = (exchange.made ?? new Set()).add(made);
    return made;
  } catch (error) {
    throw error instanceof DecodeError ? await refusalOf(error, refusal, context) : error;
  }
}
