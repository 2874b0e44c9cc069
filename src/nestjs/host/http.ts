// What is changed in Express and Fastify, by way of Nest's adapter.
import type { IncomingMessage } from 'node:http';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { DecodeError, t } from '../../index.js';
import { mayHide } from '../classes.js';
import { bodyText, type HttpRequest, isJson, record } from '../input/body-text.js';
import { refusalOf } from '../input/refusal.js';
import { writtenBody } from '../output/exceptions.js';
import type { Policy } from '../policy.js';
import type { Setup } from '../setup.js';

type Emit = (this: IncomingMessage, event: string | symbol, ...values: unknown[]) => boolean;
type ErrorHandler = (error: unknown, request: HttpRequest, response: unknown, next: unknown) => unknown;

const tapped = new WeakSet<object>();

/** A `data` listener of our own would start the flow before an application's slow middleware lets its parser listen. */
function tap(target: { emit: Emit }, maxBytes: number): void {
  const { emit } = target;
  target.emit = function (event, ...values) {
    if (event === 'data') record(this, values[0] as Buffer, maxBytes);
    return emit.call(this, event, ...values);
  };
}

/** Keeps the bytes of each JSON body as the application's parser takes them. */
export function recordBodies(adapter: AbstractHttpAdapter, maxBytes: number): void {
  const instance = adapter.getInstance();
  if (tapped.has(instance)) return;
  tapped.add(instance);
  // Express makes this the prototype of its requests.
  if (adapter.getType() === 'express') tap(instance.request, maxBytes);
  if (adapter.getType() !== 'fastify') return;
  instance.addHook('onRequest', (request: Required<HttpRequest>, _reply: unknown, done: () => void) => {
    if (isJson(request)) tap(request.raw as { emit: Emit }, maxBytes);
    done();
  });
}

/** Stands for the controller and the handler, which are not chosen yet, so that a look-up of metadata finds none. */
class BodyParser {}

function isMalformedJson(error: unknown): boolean {
  const { type, code, statusCode } = Object(error);
  return (
    (error instanceof SyntaxError && (type === 'entity.parse.failed' || (!type && statusCode === 400))) ||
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

/** A body that is not JSON fails in the parser, before any pipe. Nest offers no other way in front of its error handler. */
export function answerMalformedBodies(adapter: AbstractHttpAdapter, setup: Setup): void {
  const { setErrorHandler } = adapter;
  adapter.setErrorHandler = (handler: ErrorHandler, ...others) => {
    const translating: ErrorHandler = (error, request, response, next) => {
      if (!isMalformedJson(error)) return handler(error, request, response, next);
      const context = new ExecutionContextHost([request, response, next], BodyParser, BodyParser);
      const answer = (exception: unknown): unknown => handler(exception, request, response, next);
      return refusalOf(faultOf(request, setup), setup.options, context, undefined).then(answer, answer);
    };
    return setErrorHandler.call(adapter, translating, ...others);
  };
}

/** For the exceptions of middleware, which pass no handler. Nest's own filter sends them through the adapter. */
export function writeErrorBodies(adapter: AbstractHttpAdapter, policy: Policy): void {
  const { reply } = adapter;
  adapter.reply = (response, body, status) => {
    const isFailure = status && status >= 400 && !(body instanceof Error);
    const written = isFailure ? writtenBody(body, policy.writerFor(), policy.only ?? mayHide) : body;
    return reply.call(adapter, response, written, status);
  };
}
