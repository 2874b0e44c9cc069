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
import { type Class, DecodeError, EncodeError, formatPath, type Issue } from '../../index.js';
import { shorten } from '../../internal.js';
import type { Exchange } from '../exchange.js';
import type { RefusalOptions } from '../options.js';
import { exceptionClassOf } from '../peers.cjs';
import { boundTo } from '../route.js';
import { privateErrors } from './plugins.js';

const logger = new Logger('Tagwire');

const INVALID_ARGUMENT = 3;

// In characters.
const MOST_IN_MESSAGE = 2000;
const MOST_IN_ALL = 20_000;

/** The message of a plugin's rule names its property, so, as in Nest, only the way to its object goes before it. */
function lineOf({ path, code, message, bound }: Issue): string {
  const isFromCheck = bound !== undefined;
  if (code !== 'validation' || isFromCheck) return path.length ? `${formatPath(path)}: ${message}` : message;
  const last = path.findLastIndex((step) => typeof step === 'string');
  const owner = path.slice(0, Math.max(0, last));
  return owner.length ? `${owner.join('.')}.${message}` : message;
}

function answerTo(error: DecodeError, statusCode = 400): HttpException {
  const { issues } = error;
  const body = { statusCode, error: STATUS_CODES[statusCode], message: issues.map(lineOf), issues };
  // Exception filters catch by class.
  if (statusCode === 400) return new BadRequestException(body, { cause: error });
  if (statusCode === 422) return new UnprocessableEntityException(body, { cause: error });
  return new HttpException(body, statusCode, { cause: error });
}

/** The answer that the pipe gives to bad input, for a handler that reads or patches by itself. Any other error is given back. */
export function toHttpException(error: DecodeError, statusCode?: number): HttpException;
export function toHttpException(error: unknown, statusCode?: number): unknown;
export function toHttpException(error: unknown, statusCode = 400): unknown {
  return error instanceof DecodeError ? answerTo(forClient(error, undefined), statusCode) : error;
}

/** `RpcException` and `WsException` have no common class. */
export const isException = (error: unknown): boolean =>
  error instanceof HttpException || (error instanceof Error && 'getError' in error);

/** A rule, a conversion or a promise that throws one of Nest's exceptions has chosen its answer. */
export function chosenAnswer(error: unknown): unknown {
  const causes = error instanceof DecodeError || error instanceof EncodeError ? error.issues : [];
  const thrown = causes.map(({ cause }) => cause);
  // With nothing wrong in the input, a rule that throws is the server's fault, as it is under Nest's own pipe.
  const isServerFault = thrown.every((cause) => privateErrors.get(cause as object) === 'rule');
  return [error, ...thrown].find(isException) ?? (isServerFault ? thrown[0] : undefined);
}

/** Sends what a conversion or a rule threw to the log, and takes its text out of the issue. */
function withholdCause(issue: Issue, handler: string | undefined): void {
  if (!privateErrors.has(issue.cause as object)) return;
  const { message, stack } = issue.cause as Partial<Error>;
  logger.error(`${handler ?? 'TagwirePipe'}: ${formatPath(issue.path)}: ${message}`, stack);
  issue.message = 'could not be read';
}

/** The error as a client may see it. Messages repeat what was sent, so their size is bounded. */
function forClient(error: DecodeError, handler: string | undefined): DecodeError {
  let room = MOST_IN_ALL;
  let isChanged = false;
  const issues = error.issues.filter((issue) => {
    if (room < 0) return false;
    const { message } = issue;
    withholdCause(issue, handler);
    issue.message = shorten(issue.message, MOST_IN_MESSAGE);
    isChanged ||= issue.message !== message;
    room -= issue.message.length + issue.path.join().length;
    return true;
  });
  return isChanged || issues.length < error.issues.length ? new DecodeError(issues) : error;
}

/** Whether one of a handler's exception filters would get this exception. */
function isFiltered(exception: unknown, { route, config }: Exchange): boolean {
  const filters = [...(config?.getGlobalFilters() ?? []), ...boundTo(route, '__exceptionFilters__')];
  return filters.some((filter) => {
    const owner = typeof filter === 'function' ? filter : Object(filter).constructor;
    const caught: Class[] = Reflect.getMetadata('__filterCatchExceptions__', owner) ?? [];
    return !caught.length || caught.some((type) => exception instanceof type);
  });
}

/** Microservices and gateways answer an `HttpException` with "Internal server error". */
function inFormOf(exchange: Exchange | undefined, exception: unknown): unknown {
  const context = exchange?.route.context;
  if (!exchange || context === 'http' || context === 'graphql' || !(exception instanceof HttpException))
    return exception;
  // With a lone TagwirePipe, the application may have a filter that translates it.
  if (!exchange.setup.covers(exchange.route.context) && isFiltered(exception, exchange)) return exception;
  const Exception = exceptionClassOf(context === 'ws');
  const response = exception.getResponse();
  const body = typeof response === 'object' ? response : { message: response };
  // gRPC sends only a status and a text.
  const message = [Reflect.get(body, 'message') ?? exception.message].flat().join('; ');
  const content = context === 'grpc' ? { code: INVALID_ARGUMENT, message } : { status: 'error', ...body };
  return Exception ? Object.assign(new Exception(content), { cause: exception.cause }) : exception;
}

/** What to throw for bad input. `keepsForm` says that the factory is that of the application's own pipe. */
export async function refusalOf(
  error: DecodeError,
  { exceptionFactory, errorHttpStatusCode }: RefusalOptions,
  context: ExecutionContext,
  exchange: Exchange | undefined,
  keepsForm = false,
): Promise<unknown> {
  const chosen = chosenAnswer(error);
  if (chosen) return chosen;
  const shown = forClient(error, exchange?.route.name);
  const exception = (await exceptionFactory?.(shown, context)) ?? answerTo(shown, errorHttpStatusCode);
  return keepsForm ? exception : inFormOf(exchange, exception);
}

/** What to throw for a fault in writing. Its message quotes values, and filters and event streams send messages on. */
export function failureOf(error: unknown, handler: string): unknown {
  const chosen = chosenAnswer(error);
  if (chosen) return chosen;
  const { message = String(error), stack } = Object(error) as Partial<Error>;
  logger.error(`${handler}: ${message}`, stack);
  const body = { statusCode: 500, message: 'Internal server error' };
  return new InternalServerErrorException(body, { cause: error });
}
