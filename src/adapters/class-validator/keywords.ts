// The schema keywords that follow from class-validator's rules.
import type { FieldFacts, JsonSchema, Kind } from '../../index.js';
import { formOf } from '../../internal.js';
import type { Rule } from './rules.js';

type Describe = (...constraints: never[]) => JsonSchema;

const text = (more?: JsonSchema): JsonSchema => ({ type: 'string', ...more });
const number = (more?: JsonSchema): JsonSchema => ({ type: 'number', ...more });
const list = (more?: JsonSchema): JsonSchema => ({ type: 'array', ...more });

function among(values: unknown): JsonSchema {
  const isJson = (value: unknown): boolean =>
    value === null || /^(string|number|boolean)$/.test(typeof value);
  if (!Array.isArray(values) || !values.length || !values.every(isJson)) return {};
  const types = new Set(values.map((value) => typeof value));
  const [type] = types;
  return { ...(types.size === 1 && type !== 'object' && { type }), enum: [...new Set(values)] };
}

/** A schema's pattern has no flags, and is read as Unicode. */
function patternOf(given: RegExp | string, modifiers?: string): JsonSchema {
  try {
    const { source, flags } = typeof given === 'string' ? new RegExp(given, modifiers) : given;
    return /^g?u?$/.test(flags) ? { pattern: new RegExp(source, 'u').source } : {};
  } catch {
    return {};
  }
}

const TEXT_ONLY =
  /^(isString|isAlpha|isAlphanumeric|isAscii|isBase64|isBooleanString|isCreditCard|isDateString|isDecimal|isHexColor|isHexadecimal|isIso8601|isJson|isJwt|isLowercase|isMobilePhone|isMongoId|isNumberString|isPhoneNumber|isSemVer|isStrongPassword|isUppercase|contains)$/;

const KEYWORDS = new Map<string, Describe>(
  Object.entries({
    isBoolean: () => ({ type: 'boolean' }),
    isInt: () => ({ type: 'integer' }),
    isNumber: () => number(),
    isObject: () => ({ type: 'object' }),
    isArray: () => list(),
    min: (minimum: number) => number({ minimum }),
    max: (maximum: number) => number({ maximum }),
    // Each dialect spells an exclusive bound in its own way, but all understand this.
    isPositive: () => number({ minimum: 0, not: { enum: [0] } }),
    isNegative: () => number({ maximum: 0, not: { enum: [0] } }),
    minLength: (minLength: number) => text({ minLength }),
    maxLength: (maxLength: number) => text({ maxLength }),
    isLength: (minLength: number, maxLength?: number) => text({ minLength, maxLength }),
    matches: (pattern: RegExp | string, modifiers?: string) => text(patternOf(pattern, modifiers)),
    isUuid: () => text({ format: 'uuid' }),
    // The formats `email`, `uri`, `ipv6` and `date-time` refuse some of what these rules take, such as "josé@a.co".
    isEmail: (options?: object) =>
      text(Object.keys(options ?? {}).length ? {} : { pattern: '@[^@]+\\.[^@.]+$' }),
    isUrl: (options?: { require_protocol?: boolean }) =>
      text(options?.require_protocol ? { pattern: ':' } : {}),
    isIp: (version?: string | number) => text(`${version}` === '4' ? { format: 'ipv4' } : {}),
    isRFC3339: () => text({ pattern: '^[0-9]{4}-[0-9]{2}-[0-9]{2}[ tT][0-9]{2}:[0-9]{2}:[0-9]{2}' }),
    isEnum: (members: object, values?: unknown[]) => among(values ?? Object.values(members)),
    isIn: among,
    equals: (value: unknown) => among([value]),
    arrayMinSize: (minItems: number) => list({ minItems }),
    arrayMaxSize: (maxItems: number) => list({ maxItems }),
    arrayNotEmpty: () => list({ minItems: 1 }),
  }),
);

/** The schema type of the forms whose value is the same in the property and on the wire. */
const WIRE_TYPES = new Map([
  ['string', 'string'],
  ['number', 'number'],
  ['integer', 'integer'],
  ['boolean', 'boolean'],
  ['list', 'array'],
]);

const wireTypeOf = (kind: Kind): string | undefined => WIRE_TYPES.get(formOf(kind));

const isUntyped = (kind: Kind): boolean => formOf(kind) === 'any' || formOf(kind) === 'json';

function add(schema: JsonSchema, more: JsonSchema): void {
  for (const [keyword, value] of Object.entries(more)) {
    const old = schema[keyword];
    if (value === undefined || (typeof value === 'number' && !Number.isFinite(value))) continue;
    if (typeof old === 'number')
      schema[keyword] = Math[keyword.startsWith('min') ? 'max' : 'min'](old, value as number);
    else if (keyword === 'pattern' && old !== undefined)
      schema.allOf = [schema.allOf ?? [], { pattern: value }].flat();
    else if (old !== 'integer') schema[keyword] = value;
  }
}

/** What the rules say of one value, whose type may be known already. */
function describe(rules: readonly Rule[], type: string | undefined): JsonSchema {
  const schema: JsonSchema = type ? { type } : {};
  const sortOf = (name: unknown): unknown => (name === 'integer' ? 'number' : name);
  for (const { name, constraints = [] } of rules) {
    const more = TEXT_ONLY.test(name) ? text() : KEYWORDS.get(name)?.(...(constraints as never[]));
    if (more && (!schema.type || !more.type || sortOf(more.type) === sortOf(schema.type))) add(schema, more);
  }
  if (schema.type === 'string' && rules.some(({ name }) => name === 'isNotEmpty'))
    add(schema, { minLength: 1 });
  if (schema.type !== 'integer' || !schema.not) return schema;
  const { not, ...bounded } = schema;
  add(bounded, rules.some(({ name }) => name === 'isPositive') ? { minimum: 1 } : { maximum: -1 });
  return bounded;
}

/** Cleaning comes before the rules, so of raw text only a least length is sure. */
function forRawText(schema: JsonSchema): JsonSchema {
  if (schema.type !== 'string') return schema;
  return text(schema.minLength === undefined ? {} : { minLength: schema.minLength });
}

/** Limits that hold as well as those of `@Check`, and would otherwise replace them. */
function besideChecks({ type, enum: members, ...limits }: JsonSchema): JsonSchema {
  return {
    ...(!!type && { type }),
    ...(!!members && { enum: members }),
    ...(Object.keys(limits).length && { allOf: [limits] }),
  };
}

/** The keywords of a field, for rules that always hold. `isList` says that its value is sure to be an array. */
export function keywordsOf(
  rules: readonly Rule[],
  reading: boolean,
  isList: boolean,
): FieldFacts['keywords'] {
  return (kind, { transform, convert, asString, trim, letterCase, rules: checks }) => {
    // The rules judge the property's value, which is then not what travels.
    if (transform || convert || asString) return {};
    // Under `@Type`, a kind may take one value or many, and is then of no one type.
    if (!isUntyped(kind) && (kind.wire === 'any' || !wireTypeOf(kind))) return {};
    const say = (each: boolean, type: string | undefined): JsonSchema => {
      const schema = describe(
        rules.filter((rule) => rule.each === each),
        type,
      );
      const sure = reading && (trim || letterCase) ? forRawText(schema) : schema;
      return checks ? besideChecks(sure) : sure;
    };
    const schema = say(false, wireTypeOf(kind) ?? (isList ? 'array' : undefined));
    const { item } = kind;
    if (item) {
      const described = isUntyped(item) || (wireTypeOf(item) && formOf(item) !== 'list');
      const items = described ? say(true, wireTypeOf(item)) : {};
      return items.type && !item.nullable && rules.some(({ each }) => each) ? { ...schema, items } : schema;
    }
    const items = say(true, undefined);
    if (schema.type === 'array') return { ...schema, items };
    // With `each`, class-validator takes a lone value as well as an array.
    return !schema.type && items.type ? { ...schema, anyOf: [list({ items }), items] } : schema;
  };
}
