// Whether tagwire reads a parameter, at which of its pipes, and how.
import * as nest from '@nestjs/common';
import type { CallOptions, Serializer, Type } from '../../index.js';
import { isA, isKnown, isModel } from '../classes.js';
import { bindingOf, type Directed } from '../models.js';
import type { ProfileChoice, RefusalOptions } from '../options.js';
import { transformerEntry } from '../peers.cjs';
import type { Parameter } from '../route.js';
import type { Setup } from '../setup.js';
import { goesByProperties } from '../transports/by-properties.js';
import { configured, isOurs, type PipeSettings, settingsOf } from './own-pipes.js';
import {
  fieldsChosenBy,
  isStricter,
  isValidationPipe,
  type NestPipe,
  refusalBy,
  untransformedBy,
  validatorOf,
} from './validation-pipes.js';

const PARSERS = [
  nest.ParseArrayPipe,
  nest.ParseBoolPipe,
  nest.ParseDatePipe,
  nest.ParseEnumPipe,
  nest.ParseFloatPipe,
  nest.ParseIntPipe,
  nest.ParseUUIDPipe,
  // Nest 10 has no ParseDatePipe.
].filter(Boolean);
const PRIMITIVES: readonly unknown[] = [String, Number, Boolean];

export interface Reading {
  readonly type: Type;
  readonly serializer: Serializer;
  readonly profile: ProfileChoice | undefined;
  readonly options: CallOptions;
  readonly refusal: RefusalOptions;
  /** Whether the serializer is known not to refuse a repeated key. */
  readonly allowsRepeats: boolean;
  /** The pipe in whose place it is read. With none, it is read before them all. */
  readonly reader?: unknown;
  /** The `ValidationPipe` that makes its refusal. */
  readonly refuser?: NestPipe;
  /** Whether the keys that no field has are set as they came. */
  readonly keepsUnknown?: boolean;
  /** What a `ValidationPipe` with no `transform` would give the handler, in place of an instance. */
  readonly untransformed?: 'data' | 'copy';
  /** What other `ValidationPipe`s would check besides. */
  readonly checks: readonly Reading[];
}

/** Its options before there is a request, for which a function may pick the profile. */
export function knownOptionsOf({ options, profile }: Reading): Directed {
  return { ...options, profile: typeof profile === 'function' ? undefined : profile, direction: 'input' };
}

export const isParser = (pipe: unknown): boolean => PARSERS.some((parser) => isA(pipe, parser));

/** Reading only some classes, in the place of the application's own `ValidationPipe`. */
export interface Replacing {
  readonly pipe: NestPipe | undefined;
  /** A type that goes before the parameter's own. */
  readonly type: Type | undefined;
  takes(type: Type): boolean;
}

/** An item of a `ParseArrayPipe`, which hands each to a `ValidationPipe` of its own. */
export function itemOf(pipe: unknown, { context }: Parameter): Parameter | undefined {
  if (!(pipe instanceof nest.ParseArrayPipe)) return undefined;
  const designType: unknown = Reflect.get(pipe, 'options')?.items;
  const pipes = [Reflect.get(pipe, 'validationPipe')];
  return { context, source: 'item', name: undefined, designType, schema: undefined, pipes, ownPipes: [] };
}

/** The type that the compiler recorded for a parameter, unless its value is not ours to read. */
function declaredType({ context, designType, name, source, schema, ownPipes }: Parameter): Type | undefined {
  if (!isKnown(designType) || schema) return undefined;
  if (source === 'custom') return designType;
  if (goesByProperties(context) && !isModel(designType)) return undefined;
  const others = ownPipes.filter((pipe) => !isOurs(pipe) && !isA(pipe, nest.ValidationPipe));
  // These convert by themselves, with options and messages that the application chose.
  if (others.some(isParser)) return undefined;
  if (PRIMITIVES.includes(designType))
    return name !== undefined || (source === 'body' && !others.length) ? designType : undefined;
  // In `@Param('id', UserById) user: User`, the class is what that pipe makes.
  const isMadeByPipe =
    name !== undefined &&
    (source !== 'body' || !isModel(designType)) &&
    others.some((pipe) => !isA(pipe, nest.DefaultValuePipe));
  return isMadeByPipe ? undefined : designType;
}

/**
 * A reading under the options of a `TagwirePipe`, else of the module, else of a `ValidationPipe`. Unless that pipe
 * `isReplaced`, it checks besides, and keeps its own rules and refusal.
 */
function readingUnder(
  type: Type,
  { context, pipes, designType }: Parameter,
  settings: PipeSettings,
  setup: Setup,
  pipe?: NestPipe,
  isReplaced = false,
): Reading {
  const { options } = setup;
  const stripping = pipes.filter(isValidationPipe).filter((each) => each.validatorOptions.whitelist);
  const others = stripping.filter((each) => each !== pipe);
  // GraphQL's schema and a .proto file are lists of the keys already.
  const hasOwnWhitelist =
    settings.whitelist ?? options.whitelist ?? (pipe ? stripping.includes(pipe) : !goesByProperties(context));
  const whitelist = settings.whitelist ?? (hasOwnWhitelist || others.length > 0);
  const validator = pipe ? { ...validatorOf(pipe), ...(isReplaced && options.validator) } : options.validator;
  // A pipe that only checks must see every property that its rules are about.
  const onlyChecks = pipe && !(isReplaced && pipe === pipes.find(isValidationPipe));
  const whitelists = onlyChecks ? [] : others.map(validatorOf);
  if (hasOwnWhitelist && whitelists.length)
    whitelists.push({ ...validator, groups: settings.groups?.slice() ?? validator?.groups });
  const transformOptions = { ...pipe?.transformOptions, ...options.transformOptions };
  const { groups, version, flags } = fieldsChosenBy(transformOptions);
  const readsByType = [transformOptions, ...stripping.map((each) => each.transformOptions)].some(
    (each) => each?.enableImplicitConversion,
  );
  const needsTypes =
    !transformerEntry || readsByType ? undefined : pipe && stripping.length ? 'all' : 'unmoved';
  const hasTransformGroups = !!groups && !settings.groups;

  const { errorHttpStatusCode, exceptionFactory, partial, unknownKeys } = settings;
  const own = exceptionFactory || errorHttpStatusCode ? { exceptionFactory, errorHttpStatusCode } : undefined;
  const refuser = isReplaced && (own || options.exceptionFactory) ? undefined : pipe;
  return {
    type,
    serializer:
      settings.serializer ??
      setup.variant({ validator, whitelist, whitelists, hasTransformGroups, needsTypes, transport: context }),
    allowsRepeats:
      !settings.serializer &&
      [options, ...Object.values(options.profiles ?? {})].every((each) => each?.duplicateKeys !== 'reject'),
    profile: settings.profile,
    options: {
      // Each call fills these two in, and copying an object is much faster if it adds no key.
      context: undefined,
      profile: undefined,
      partial,
      unknownKeys,
      flags,
      groups: settings.groups ?? groups,
      version: settings.version ?? version,
      fields: whitelist ? 'decorated' : undefined,
    },
    refusal: refuser ? refusalBy(refuser) : (own ?? options),
    refuser,
    keepsUnknown: !whitelist && !(unknownKeys ?? options.unknownKeys),
    untransformed: isModel(designType) ? untransformedBy(pipes.filter(isValidationPipe)) : undefined,
    checks: [],
  };
}

/** How a parameter is read, if tagwire reads it. */
export function readingOf(parameter: Parameter, setup: Setup, replacing?: Replacing): Reading | undefined {
  const { context, source, pipes, ownPipes } = parameter;
  const isUsual = source !== 'custom' && source !== 'headers';
  const ours = (isUsual ? pipes : ownPipes).filter(isOurs);
  const chosen = configured(ours);
  const settings = settingsOf.get(chosen as object) ?? {};
  const bound = settings.type ? undefined : bindingOf(parameter.schema, 'json', 'query');
  if (bound) {
    const { profile, ...options } = bound.options;
    const reading = readingUnder(bound.type, parameter, settings, setup);
    return {
      ...reading,
      ...bound,
      profile,
      options,
      allowsRepeats: false,
      keepsUnknown: false,
      untransformed: undefined,
    };
  }

  const type = settings.type ?? replacing?.type ?? declaredType(parameter);
  const isCovered = !!type && setup.covers(context) && (replacing ? replacing.takes(type) : isUsual);
  if (!type || !(isCovered || ours.length)) return undefined;

  const others = pipes.filter(isValidationPipe);
  const reader = chosen ?? (isCovered && !replacing ? undefined : (ours[0] ?? others[0]));
  const under = (pipe: NestPipe | undefined): Reading =>
    readingUnder(type, parameter, settings, setup, pipe, !!replacing);
  const applied = replacing?.pipe?.validatorOptions ?? {
    ...setup.options.validator,
    whitelist: setup.options.validator?.forbidNonWhitelisted,
  };
  const stricter = others.filter(({ validatorOptions }) => isStricter(validatorOptions, applied));
  return { ...under(replacing?.pipe), reader, checks: stricter.map(under) };
}
