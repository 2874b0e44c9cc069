// A body that is not JSON fails in the framework's parser, before any pipe. This gives it the pipe's answer.
import type { AbstractHttpAdapter } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { DecodeError, t } from '../../index.js';
import { bodyText, type HttpRequest } from '../input/body-text.js';
import { refusalOf } from '../input/refusal.js';
import type { Setup } from '../setup.js';

type ErrorHandler = (error: unknown, request: HttpRequest, response: unknown, next: unknown) => unknown;

/** Stands for the controller and the handler, which are not chosen yet, so that a look-up of metadata finds none. */
class BodyParser {}

function isMalformedJson(error: unknown): boolean {
  const { type, code } = Object(error);
  return (
    (error instanceof SyntaxError && type === 'entity.parse.failed') ||
    /^FST_ERR_CTP_(INVALID|EMPTY)_JSON_BODY$/.test(code)
  );
}

/** Fastify does so only with a `preParsing` hook, as @fastify/compress adds, whose stream takes the request's place. */
function inflatesBodies(request: HttpRequest): boolean {
  const key = Object.getOwnPropertySymbols(request).find(
    ({ description }) => description === 'fastify.RequestPayloadStream',
  );
  return !!key && Reflect.get(request, key) !== request.raw;
}

function faultOf(request: HttpRequest, { serializer }: Setup): DecodeError {
  const encoding = request.headers['content-encoding'] ?? 'identity';
  if (request.raw && encoding.toLowerCase() !== 'identity' && !inflatesBodies(request)) {
    const message = 'the body has a Content-Encoding, which this server does not decode';
    return new DecodeError([{ path: [], code: 'syntax', message }]);
  }
  const text = bodyText(request, serializer.limits.maxBytes);
  const result = text === undefined ? undefined : serializer.safeParse(t.json, text);
  if (result?.ok === false) return result.error;
  // Express refuses a bare scalar, and Fastify an empty body and keys that could reach a prototype.
  const message = !result
    ? 'expected JSON text'
    : typeof result.value === 'object' && result.value
      ? 'holds a key that the server refuses, such as "__proto__"'
      : 'expected an object or an array';
  return new DecodeError([{ path: [], code: result ? 'type' : 'syntax', message }]);
}

/** Nest sets its error handler after the modules are configured, and offers no other way in front of it. */
export function answerMalformedBodies(adapter: AbstractHttpAdapter, setup: Setup): void {
  const { setErrorHandler } = adapter;
  adapter.setErrorHandler = (handler: ErrorHandler, ...others) => {
    const translating: ErrorHandler = (error, request, response, next) => {
      if (!isMalformedJson(error)) return handler(error, request, response, next);
      const context = new ExecutionContextHost([request, response, next], BodyParser, BodyParser);
      const answer = (exception: unknown): unknown => handler(exception, request, response, next);
      return refusalOf(faultOf(request, setup), setup.refusal, context, undefined).then(answer, answer);
    };
    return setErrorHandler.call(adapter, translating, ...others);
  };
}
