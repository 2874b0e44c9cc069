// The application's own ValidationPipes, which lend their options and their error format to what tagwire reads.
import { ValidationPipe } from '@nestjs/common';
import type { CallOptions, DecodeError } from '../../index.js';
import type { RefusalOptions, TransformOptions, ValidatorOptions } from '../options.js';
import { transformerEntry, validatorEntry } from '../peers.cjs';

type PipeOptions = ValidatorOptions & { whitelist?: boolean };

/** The members of a `ValidationPipe` that it keeps for its subclasses. */
export interface NestPipe {
  readonly validatorOptions: PipeOptions;
  readonly transformOptions?: TransformOptions & { enableCircularCheck?: boolean };
  readonly isTransformEnabled: boolean;
  readonly expectedType?: unknown;
  readonly isDetailedOutputDisabled?: boolean;
  readonly validateCustomDecorators: boolean;
  exceptionFactory(errors: unknown[]): unknown;
}

export function isValidationPipe(pipe: unknown): pipe is NestPipe {
  return pipe instanceof ValidationPipe;
}

/** With no `transform`, a pipe hands on the data that came, or if it has options a plain copy of its instance. */
export function untransformedBy(pipes: readonly NestPipe[]): 'data' | 'copy' | undefined {
  const checkers = pipes.filter(({ isTransformEnabled }) => !isTransformEnabled);
  // Nest gives each pipe one option by itself.
  if (checkers.some(({ validatorOptions }) => Object.keys(validatorOptions).length > 1)) return 'copy';
  return pipes.length && checkers.length === pipes.length ? 'data' : undefined;
}

/** The call options for class-transformer's, less those that tagwire cannot honour. */
export function fieldsChosenBy(options: NestPipe['transformOptions'] = {}): CallOptions {
  const { groups, version, strategy, excludeExtraneousValues, exposeDefaultValues, enableCircularCheck } =
    options;
  const choosing = { strategy, excludeExtraneousValues, exposeDefaultValues };
  const flags = transformerEntry?.callOptionsFor(choosing).flags;
  return { groups, version, flags, cycles: enableCircularCheck ? 'omit' : undefined };
}

export function validatorOf({ validatorOptions: { whitelist, ...own } }: NestPipe): ValidatorOptions {
  // Under class-validator's own `groups`, a rule with no group does not hold.
  const always = own.always ?? (own.groups?.length ? false : undefined);
  return { ...own, always, forbidNonWhitelisted: whitelist && own.forbidNonWhitelisted };
}

export function refusalBy(pipe: NestPipe): RefusalOptions {
  // Nest has left `target` out since the version that has this method.
  const shown = { target: !('stripParentErrorValues' in pipe), ...pipe.validatorOptions.validationError };
  const errorsOf = (error: DecodeError): unknown[] => validatorEntry?.toValidationErrors(error, shown) ?? [];
  return { exceptionFactory: (error) => pipe.exceptionFactory(errorsOf(error)) };
}

/** Whether some options could refuse what the `first` let pass. */
export function isStricter(options: PipeOptions, first: PipeOptions): boolean {
  const rulesOf = ({ groups = [], always, strictGroups }: ValidatorOptions): string =>
    JSON.stringify([groups, !!always, !!strictGroups]);
  const skips = ['skipMissingProperties', 'skipNullProperties', 'skipUndefinedProperties'] as const;
  return (
    rulesOf(options) !== rulesOf(first) ||
    skips.some((name) => first[name] && !options[name]) ||
    !!(options.whitelist && options.forbidNonWhitelisted && !first.whitelist)
  );
}
