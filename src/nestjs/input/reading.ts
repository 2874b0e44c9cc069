// Whether tagwire reads a parameter, at which of its pipes, and how.
import * as nest from '@nestjs/common';
import type { CallOptions, Serializer, Type } from '../../index.js';
import { bindingOf } from '../binding.js';
import { isA, isKnown, isModel } from '../classes.js';
import { isMoved } from '../moved.js';
import type { ProfileChoice, RefusalOptions } from '../options.js';
import type { Parameter } from '../route.js';
import type { Setup } from '../setup.js';
import { configured, isOurs, type PipeSettings, settingsOf } from './own-pipes.js';
import {
  fieldsChosenBy,
  isOldPipe,
  isStricter,
  type OldPipe,
  refusalBy,
  rulesOf,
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
  /** The pipe in whose turn it is read. With none, it is read before them all. */
  readonly reader?: unknown;
  /** The `ValidationPipe` that makes its refusal. */
  readonly oldPipe?: OldPipe;
  /** What other `ValidationPipe`s would check besides. */
  readonly checks: readonly Reading[];
}

export const isParser = (pipe: unknown): boolean => PARSERS.some((parser) => isA(pipe, parser));

/** The type that the compiler recorded for a parameter, unless its value is not ours to read. */
function declaredType(
  { context, designType, name, source, schema, ownPipes }: Parameter,
  setup: Setup,
): Type | undefined {
  if (!isKnown(designType) || schema) return undefined;
  if (source === 'custom') return designType;
  if (context === 'graphql' && !isModel(designType)) return undefined;
  const others = ownPipes.filter(
    (pipe) => !isOurs(pipe) && !(setup.gradual && isA(pipe, nest.ValidationPipe)),
  );
  // These convert by themselves, with options and messages that the application chose.
  if (others.some(isParser)) return undefined;
  if (PRIMITIVES.includes(designType)) return name === undefined ? undefined : designType;
  // In `@Param('id', UserById) user: User`, the class is what that pipe makes.
  const isMadeByPipe =
    name !== undefined &&
    (source !== 'body' || !isModel(designType)) &&
    others.some((pipe) => !isA(pipe, nest.DefaultValuePipe));
  return isMadeByPipe ? undefined : designType;
}

/** A reading under the options of a `TagwirePipe`, else of the module, else of the `ValidationPipe` that it replaces. */
function readingUnder(
  type: Type,
  { context, pipes }: Parameter,
  settings: PipeSettings,
  setup: Setup,
  oldPipe?: OldPipe,
): Reading {
  const { options } = setup;
  const isGraphql = context === 'graphql';
  const strips = pipes.some((pipe) => isOldPipe(pipe) && pipe.validatorOptions.whitelist);
  // GraphQL's schema is a list of the keys already.
  const whitelist = options.whitelist ?? (oldPipe || isGraphql ? strips : true);
  const validator = oldPipe
    ? { ...rulesOf(oldPipe, whitelist && strips), ...(setup.gradual && options.validator) }
    : options.validator;
  const { groups, version, flags } = fieldsChosenBy({
    ...oldPipe?.transformOptions,
    ...options.transformOptions,
  });
  const hasTransformGroups = !!groups && !settings.groups;

  const { errorHttpStatusCode, exceptionFactory, partial, unknownKeys } = settings;
  const own = exceptionFactory || errorHttpStatusCode ? { exceptionFactory, errorHttpStatusCode } : undefined;
  const refuser = setup.gradual && (own || options.exceptionFactory) ? undefined : oldPipe;
  return {
    type,
    serializer: settings.serializer ?? setup.variant({ validator, whitelist, hasTransformGroups, isGraphql }),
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
      fields: (settings.whitelist ?? whitelist) ? 'decorated' : undefined,
    },
    refusal: refuser ? refusalBy(refuser) : (own ?? setup.refusal),
    oldPipe: refuser,
    checks: [],
  };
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
    const { profile, ...options } = bound.options ?? {};
    return {
      ...readingUnder(bound.type, parameter, settings, setup),
      ...bound,
      profile,
      options,
      allowsRepeats: false,
    };
  }

  const oldPipes = pipes.filter(isOldPipe);
  const isChecked = isUsual || oldPipes.some(({ validateCustomDecorators }) => validateCustomDecorators);
  const expected = oldPipes.map(({ expectedType }) => expectedType).find(isMoved);
  const type = settings.type ?? (setup.gradual ? expected : undefined) ?? declaredType(parameter, setup);
  const isCovered =
    setup.covers(context) && (setup.gradual ? isChecked && (asIfMoved || isMoved(type)) : isUsual);
  if (!type || !(isCovered || ours.length)) return undefined;

  const reader = chosen ?? (isCovered && !setup.gradual ? undefined : (ours[0] ?? oldPipes[0]));
  const under = (pipe: OldPipe | undefined): Reading => readingUnder(type, parameter, settings, setup, pipe);
  const replaced = setup.gradual ? oldPipes[0] : undefined;
  const applied = replaced?.validatorOptions ?? setup.options.validator ?? {};
  const stricter = oldPipes.filter(({ validatorOptions }) => isStricter(validatorOptions, applied));
  return { ...under(replaced), reader, checks: stricter.map(under) };
}
