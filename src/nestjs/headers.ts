import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { DefinitionError, type Type } from '../index.js';
import { settingsOf, type TagwirePipeOptions } from './input/own-pipes.js';
import { TagwirePipe } from './pipe.js';

/** The headers of a request, of the request behind a GraphQL operation, or of a gateway client's handshake. */
function headersOf(_data: unknown, context: ExecutionContext): unknown {
  const [first, , third] = context.getArgs();
  if (context.getType<string>() === 'graphql') return (third?.req ?? third?.request ?? third)?.headers;
  return (first?.handshake ?? first)?.headers;
}

const RequestHeaders = createParamDecorator(headersOf);

/** Reads a request's headers into a class, as a query is read. Names match in any letter case, and others are ignored. */
export function HeadersAs(type: Type, options: TagwirePipeOptions = {}): ParameterDecorator {
  if (!type) throw new DefinitionError('@HeadersAs needs a class; in an import cycle, write () => TheClass');
  const pipe = new TagwirePipe();
  settingsOf.set(pipe, { ...options, type, readsHeaders: true });
  return RequestHeaders(pipe);
}
