// The body of an exception is sent too, and may hold instances.
import { type ExecutionContext, HttpException } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import type { Class, Serializer, WriteOptions } from '../../index.js';
import { type Concealing, onBehalfOf } from '../host/class-transformer.js';
import { isMoved, mayHide } from '../moved.js';
import type { Setup } from '../setup.js';
import { conceal } from './conceal.js';
import { replaceIn } from './replace.js';
import type { Writing } from './writing.js';

/** A body with the wanted instances written. */
export function writtenBody(
  body: unknown,
  serializer: Serializer,
  isWanted: (type: Class) => boolean,
  options: WriteOptions = {},
): unknown {
  function replace(instance: object): unknown {
    try {
      return onBehalfOf({ serializer, options }, () => serializer.toJSON(instance, options));
    } catch {
      // An exception is apt to hold an instance that is not valid, and must still be answered.
      try {
        return JSON.parse(JSON.stringify({ ...(conceal(instance, { serializer, options }) as object) }));
      } catch {
        return undefined;
      }
    }
  }
  function call(toJSON: () => unknown): { data: unknown; isChanged: boolean } {
    const client: Concealing = { serializer, options };
    return { data: onBehalfOf(client, toJSON), isChanged: !!client.hasConcealed };
  }
  return replaceIn(body, { isWanted, replace, call, others: 'json' });
}

/** `RpcException` and `WsException` keep theirs as `error`. */
function propertyOfBody(error: unknown): string | undefined {
  if (error instanceof HttpException) return 'response';
  return 'getError' in Object(error) ? 'error' : undefined;
}

export const bodyOf = (error: unknown): unknown => Object(error)[propertyOfBody(error) ?? ''] ?? {};

/** The exception, or one like it whose body has nothing left to hide. */
export function withHiddenGone(error: unknown, writing: Writing, context: ExecutionContext): unknown {
  const property = propertyOfBody(error);
  if (!property) return error;
  const { serializer, onlyMoved, profile } = writing;
  const options = {
    context,
    ...writing.options,
    profile: typeof profile === 'function' ? undefined : profile,
  };
  const body = Reflect.get(error as object, property);
  const value = writtenBody(body, serializer, onlyMoved ? isMoved : mayHide, options);
  if (value === body) return error;
  const properties = {
    ...Object.getOwnPropertyDescriptors(error),
    [property]: { value, enumerable: true, writable: true },
  };
  const copy = Object.create(Object.getPrototypeOf(error), properties);
  return Object.defineProperty(copy, 'stack', { value: (error as Error).stack, writable: true });
}

/** For the exceptions of middleware, which pass no handler. Nest's own filter sends them through the adapter. */
export function writeErrorBodies(adapter: AbstractHttpAdapter, { serializer, gradual }: Setup): void {
  const { reply } = adapter;
  adapter.reply = (response, body, status) =>
    reply.call(
      adapter,
      response,
      status && status >= 400 && !(body instanceof Error)
        ? writtenBody(body, serializer, gradual ? isMoved : mayHide)
        : body,
      status,
    );
}
