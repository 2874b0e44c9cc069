// Whether tagwire reads a parameter, at which of its pipes, and how.
import * as nest from '@nestjs/common';
import type { CallOptions, Serializer, Type } from '../../index.js';
import { bindingOf } from './binding.js';
import { isA, isKnown, isModel } from './classes.js';
import { isMoved } from './moved.js';
import { isOldPipe, isStricter, type OldPipe, refusalBy, transformOptionsOf } from './old-pipes.js';
import type { ProfileChoice, RefusalOptions } from './options.js';
import { configured, isOurs, type PipeSettings, settingsOf } from './own-pipes.js';
import type { Parameter } from './route.js';
import type { Setup } from './setup.js';

const PARSERS = [
  nest.ParseArrayPipe,
  nest.ParseBoolPipe,
  nest.ParseDatePipe,
  nest.ParseEnumPipe,
  nest.ParseFloatPipe,
  nest.ParseIntPipe,
  nest.ParseUUIDPipe,
];
const PRIMITIVES: readonly unknown[] = [String, Number, Boolean];

export interface Reading {
  readonly type: Type;
  readonly serializer: Serializer;
  readonly profile: ProfileChoice | undefined;
  readonly options: CallOptions;
  readonly refusal: RefusalOptions;
  /** The pipe in whose turn it is read. With none, it is read before them all. */
  readonly reader?: unknown;
  /** The `ValidationPipe` that makes its refusal. */
  readonly oldPipe?: OldPipe;
  /** What other `ValidationPipe`s would check besides. */
  readonly checks: readonly Reading[];
}

/** The type that the compiler recorded for a parameter, unless its value is not ours to read. */
function declaredType(
  { designType, name, source, schema, ownPipes }: Parameter,
  setup: Setup,
): Type | undefined {
  if (!isKnown(designType) || schema) return undefined;
  if (source === 'custom') return designType;
  const others = ownPipes.filter(
    (pipe) => !isOurs(pipe) && !(setup.gradual && isA(pipe, nest.ValidationPipe)),
  );
  // These convert by themselves, with options and messages that the application chose.
  if (others.some((pipe) => PARSERS.some((parser) => isA(pipe, parser)))) return undefined;
  if (PRIMITIVES.includes(designType)) return name === undefined ? undefined : designType;
  // In `@Param('id', UserById) user: User`, the class is what that pipe makes.
  const isMadeByPipe =
    name !== undefined &&
    (source !== 'body' || !isModel(designType)) &&
    others.some((pipe) => !isA(pipe, nest.DefaultValuePipe));
  return isMadeByPipe ? undefined : designType;
}

function plainReading(type: Type, settings: PipeSettings, setup: Setup): Reading {
  const { serializer = setup.serializer, profile, partial, unknownKeys, groups, version } = settings;
  const { whitelist, errorHttpStatusCode, exceptionFactory } = settings;
  const fields = whitelist === undefined ? setup.fields : whitelist ? 'decorated' : undefined;
  const refusal =
    exceptionFactory || errorHttpStatusCode ? { exceptionFactory, errorHttpStatusCode } : setup.refusal;
  return {
    type,
    serializer,
    profile,
    refusal,
    options: { partial, unknownKeys, groups, version, fields },
    checks: [],
  };
}

/** A reading under the options of a `ValidationPipe`, and in its error format. */
function inPlaceOf(
  pipe: OldPipe,
  plain: Reading,
  settings: PipeSettings,
  setup: Setup,
  strips: boolean,
): Reading {
  const whitelist = settings.whitelist ?? setup.options.whitelist ?? strips;
  const own = pipe.validatorOptions;
  const validator = {
    ...own,
    whitelist: whitelist && strips,
    forbidNonWhitelisted: own.whitelist && own.forbidNonWhitelisted,
    ...(setup.gradual && setup.options.validator),
  };
  const { groups, version, flags } = transformOptionsOf(pipe);
  const hasTransformGroups = !!groups && !settings.groups;
  const hasOwnFormat = plain.refusal.exceptionFactory || plain.refusal !== setup.refusal;
  const keepsFormat = !(setup.gradual && hasOwnFormat);
  return {
    ...plain,
    serializer: settings.serializer ?? setup.variant({ validator, whitelist, hasTransformGroups }),
    options: {
      ...plain.options,
      groups: settings.groups ?? groups,
      version: settings.version ?? version,
      flags,
      fields: whitelist ? 'decorated' : undefined,
    },
    refusal: keepsFormat ? refusalBy(pipe) : plain.refusal,
    oldPipe: keepsFormat ? pipe : undefined,
  };
}

function besideOldPipes(
  plain: Reading,
  oldPipes: readonly OldPipe[],
  settings: PipeSettings,
  setup: Setup,
): Reading {
  const strips = oldPipes.some(({ validatorOptions }) => validatorOptions.whitelist);
  const under = (pipe: OldPipe): Reading => inPlaceOf(pipe, plain, settings, setup, strips);
  const first = setup.gradual ? oldPipes[0] : undefined;
  const applied = first?.validatorOptions ?? setup.options.validator ?? {};
  const stricter = oldPipes.filter(({ validatorOptions }) => isStricter(validatorOptions, applied));
  return { ...(first ? under(first) : plain), checks: stricter.map(under) };
}

/** How a parameter is read, if tagwire reads it. `asIfMoved` asks how it would be, once its class has moved. */
export function readingOf(parameter: Parameter, setup: Setup, asIfMoved = false): Reading | undefined {
  const { context, source, pipes, ownPipes } = parameter;
  const isUsual = source !== 'custom' && source !== 'headers';
  const ours = (isUsual ? pipes : ownPipes).filter(isOurs);
  const chosen = configured(ours);
  const settings = settingsOf.get(chosen as object) ?? {};
  const bound = settings.type ? undefined : bindingOf(parameter.schema);
  if (bound) {
    const { profile, ...options } = bound.options;
    return { ...plainReading(bound.type, settings, setup), ...bound, profile, options };
  }

  const oldPipes = pipes.filter(isOldPipe);
  const isChecked = isUsual || oldPipes.some(({ validateCustomDecorators }) => validateCustomDecorators);
  const expected = oldPipes.map(({ expectedType }) => expectedType).find(isMoved);
  const type = settings.type ?? (setup.gradual ? expected : undefined) ?? declaredType(parameter, setup);
  const isCovered =
    setup.covers(context) && (setup.gradual ? isChecked && (asIfMoved || isMoved(type)) : isUsual);
  if (!type || !(isCovered || ours.length)) return undefined;

  const reader = chosen ?? (isCovered && !setup.gradual ? undefined : (ours[0] ?? oldPipes[0]));
  const reading = besideOldPipes(plainReading(type, settings, setup), oldPipes, settings, setup);
  return { ...reading, reader };
}
