import {
  type ArgumentMetadata,
  createParamDecorator,
  type ExecutionContext,
  type PipeTransform,
} from '@nestjs/common';
import { DefinitionError, type Type } from '../index.js';
import { exchanges } from './exchange.js';
import { runOf } from './host/parameters.js';
import { patchNest } from './host/patches.js';
import { OWN_PIPE, settingsOf, type TagwirePipeOptions } from './input/own-pipes.js';
import { readParameter } from './input/read.js';
import { readingOf } from './input/reading.js';
import { defaultPolicy, policyOfProcess } from './policy.js';
import { describeParameter } from './route.js';

const TYPES = { body: 3, query: 4, param: 5, custom: 'custom' };

/**
 * Reads `@Body`, `@Query` and `@Param` by their declared types, and answers bad input with a 400. If several apply
 * to a parameter, only the nearest reads. On a custom parameter decorator, it reads strings as in a query, and other
 * data as JSON. On a gRPC stream, it reads each message.
 */
export class TagwirePipe implements PipeTransform {
  /** Reads by the type that the compiler recorded. */
  constructor(options?: TagwirePipeOptions);
  /** Reads as `type`, for one that the compiler erases: `new TagwirePipe([Item])`. */
  constructor(type: Type | undefined, options?: TagwirePipeOptions);
  constructor(...[first, second]: [(Type | TagwirePipeOptions)?, TagwirePipeOptions?]) {
    patchNest();
    const isType = typeof first === 'function' || Array.isArray(first) || (first && 'kindAt' in first);
    const settings = isType ? { ...second, type: first as Type } : (second ?? (first as TagwirePipeOptions));
    if (settings) settingsOf.set(this, settings);
  }

  /** Nest calls this for each parameter. */
  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    const run = runOf(metadata);
    if (run?.parameter.pipes.includes(this)) return run.atOwnPipe(this, value);

    // The application's own code is calling it.
    if (run?.hasMade(value)) return value;
    const exchange = run?.exchange ?? exchanges.current;
    const { type, serializer } = settingsOf.get(this) ?? {};
    const argument = { ...metadata, type: TYPES[metadata.type] };
    const context = exchange?.route.context ?? 'http';
    const parameter = describeParameter(context, argument, [this], type ? [this] : []);
    const { setup } =
      exchange ??
      (serializer ? defaultPolicy() : policyOfProcess('A TagwirePipe', 'give it the injected `serializer`'));
    const reading = readingOf(parameter, setup);
    return reading ? readParameter(value, parameter, reading, exchange) : value;
  }
}

Reflect.defineProperty(TagwirePipe.prototype, OWN_PIPE, { value: true });

/** The headers of a request, of the request behind a GraphQL operation, or of a gateway client's handshake. */
const RequestHeaders = createParamDecorator((_data: unknown, context: ExecutionContext) => {
  const [first, , third] = context.getArgs();
  if (context.getType<string>() === 'graphql') return (third?.req ?? third?.request ?? third)?.headers;
  return (first?.handshake ?? first)?.headers;
});

/**
 * Reads a request's headers into a class, as a query is read. Names match in any letter case, and others are
 * ignored. A list is split at commas.
 */
export function HeadersAs(type: Type, options: TagwirePipeOptions = {}): ParameterDecorator {
  if (!type) throw new DefinitionError('@HeadersAs needs a class; in an import cycle, write () => TheClass');
  const pipe = new TagwirePipe();
  settingsOf.set(pipe, { ...options, type, readsHeaders: true });
  return RequestHeaders(pipe);
}
