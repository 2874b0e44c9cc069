// How faults reach the client.
import { STATUS_CODES } from 'node:http';
import {
  BadRequestException,
  type ExecutionContext,
  HttpException,
  InternalServerErrorException,
  Logger,
  UnprocessableEntityException,
} from '@nestjs/common';
import { DecodeError, EncodeError, formatPath, type Issue } from '../../index.js';
import type { RefusalOptions } from './options.js';

const logger = new Logger('Tagwire');

/** A rule's message names its property, so, as in Nest, only the way to its object goes before it. */
function lineOf({ path, code, message }: Issue): string {
  if (code !== 'validation') return path.length ? `${formatPath(path)}: ${message}` : message;
  const owner = path.slice(
    0,
    Math.max(
      0,
      path.findLastIndex((step) => typeof step === 'string'),
    ),
  );
  return owner.length ? `${owner.join('.')}.${message}` : message;
}

/** The answer that the pipe gives to bad input, for a handler that reads or patches by itself. Any other error is given back. */
export function toHttpException(error: DecodeError, statusCode?: number): HttpException;
export function toHttpException(error: unknown, statusCode?: number): unknown;
export function toHttpException(error: unknown, statusCode = 400): unknown {
  if (!(error instanceof DecodeError)) return error;
  const { issues } = error;
  const body = { statusCode, error: STATUS_CODES[statusCode], message: issues.map(lineOf), issues };
  // Exception filters catch by class.
  if (statusCode === 400) return new BadRequestException(body, { cause: error });
  if (statusCode === 422) return new UnprocessableEntityException(body, { cause: error });
  return new HttpException(body, statusCode, { cause: error });
}

/** A rule, a conversion or a promise that throws one of Nest's exceptions has chosen its answer. */
function chosenAnswer(error: unknown): HttpException | undefined {
  const causes = error instanceof DecodeError || error instanceof EncodeError ? error.issues : [];
  return [error, ...causes.map(({ cause }) => cause)].find((each) => each instanceof HttpException);
}

/** What to throw for bad input. */
export async function refusalOf(
  error: DecodeError,
  { exceptionFactory, errorHttpStatusCode }: RefusalOptions,
  context: ExecutionContext,
): Promise<unknown> {
  return (
    chosenAnswer(error) ??
    (await exceptionFactory?.(error, context)) ??
    toHttpException(error, errorHttpStatusCode)
  );
}

/** What to throw for a fault in writing. Its message quotes values, and filters and event streams send messages on. */
export function failureOf(error: unknown, handler: string): HttpException {
  const chosen = chosenAnswer(error);
  if (chosen) return chosen;
  const { message = String(error), stack } = Object(error) as Partial<Error>;
  logger.error(`${handler}: ${message}`, stack);
  const body = { statusCode: 500, message: 'Internal server error' };
  return new InternalServerErrorException(body, { cause: error });
}
