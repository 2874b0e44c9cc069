// The body and the parameters of an operation.
import type { JsonSchema } from '../../index.js';
import { baseOf, type DelimitedKind, nodeOf, unwrap } from '../../internal.js';
import { apiProperties } from '../api-properties.js';
import { isKnown, isModel } from '../classes.js';
import { knownOptionsOf, type Reading } from '../input/reading.js';
import { kindOf, modelIn } from '../models.js';
import type { Policy } from '../policy.js';
import { boundTo, type Parameter, type Route } from '../route.js';
import type { Operation, OperationParameter } from './operations.js';
import type { Schemas, Usage } from './schemas.js';
import { either, withoutNull } from './tree.js';

interface Input {
  readonly parameter: Parameter;
  readonly reading: Reading;
  readonly usage: Usage;
  readonly schema: JsonSchema;
}

/** What `@ApiBody`, `@ApiQuery` and `@ApiParam` recorded. */
export function declaredParameters({ handler, controller }: Route): OperationParameter[] {
  return [handler, controller].flatMap((owner) => Reflect.getMetadata('swagger/apiParameters', owner) ?? []);
}

type Key = [name: string, schema: JsonSchema, required: boolean];

const PLACES: Partial<Record<Parameter['source'], string>> = { param: 'path', headers: 'header' };

const STYLES: Partial<Record<string, string>> = { ',': 'form', ' ': 'spaceDelimited', '|': 'pipeDelimited' };

const holdsClass = ({ reading }: Input): boolean => isModel(unwrap(reading.type));

function schemaOfMembers(members: readonly Input[]): JsonSchema {
  const properties = Object.fromEntries(members.map(({ parameter, schema }) => [parameter.name, schema]));
  const required = [...new Set(members.filter(holdsClass).map(({ parameter }) => parameter.name))];
  return { type: 'object', properties, ...(required.length && { required }) };
}

function describeBody(operation: Operation, route: Route, inputs: readonly Input[]): void {
  const whole = inputs.find(({ parameter }) => parameter.name === undefined);
  const declared = declaredParameters(route).find((each) => each.in === 'body');
  if (!inputs.length || declared?.schema || (declared && !whole)) return;
  // The class of `@ApiBody` may tell of more than the handler reads, such as a file.
  if (isModel(declared?.type) && whole && holdsClass(whole) && declared.type !== whole.reading.type) return;
  const consumed = boundTo<string>(route, 'swagger/apiConsumes');
  const types = consumed.length ? consumed : ['application/json'];
  const schema = whole?.schema ?? schemaOfMembers(inputs);
  const body = operation.requestBody;
  const content = Object.fromEntries(types.map((type) => [type, { ...body?.content?.[type], schema }]));
  operation.requestBody = { required: true, ...body, content };
}

/** The schema of an object, or those of a union's members. */
function objectsOf(given: JsonSchema, schemas: Schemas): JsonSchema[] {
  const schema = schemas.components.resolve(given);
  if (schema.type === 'object') return [schema];
  return ((schema.oneOf ?? []) as JsonSchema[]).flatMap((member) => objectsOf(member, schemas));
}

/** Parameters cannot depend on one another, so a union has the keys of all of its members. */
function keysOf(given: JsonSchema, schemas: Schemas): Key[] {
  const objects = objectsOf(given, schemas);
  const entries = objects.flatMap(({ properties = {} }) =>
    Object.entries(properties as Record<string, JsonSchema>),
  );
  return [...new Set(entries.map(([key]) => key))].map((key) => {
    const spelled = entries
      .filter(([each]) => each === key)
      .map(([, schema]) => [JSON.stringify(schema), schema] as const);
    const required = objects.every((object) => (object.required as string[] | undefined)?.includes(key));
    return [key, either([...new Map(spelled).values()]), required];
  });
}

function parameterOf(place: string, [name, given, required]: Key, schemas: Schemas): OperationParameter {
  // A query has no way to say null.
  const { description, deprecated, ...schema } = withoutNull(given);
  const [inner = schema] = (schema.allOf ?? []) as JsonSchema[];
  const isNested = place === 'query' && objectsOf((inner.items ?? inner) as JsonSchema, schemas).length > 0;
  return {
    name,
    in: place,
    required: required || place === 'path',
    ...(description !== undefined && { description }),
    ...(deprecated !== undefined && { deprecated }),
    ...(isNested && { style: 'deepObject', explode: true }),
    schema,
  };
}

/** A query's `t.delimited` is an array to OpenAPI, if it has a style for the separator. */
function withListStyle(
  parameter: OperationParameter,
  { reading, usage }: Input,
  schemas: Schemas,
): OperationParameter {
  const root = kindOf(usage.serializer, reading.type, usage.options);
  const field = modelIn(root)?.leaves.find(({ key }) => key.path[0] === parameter.name);
  const node = baseOf(nodeOf(field?.type.kind ?? root));
  const { separator, part } = node.kind as DelimitedKind;
  const style = parameter.in === 'query' && node.form === 'delimited' && STYLES[separator];
  if (!style) return parameter;
  const items = schemas.of({ kindAt: () => part }, usage);
  return { ...parameter, style, explode: false, schema: { type: 'array', items } };
}

function describeParameters(operation: Operation, route: Route, input: Input, schemas: Schemas): void {
  const { source, name, designType } = input.parameter;
  const place = PLACES[source] ?? 'query';
  // The names of headers match in any letter case.
  const isNamed = (each: OperationParameter, wanted: string): boolean =>
    each.in === place &&
    (place === 'header' ? each.name.toLowerCase() === wanted.toLowerCase() : each.name === wanted);
  const declared = declaredParameters(route).filter((each) => each.in === place);
  let others = operation.parameters ?? [];
  let ours: OperationParameter[];
  if (name === undefined) {
    ours = keysOf(input.schema, schemas)
      .filter(([, schema]) => !schema.readOnly)
      .map((key) => parameterOf(place, key, schemas));
    // Nest has listed the class's properties by their own names.
    const stale = new Set(
      [...(isKnown(designType) ? apiProperties(designType) : [])].map(([key, note]) => note.name ?? key),
    );
    for (const each of [...declared, ...route.parameters]) stale.delete(each.name ?? '');
    others = others.filter((each) => each.in !== place || !stale.has(each.name));
  } else {
    const needsKeys = !!schemas.components.resolve(input.schema).required;
    ours = [parameterOf(place, [name, input.schema, needsKeys], schemas)];
  }
  for (const parameter of ours.map((each) => withListStyle(each, input, schemas))) {
    const index = others.findIndex((each) => isNamed(each, parameter.name));
    const written = declared.find((each) => isNamed(each, parameter.name));
    const fromNest = others[index];
    const isTyped = written && (written.schema || written.enum || written.content || written.type);
    const schema = !isTyped && {
      schema: { ...(fromNest?.schema as object), ...(parameter.schema as object) },
    };
    if (!fromNest) others.push(parameter);
    else others[index] = written ? { ...parameter, ...fromNest, ...schema } : parameter;
  }
  operation.parameters = others;
}

/** Describes what the handler reads, and gives the readings that may refuse it. */
export function describeRequest(
  operation: Operation,
  route: Route,
  policy: Policy,
  schemas: Schemas,
): Reading[] {
  const inputs = route.parameters.flatMap((parameter): Input[] => {
    const reading = parameter.source !== 'custom' && policy.readingOf(parameter);
    if (!reading) return [];
    const usage = { serializer: reading.serializer, options: knownOptionsOf(reading) };
    return [{ parameter, reading, usage, schema: schemas.of(reading.type, usage) }];
  });
  const bodies = inputs.filter(({ parameter }) => parameter.source === 'body');
  describeBody(operation, route, bodies);
  for (const input of inputs)
    if (!bodies.includes(input)) describeParameters(operation, route, input, schemas);
  // With no type to read it by, a body arrives as it was sent, and Nest's description of it stands.
  const [body] = bodies;
  if (body) operation.requestBody = schemas.translate(operation.requestBody, body.usage);
  return inputs
    .filter(({ parameter, reading }) => parameter.source !== 'param' || reading.type !== String)
    .map(({ reading }) => reading);
}
