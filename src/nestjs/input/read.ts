// Reading one parameter of a handler.
import { isDeepStrictEqual } from 'node:util';
import type { ExecutionContext } from '@nestjs/common';
import { isObservable } from 'rxjs';
import { type CallOptions, DecodeError, type Query, type Type, t } from '../../index.js';
import { formOf, isPlain, type Properties, trailOf, unwrap } from '../../internal.js';
import { isModel, memoized } from '../classes.js';
import { type Exchange, httpRequestOf } from '../exchange.js';
import { kindOf, modelIn } from '../models.js';
import { mapInOrder } from '../output/steps.js';
import type { Parameter } from '../route.js';
import { goesByProperties, native } from '../transports/by-properties.js';
import { dropUntransformed, instancesIn, keepUnknown } from './as-piped.js';
import { bodyText, type HttpRequest, isForm, isUnparsed } from './body-text.js';
import { asSent } from './brackets.js';
import { type Call, jsonTextOf, readJson } from './json-body.js';
import type { Reading } from './reading.js';
import { refusalOf } from './refusal.js';

/** Puts the member's name before each issue's path, in place of its first `skip` steps. */
function prefixIssues(name: string | undefined, skip: number): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof DecodeError)) throw error;
    for (const issue of error.issues) {
      // As a ValidationPipe's errors do, the trail of properties starts at the class, if there is one.
      const trail = trailOf(issue);
      const isInClass = trail.slice(skip).some(({ owner }) => owner) || issue.code === 'unknown_key';
      if (name !== undefined) trail.splice(0, skip, ...(isInClass ? [] : [{ property: name }]));
      issue.path = [name ?? [], ...issue.path.slice(skip)].flat();
    }
    throw new DecodeError(error.issues);
  };
}

const recordOf = memoized((type: Type): Type => t.record(type));

/** One member of a query, a form or the route's parameters. `siblings` may hold its `name[key]` and `name[]`. */
async function readMember(call: Call, name: string, value: unknown, siblings?: object): Promise<unknown> {
  const { serializer, type, options } = call;
  const query: Properties = { value };
  for (const [key, item] of Object.entries(siblings ?? {})) {
    if (key.startsWith(`${name}[`)) query[`value${key.slice(name.length)}`] = item;
  }
  if (value === undefined && Object.keys(query).length === 1 && isModel(unwrap(type))) query.value = {};
  const read = await serializer.fromQueryAsync(recordOf(type), query, options).catch(prefixIssues(name, 1));
  return (read as typeof query).value;
}

function readStrings(
  call: Call,
  { source, name }: Parameter,
  value: unknown,
  request?: HttpRequest,
): unknown {
  const { serializer, type, options } = call;
  const text = (): string | undefined => {
    if (source === 'query') return /\?([^#]*)/.exec(request?.url ?? '')?.[1];
    return source === 'body' && request
      ? bodyText(request, serializer.limits.maxBytes)?.toString()
      : undefined;
  };
  if (name !== undefined) {
    const siblings = source === 'query' ? request?.query : source === 'body' ? request?.body : undefined;
    const sent = asSent({ [name]: value }, text) as Properties;
    return readMember(call, name, sent[name], { ...(siblings as object), ...sent });
  }
  // The route chose its parameters, not the client, and a class may want only some.
  const lenient: CallOptions = source === 'param' ? { ...options, unknownKeys: 'ignore' } : options;
  return serializer.fromQueryAsync(type, asSent(value ?? {}, text) as Query, lenient);
}

function readHeaders({ serializer, type, options }: Call, headers: Properties = {}): Promise<unknown> {
  const { leaves = [] } = modelIn(kindOf(serializer, type, { ...options, direction: 'input' })) ?? {};
  const entries = leaves.flatMap(({ keys, kind }) =>
    keys.map((key) => {
      const value = Object.hasOwn(headers, key.toLowerCase()) ? headers[key.toLowerCase()] : undefined;
      // Node joins a repeated header with commas, as HTTP allows a sender to.
      const isList = typeof value === 'string' && ['list', 'set'].includes(formOf(kind));
      return [key, isList ? value.split(/\s*,\s*/) : value];
    }),
  );
  return serializer.fromQueryAsync(type, Object.fromEntries(entries), options);
}

/** Whether a value could be a header, a cookie or a query. */
function holdsOnlyStrings(value: unknown): boolean {
  const isStrings = (each: unknown): boolean =>
    [each].flat().every((item) => typeof item === 'string' || item === undefined);
  return isPlain(value) ? Object.values(value).every(isStrings) : isStrings(value);
}

/** What a custom decorator gives may be strings from the request, JSON data, or an instance that a guard made. */
async function readCustom(call: Call, value: unknown): Promise<unknown> {
  const type = unwrap(call.type);
  if (isModel(type) && value instanceof type) return value;
  if (!holdsOnlyStrings(value)) return call.serializer.fromJSONAsync(type, value, call.options);
  if (isPlain(value)) return call.serializer.fromQueryAsync(type, value, call.options);
  return readMember(call, 'value', value).catch(prefixIssues(undefined, 1));
}

function refuseUnparsed({ headers }: HttpRequest): void {
  if (!(Number(headers['content-length']) > 0 || headers['transfer-encoding'])) return;
  const message = 'the body is of a Content-Type that this route does not read';
  throw new DecodeError([{ path: [], code: 'type', message }]);
}

function readBody(call: Call, name: string | undefined, value: unknown, request?: HttpRequest): unknown {
  const { serializer, type } = call;
  // An absent object is an empty one, so that the answer lists the keys that it needs.
  const data = value === undefined && isModel(unwrap(type)) ? {} : value;
  if (data === undefined && (name !== undefined || type === String)) return undefined;
  const text = request && value !== undefined ? jsonTextOf(serializer, request, name) : undefined;
  if (name === undefined) return readJson(call, data, text);
  return (async () => readJson(call, data, text))().catch(prefixIssues(name, 0));
}

function decodeValue(call: Call, value: unknown, parameter: Parameter, request?: HttpRequest): unknown {
  const { serializer, type, options } = call;
  const { source, name, context } = parameter;
  if (source === 'headers') return readHeaders(call, value as Properties | undefined);
  if (source === 'custom') return readCustom(call, value);
  if (goesByProperties(context) && (value === undefined || value === null)) return value;
  if (goesByProperties(context)) return serializer.fromJSONAsync(native(type), value, options);
  if (source === 'item') return serializer.fromJSONAsync(type, value, options);
  if (source !== 'body' || (request && isForm(request) && !isUnparsed(request)))
    return readStrings(call, parameter, value, request);
  // Express 4 leaves an empty object where there is no body.
  const isAbsent = request && isUnparsed(request) && (value === undefined || isDeepStrictEqual(value, {}));
  if (isAbsent) refuseUnparsed(request);
  return readBody(call, name, isAbsent ? undefined : value, request);
}

/** The value of a parameter. Bad input is a `DecodeError`. */
export async function decodeParameter(
  value: unknown,
  parameter: Parameter,
  reading: Reading,
  exchange: Exchange | undefined,
): Promise<unknown> {
  const { type, serializer, profile: choice } = reading;
  const context = exchange?.context as ExecutionContext;
  const profile = typeof choice === 'function' ? await choice(context) : choice;
  const call = { serializer, type, reading, options: { ...reading.options, context, profile } };
  const made = await decodeValue(call, value, parameter, httpRequestOf(exchange));
  const { keepsUnknown, untransformed } = reading;
  if (parameter.source === 'headers' || !(keepsUnknown || untransformed)) return made;
  for (const read of instancesIn(made, value, call, [parameter.name ?? []].flat())) {
    if (keepsUnknown) keepUnknown(read, call, goesByProperties(parameter.context));
    if (untransformed) dropUntransformed(read, call);
  }
  return made;
}

/** The value of a parameter. Bad input is the exception that answers it. */
export async function readParameter(
  value: unknown,
  parameter: Parameter,
  reading: Reading,
  exchange: Exchange | undefined,
): Promise<unknown> {
  // Each message of a gRPC stream is read as it comes.
  if (parameter.context === 'grpc' && isObservable(value)) {
    const messages = mapInOrder(value, (message) => readParameter(message, parameter, reading, exchange));
    return Object.assign(messages, { drainBuffer: Reflect.get(value, 'drainBuffer') });
  }
  let made: unknown;
  try {
    made = await decodeParameter(value, parameter, reading, exchange);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    const context = exchange?.context as ExecutionContext;
    throw await refusalOf(error, reading.refusal, context, exchange, !!reading.refuser);
  }
  for (const check of reading.checks) await readParameter(value, parameter, check, exchange);
  return made;
}
