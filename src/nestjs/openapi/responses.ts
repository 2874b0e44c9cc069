// The responses of an operation.
import { type JsonSchema, type Type } from '../../index.js';
import { unwrap } from '../../internal.js';
import { declaredResponses, typeIn } from '../api-properties.js';
import { isModel } from '../classes.js';
import type { Writing } from '../output/writing.js';
import { boundTo, type Route } from '../route.js';
import type { Body, Operation } from './operations.js';
import type { Schemas, Usage } from './schemas.js';
import { either } from './tree.js';

const POST = 1;
const SENT_AS_THEY_ARE =
  /^(Observable|StreamableFile|Readable|ReadableStream|ReadStream|Response|Blob|Uint8Array)$/;
const STRING = { type: 'string' };

const STEP = { anyOf: [STRING, { type: 'integer' }] };

const ISSUE = {
  type: 'object',
  properties: { path: { type: 'array', items: STEP }, code: STRING, message: STRING, constraint: STRING },
  required: ['path', 'code', 'message'],
};

const INVALID_INPUT: JsonSchema = {
  type: 'object',
  properties: {
    statusCode: { type: 'integer' },
    error: STRING,
    message: { type: 'array', items: STRING },
    issues: { type: 'array', items: ISSUE },
  },
  required: ['statusCode', 'message'],
};

/** `@Serialize` says what is written. Failing that, `@ApiResponse` or the compiler says what is returned. */
function resultType(
  route: Route,
  writing: Writing,
  declared: ReturnType<typeof declaredResponses>[string] = {},
): Type | undefined {
  const noted = typeIn(declared);
  const [item] = [noted].flat();
  const isList = declared.isArray || Array.isArray(noted) || (!noted && route.returnType === Array);
  const isScalar = ([String, Number, Boolean] as unknown[]).includes(noted ?? route.returnType);
  const chosen = writing.type && !isScalar ? unwrap(writing.type) : undefined;
  if (chosen && !isModel(chosen)) return chosen;
  const type = chosen ?? item ?? route.returnType;
  if (!isModel(type) || SENT_AS_THEY_ARE.test(type.name) || writing.only?.(type) === false) return undefined;
  return isList ? [type] : type;
}

/** Exceptions are not written by tagwire, so only the responses below 300 are its to describe. */
export function describeResponses(
  operation: Operation,
  route: Route,
  writing: Writing,
  schemas: Schemas,
): void {
  const { serializer, options, excludePrefixes, only } = writing;
  const usages: Usage[] = writing.profiles.map((profile) => ({
    serializer,
    options: { ...options, profile, direction: 'output' },
    excludePrefixes,
    only,
  }));
  const { responses } = operation;
  const usual = `${Reflect.getMetadata('__httpCode__', route.handler) ?? (Reflect.getMetadata('method', route.handler) === POST ? 201 : 200)}`;
  const documented = Object.keys(responses).filter((status) => status.startsWith('2'));
  const successes = documented.length ? documented : [responses.default?.content ? 'default' : usual];
  const main = successes.includes(usual) ? usual : successes[0];
  const produced = boundTo<string>(route, 'swagger/apiProduces');

  for (const status of successes.filter((each) => each !== '204')) {
    const declared = declaredResponses(route)[status];
    const response: Body = { ...(responses[status] ?? { description: '' }) };
    const isByHand = !!response.content && (!declared?.type || !!declared.nullable);
    const hasResult = !isByHand && route.result === 'body' && (status === main || !!declared?.type);
    const type = hasResult ? resultType(route, writing, declared) : undefined;
    const mediaTypes = Object.keys(response.content ?? {});
    if (type && !mediaTypes.length) mediaTypes.push(...(produced.length ? produced : ['application/json']));
    for (const mediaType of mediaTypes) {
      const media = response.content?.[mediaType];
      const given = media?.schema;
      if (!type && !given) continue;
      const schema = either(
        usages.map((usage) => (type ? schemas.of(type, usage) : schemas.translate(given ?? {}, usage))),
      );
      response.content = { ...response.content, [mediaType]: { ...media, schema } };
      responses[status] = response;
    }
  }
}

export function describeRefusal({ responses }: Operation, status: number, schemas: Schemas): void {
  const schema = schemas.components.define(INVALID_INPUT, '', 'InvalidInput', [], () => INVALID_INPUT);
  const content = { 'application/json': { schema } };
  responses[status] ??= { description: 'The input is not valid.', content };
}
