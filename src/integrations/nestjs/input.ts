// Reading one parameter of a handler.
import {
  DefaultValuePipe,
  type ExecutionContext,
  ParseArrayPipe,
  ParseBoolPipe,
  ParseDatePipe,
  ParseEnumPipe,
  ParseFloatPipe,
  ParseIntPipe,
  ParseUUIDPipe,
} from '@nestjs/common';
import { type CallOptions, DecodeError, type Serializer, type Type, t } from '../../index.js';
import { type HttpRequest, isForm } from './body-text.js';
import { isA, isKnown, isModel, unwrapped } from './classes.js';
import { readJson, sourceOf } from './read-body.js';
import type { Parameter } from './route.js';

const PARSERS = [
  ParseArrayPipe,
  ParseBoolPipe,
  ParseDatePipe,
  ParseEnumPipe,
  ParseFloatPipe,
  ParseIntPipe,
  ParseUUIDPipe,
];
const PRIMITIVES: readonly unknown[] = [String, Number, Boolean];

/** The type that the compiler recorded for a parameter, unless its value is not ours to read. */
export function declaredType(parameter: Parameter, ownPipes: readonly unknown[]): Type | undefined {
  const { designType, name, source, hasSchema } = parameter;
  if (!isKnown(designType) || hasSchema) return undefined;
  // These convert by themselves, with options and messages that the application chose.
  if (ownPipes.some((pipe) => PARSERS.some((parser) => isA(pipe, parser)))) return undefined;
  if (PRIMITIVES.includes(designType)) return name === undefined ? undefined : designType;
  // In `@Param('id', UserById) user: User`, the class is what that pipe makes.
  const isMadeByPipe =
    name !== undefined &&
    (source !== 'body' || !isModel(designType)) &&
    ownPipes.some((pipe) => !isA(pipe, DefaultValuePipe));
  return isMadeByPipe ? undefined : designType;
}

/** Puts the member's name before each issue's path, in place of its first `skip` steps. */
function naming(name: string, skip: number): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof DecodeError)) throw error;
    for (const issue of error.issues) issue.path = [name, ...issue.path.slice(skip)];
    throw new DecodeError(error.issues);
  };
}

const records = new WeakMap<object, Type>();

/** One member of a query, a form or the route's parameters. `siblings` may hold its `name[key]` and `name[]`. */
async function readMember(
  serializer: Serializer,
  type: Type,
  name: string,
  value: unknown,
  siblings: unknown,
  options: CallOptions,
): Promise<unknown> {
  const query: Record<string, unknown> = { value };
  for (const [key, item] of Object.entries(siblings ?? {})) {
    if (key.startsWith(`${name}[`)) query[`value${key.slice(name.length)}`] = item;
  }
  if (value === undefined && Object.keys(query).length === 1 && isModel(unwrapped(type))) query.value = {};
  const record = records.get(type) ?? t.record(type);
  records.set(type, record);
  const read = await serializer.fromQueryAsync(record, query, options).catch(naming(name, 1));
  return (read as typeof query).value;
}

function refuseUnparsed({ body, headers }: HttpRequest): void {
  if (body !== undefined || !(Number(headers['content-length']) > 0 || headers['transfer-encoding'])) return;
  const message = 'the body is of a Content-Type that this route does not read';
  throw new DecodeError([{ path: [], code: 'type', message }]);
}

export async function readParameter(
  serializer: Serializer,
  type: Type,
  { source, name }: Parameter,
  value: unknown,
  options: CallOptions,
): Promise<unknown> {
  const request = (options.context as ExecutionContext | undefined)?.switchToHttp().getRequest<HttpRequest>();
  if (source === 'body' && request && value === undefined) refuseUnparsed(request);

  if (source !== 'body' || (request && isForm(request))) {
    const siblings = source === 'query' ? request?.query : source === 'body' ? request?.body : undefined;
    if (name !== undefined) return readMember(serializer, type, name, value, siblings, options);
    // The route chose its parameters, not the client, and a class may want only some.
    const unknownKeys = source === 'param' ? 'ignore' : options.unknownKeys;
    return serializer.fromQueryAsync(type, (value ?? {}) as Record<string, unknown>, {
      ...options,
      unknownKeys,
    });
  }

  // An absent object is an empty one, so that the answer lists the keys that it needs.
  const data = value === undefined && isModel(unwrapped(type)) ? {} : value;
  if (data === undefined && name !== undefined) return undefined;
  const text = request && value !== undefined ? sourceOf(serializer, request, name) : undefined;
  const reading = (async () => readJson(serializer, type, data, text, options))();
  return name === undefined ? reading : reading.catch(naming(name, 0));
}
