// The keyword `default`.

import { FAILED, Run } from '../../core/issues/run.js';
import { type Class, isPlain } from '../../core/json/values.js';
import { type ClassModel, type FieldModel, type TypeNode } from '../../core/model/model.js';
import { lookAt, newProbe, type Probe } from '../../core/resolve/probe.js';
import { type JsonSchema } from '../../types/kind.js';
import { baseOf } from '../../types/type-node.js';
import { addsNull, isAlwaysThere } from './presence.js';

const NO_LIMITS = { maxDepth: Infinity, maxBytes: Infinity, maxIssues: Infinity, maxDigits: Infinity };

/** Whether a type may write a value by a class, which could hide a part of it, by the user's own code, or as it is. */
function hasOwnWays(type: TypeNode): boolean {
  const node = baseOf(type);
  if ('inner' in node) return hasOwnWays(node.inner);
  if ('members' in node) return node.members.some(hasOwnWays);
  return ['class', 'recursive', 'value', 'opaque', 'any'].includes(node.form);
}

/** The input that gives the field what an absent key does, if that is sure. */
export function defaultOf(field: FieldModel, model: ClassModel): unknown {
  const { property, type, steps, key, whenAbsent, initial: value } = field;
  const hasSteps = steps.prepare || steps.convert || steps.transform;
  // A validator that fills in the default would override an alias.
  if (whenAbsent !== 'skip' || isAlwaysThere(field, model) || hasSteps || key.paths.length > 1)
    return undefined;
  if (value === undefined || !startsAlike(model.type, property, value)) return undefined;
  if (value === null) return addsNull(field, model) || type.kind.takesNull ? null : undefined;
  const isEmptyList = Array.isArray(value) && !value.length && baseOf(type).form === 'list';
  if (!isEmptyList && hasOwnWays(type)) return undefined;
  const run = new Run(NO_LIMITS, undefined);
  const data = isEmptyList ? [] : type.kind.encode(value, run);
  // An optional field may start with a value that its rules refuse.
  return data === FAILED || type.kind.decode(data, run) === FAILED ? undefined : data;
}

const schemasIn = (...parts: unknown[]): JsonSchema[] =>
  parts.flat().filter((part): part is JsonSchema => typeof part === 'object' && part !== null);

/** Takes the defaults out of the members of each choice. Ajv, as Fastify sets it up, refuses a schema that has one. */
export function dropDefaultsInChoices(
  root: JsonSchema,
  definitions: ReadonlyMap<JsonSchema, JsonSchema | undefined>,
): void {
  const seen = { inChoice: new Set<JsonSchema>(), outside: new Set<JsonSchema>() };
  function visit(schema: JsonSchema, place: keyof typeof seen): void {
    if (seen[place].has(schema)) return;
    seen[place].add(schema);
    if (place === 'inChoice') delete schema.default;
    const { properties = {}, additionalProperties, items, prefixItems, allOf, anyOf, oneOf } = schema;
    const held = [...Object.values(properties as object), additionalProperties, items, prefixItems, allOf];
    for (const each of schemasIn(...held, definitions.get(schema))) visit(each, place);
    for (const each of schemasIn(anyOf, oneOf)) visit(each, 'inChoice');
  }
  visit(root, 'outside');
}

const secondProbes = new WeakMap<Class, Probe>();

/** Whether two values are the same scalars, or lists and plain objects of those. */
function isSameData(first: unknown, second: unknown): boolean {
  if (Object(first) !== first) return first === second;
  if (!(Array.isArray(first) || isPlain(first)) || Object(second) !== second) return false;
  const keys = Object.keys(first);
  const isSameAt = (key: string): boolean => isSameData(Reflect.get(first, key), Object(second)[key]);
  return `${keys}` === `${Object.keys(Object(second))}` && keys.every(isSameAt);
}

/** Whether a second instance, made when the clock has moved on, starts with the same value. */
function startsAlike(type: Class, property: string, initial: unknown): boolean {
  if (!secondProbes.has(type)) {
    // The turns are counted, since a test may have stopped the clock.
    for (let turns = 0, start = Date.now(); Date.now() === start && turns < 1e6; ) turns++;
    secondProbes.set(type, newProbe(type));
  }
  return isSameData(initial, lookAt(secondProbes.get(type) as Probe, type, property));
}
