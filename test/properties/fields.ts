// Generated fields: every decorator, with the values that survive it.
import fc from 'fast-check';
import * as tagwire from 'tagwire';
import {
  boolean,
  DATE_FORMATS,
  dates,
  enums,
  few,
  int,
  int64,
  jsonValues,
  listOf,
  number,
  quoted,
  type Shape,
  string,
} from './shapes';

export interface Mark {
  source: string;
  decorator: tagwire.FieldDecorator;
}

export interface FieldShape {
  /** None, for an undecorated property. */
  marks: Mark[];
  values: fc.Arbitrary<any>;
  initial?: () => unknown;
  /** Set if the field is hidden somewhere: the name of its entry in `HIDDEN`. */
  hidden?: string;
  /** Set if reading does not bring the value back. */
  oneWay?: boolean;
}

/** A call of a decorator. A shape among the arguments stands for its type. */
export function mark(name: string, ...parameters: any[]): Mark {
  const isShape = (parameter) => parameter?.values instanceof fc.Arbitrary;
  return {
    source: `@${name}(${parameters.map((one) => (isShape(one) ? one.source : quoted(one))).join(', ')})`,
    // biome-ignore lint/performance/noDynamicNamespaceImportAccess: tests are not bundled
    decorator: tagwire[name](...parameters.map((one) => (isShape(one) ? one.type : one))),
  };
}

export const PROFILES = ['default', 'admin', 'partner'] as const;

/** The ways to hide a field, and the profiles in which each does. `partner` extends `admin`. */
export const HIDDEN: Record<string, { by: () => Mark; from: readonly string[] }> = {
  always: { by: () => mark('Omit'), from: PROFILES },
  public: { by: () => mark('Omit', { except: 'admin' }), from: ['default'] },
  admin: { by: () => mark('Omit', { profile: 'admin' }), from: ['admin', 'partner'] },
  partner: { by: () => mark('Omit', { profile: ['partner'] }), from: ['partner'] },
  password: { by: () => mark('WriteOnly'), from: PROFILES },
};

/** A hidden field's key and its value both hold this. */
export const secretOf = (way: string) => `secret${way}secret`;

const orAbsent = (values) => fc.option(values, { nil: undefined });
const words = fc.string({ unit: fc.constantFrom(...'ab1') });
const negate = (value: number) => 0 - value;

const ofAnyType: ((type: Shape) => FieldShape)[] = [
  (type) => ({ marks: [mark('Field', type)], values: type.values }),
  (type) => ({
    marks: [mark('Field', type, { description: '*/ "', deprecated: true })],
    values: type.values,
  }),
  (type) => ({ marks: [mark('Field', type), mark('Optional')], values: orAbsent(type.values) }),
  (type) => ({ marks: [mark('Nullable', type)], values: fc.option(type.values) }),
  (type) => ({ marks: [mark('Nullable', type), mark('Optional')], values: orAbsent(fc.option(type.values)) }),
  (type) => ({ marks: [mark('Nullable', listOf(type), { empty: true })], values: few(type.values) }),
  (type) => ({ marks: [mark('Nullable', type), mark('Required')], values: fc.option(type.values) }),
  (type) => ({
    marks: [mark('Field', type), mark('Optional'), mark('Required', { profile: 'admin' })],
    values: type.values,
  }),
  (type) => ({
    marks: [mark('Field', listOf(type)), mark('Check', { maxItems: 3 })],
    values: few(type.values),
  }),
  (type) => ({ marks: [mark('JsonString', type)], values: type.values }),
  (type) => ({ marks: [mark('Field', type), mark('JsonString', { profile: 'admin' })], values: type.values }),
  (type) => ({ marks: [mark('Field', type), mark('ReadOnly')], values: type.values, oneWay: true }),
  (type) => ({
    marks: [mark('Field', listOf(type)), mark('OmitEmpty')],
    values: few(type.values),
    initial: () => [],
  }),
];

const withOne = (type: Shape, name: string, values = type.values, ...parameters): FieldShape => ({
  marks: [mark('Field', type), mark(name, ...parameters)],
  values,
});

const fixed: (() => FieldShape)[] = [
  ...[number, boolean, int64, listOf(int)].map((type) => () => withOne(type, 'AsString')),
  () => ({ ...withOne(int, 'OmitZero'), initial: () => 0 }),
  () => ({ ...withOne(boolean, 'OmitZero'), initial: () => false }),
  () => ({ ...withOne(string, 'OmitEmpty'), initial: () => '' }),
  ...[int, boolean, string, int64].map((type) => () => withOne(type, 'OmitZero')),
  ...[int, string, listOf(int)].map((type) => () => ({
    marks: [mark('Nullable', type), mark('OmitEmpty'), mark('OmitZero')],
    values: fc.option(type.values),
  })),
  () => ({
    marks: [mark('Field', int, { absent: [null, ''] }), mark('Optional')],
    values: orAbsent(int.values),
  }),
  () => ({ marks: [mark('Nullable', string, { empty: true })], values: string.values }),
  () => ({ marks: [mark('Field')], values: string.values, initial: () => 'initial' }),
  () => withOne(string, 'Trim', words),
  () => withOne(listOf(string), 'Lowercase', few(words)),
  () =>
    withOne(
      string,
      'Uppercase',
      words.map((word) => word.toUpperCase()),
    ),
  () => withOne(number, 'Check', fc.constantFrom(-1, 0.5), { minimum: -1, exclusiveMaximum: 1 }),
  () => withOne(listOf(int), 'Check', fc.constant([1, 9]), { exclusiveMinimum: 0, maximum: 9, minItems: 2 }),
  () =>
    withOne(string, 'Check', fc.constantFrom('a😀', 'abc'), { minLength: 2, maxLength: 3, pattern: '^a' }),
  () => withOne(int, 'Convert', int.values, { encode: negate, decode: negate }),
];

const undecorated: FieldShape[] = [
  { marks: [], values: string.values, initial: () => '' },
  { marks: [], values: number.values, initial: () => 1 },
  { marks: [], values: dates(), initial: () => new Date(0) },
  { marks: [], values: few(jsonValues), initial: () => [] },
  { marks: [], values: fc.record({ key: jsonValues }, { noNullPrototype: true }), initial: () => ({}) },
  { marks: [], values: fc.oneof(string.values, few(int.values)), initial: () => null },
];

export function fieldsOf(types: fc.Arbitrary<Shape>): fc.Arbitrary<FieldShape> {
  const typed = fc.tuple(fc.constantFrom(...ofAnyType), types).map(([declare, type]) => declare(type));
  const hidden = fc.constantFrom(...Object.keys(HIDDEN)).map((way) => ({
    marks: [mark('Field', string), mark('Optional'), HIDDEN[way].by()],
    values: fc.constant(secretOf(way)),
    hidden: way,
  }));
  const dated = fc.constantFrom(...DATE_FORMATS).map(([format, step]) => ({
    marks: [mark('DateFormat', format)],
    values: dates(step),
  }));
  const enumerated = enums.map(([values, options, members]) => ({
    marks: [mark('Enum', values, options)],
    values: fc.constantFrom(...members),
  }));
  return fc.oneof(
    { weight: 7, arbitrary: typed },
    { weight: 2, arbitrary: fc.constantFrom(...fixed).map((declare) => declare()) },
    { weight: 2, arbitrary: hidden },
    { weight: 1, arbitrary: fc.constantFrom(...undecorated) },
    { weight: 1, arbitrary: fc.oneof(dated, enumerated) },
  );
}
