// The properties that Nest applications declare, as source text, with values that suit each.

export interface Sort {
  decorators: string;
  type: string;
  /** What a client that follows the rules sends. */
  sent: unknown[];
  /** Expressions for what an instance holds. The default is `sent`. */
  held?: string[];
}

const DAY = 'new Date(Date.UTC(2020, 0, 2, 3, 4, 5))';
const INSTANT = '2020-01-02T03:04:05.000Z';

export const SORTS: Sort[] = [
  { decorators: '@v.IsString()', type: 'string', sent: ['a', ' b ', 'é"\u2028'] },
  { decorators: '@v.IsNotEmpty() @v.MaxLength(5)', type: 'string', sent: ['abc', '12'] },
  { decorators: '@v.Length(2, 4, { message: "BAD_LENGTH" })', type: 'string', sent: ['abc'] },
  { decorators: '@v.IsNotEmpty()', type: 'string | null', sent: ['a'], held: ['"a"', 'null'] },
  { decorators: '@v.IsNumberString()', type: 'string', sent: ['12', '1.50'] },
  { decorators: '@v.IsUUID()', type: 'string', sent: ['3b241101-e2bb-4255-8caf-4136c566a962'] },
  { decorators: '@v.IsIn(["asc", "desc"])', type: '"asc" | "desc"', sent: ['asc', 'desc'] },
  { decorators: '@v.IsEnum(Colour)', type: 'Colour', sent: ['red', 'blue'] },
  { decorators: '@v.IsEnum(Level)', type: 'Level', sent: [0, 1] },
  { decorators: '@v.Validate(Free)', type: 'string', sent: ['free'] },
  { decorators: '@v.IsString({ groups: ["create"] })', type: 'string', sent: ['a'] },
  {
    decorators: '@c.Transform(({ value }) => value?.toLowerCase()) @v.IsEmail()',
    type: 'string',
    sent: ['Kit@Example.com'],
  },
  {
    decorators: '@c.Transform(({ value }) => "/files/" + value, { toPlainOnly: true }) @v.IsString()',
    type: 'string',
    sent: ['a.png'],
  },
  {
    decorators: '@c.Transform(({ value }) => c.instanceToPlain([value])[0]) @v.IsString()',
    type: 'string',
    sent: ['a'],
  },
  { decorators: '@v.IsInt() @v.Min(1)', type: 'number', sent: [1, 70] },
  { decorators: '@v.IsNumber()', type: 'number', sent: [0, -1.5, 1e21] },
  { decorators: '@v.IsNumber()', type: 'number | string', sent: [2] },
  { decorators: '@c.Type(() => Number) @v.IsInt() @v.Max(100)', type: 'number', sent: [3, '4'], held: ['3'] },
  {
    decorators: '@c.Transform(({ value }) => parseInt(value, 10), { toClassOnly: true }) @v.Min(0)',
    type: 'number',
    sent: [3, '4'],
    held: ['3'],
  },
  { decorators: '@v.IsBoolean()', type: 'boolean', sent: [true, false] },
  { decorators: '@c.Type(() => Boolean) @v.IsBoolean()', type: 'boolean', sent: [true, false] },
  {
    decorators: '@c.Transform(({ value }) => value === true || value === "true") @v.IsBoolean()',
    type: 'boolean',
    sent: [true, false],
  },
  { decorators: '@v.IsDateString()', type: 'string', sent: [INSTANT, '2020-01-02'] },
  { decorators: '@v.IsDateString()', type: 'Date', sent: [INSTANT], held: [DAY] },
  { decorators: '@c.Type(() => Date) @v.IsDate()', type: 'Date', sent: [INSTANT, '2020-01-02'], held: [DAY] },
  { decorators: '@v.IsArray() @v.IsString({ each: true })', type: 'string[]', sent: [['a', 'b'], ['a'], []] },
  { decorators: '@v.IsEnum(Colour, { each: true })', type: 'Colour[]', sent: [['red', 'blue'], ['red']] },
  {
    decorators: '@c.Type(() => Number) @v.IsInt({ each: true }) @v.ArrayMinSize(1)',
    type: 'number[]',
    sent: [[1, 2], [3]],
  },
  {
    decorators:
      '@c.Transform(({ value }) => (typeof value === "string" ? value.split(",") : value)) @v.IsArray()',
    type: 'string[]',
    sent: ['a,b', ['c']],
    held: ['["a", "b"]'],
  },
  { decorators: '@v.IsObject()', type: 'Record<string, unknown>', sent: [{ a: 1, b: { c: [null] } }, {}] },
  { decorators: '@v.Allow()', type: 'any', sent: [1, 'a', { a: [1] }] },
  { decorators: '@v.Allow()', type: 'number', sent: [1], held: ['1', '"9.50"'] },
  // As an entity or a response class has them, with what a database driver puts there.
  { decorators: '', type: 'string', sent: ['a'] },
  { decorators: '@Column()', type: 'string', sent: ['a'], held: ['"a"', 'null'] },
  { decorators: '@Column()', type: 'number', sent: [1], held: ['1', '"9.50"'] },
  { decorators: '@Column()', type: 'Date', sent: [INSTANT], held: [DAY, '"2020-01-02"', 'null'] },
  { decorators: '@c.Expose()', type: 'string', sent: ['a'], held: ['"a"', DAY] },
  { decorators: '@c.Expose()', type: 'number', sent: [1] },
];

/** How a property holds another class. `$` stands for that class. */
export const HOLDERS = [
  { decorators: '@v.ValidateNested() @c.Type(() => $)', many: false },
  { decorators: '@v.IsDefined() @v.ValidateNested() @c.Type(() => $)', many: false },
  { decorators: '@v.IsArray() @v.ValidateNested({ each: true }) @c.Type(() => $)', many: true },
  { decorators: '@v.ValidateNested({ each: true }) @c.Type(() => $)', many: true },
  { decorators: '@v.IsNotEmpty() @c.Type(() => $)', many: false },
  { decorators: '@v.ValidateNested()', many: false },
  { decorators: '@v.IsObject()', many: false },
  { decorators: '@Column()', many: true },
];

export const VISIBILITIES = [
  '@c.Expose()',
  '@c.Expose({ groups: ["admin"] })',
  '@c.Expose({ groups: ["admin", "me"] })',
  '@c.Expose({ since: 2 })',
  '@c.Exclude()',
  '@c.Exclude({ toPlainOnly: true })',
  '@c.Exclude({ toClassOnly: true })',
];

/** What a careless client sends in place of any value. */
export const ODD_INPUT = [
  ...[null, '', ' ', 'text', '7', 'true', 'false', '1e3', '0x10', 'Jan 2, 2020', 'taken'],
  ...[0, 7, -1.5, 1577934245000, true, false, [], ['a'], [1], [null], [[]], [{}], {}, { a: 1 }],
];

/** What a careless service puts in place of any value. */
export const ODD_OUTPUT = [
  ...['null', 'undefined', '"text"', '7', 'true', '[]', '[1]', '({ a: 1, _b: undefined })', DAY],
  ...['NaN', 'new Date(NaN)', 'new Map([["a", 1]])', 'new Set([1])', 'Buffer.from("hi")', '(() => 1)'],
  ...['new Account()', '[new Account()]', 'new Map([["a", new Account()]])'],
];

/** What the properties above refer to. */
export const PREAMBLE = `
import * as c from 'class-transformer';
import * as v from 'class-validator';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
enum Colour { Red = 'red', Blue = 'blue' }
enum Level { Low, High }
const Column = (): PropertyDecorator => () => {};
@v.ValidatorConstraint({ async: true })
class Free { async validate(value) { return typeof value === 'string' && value !== 'taken'; } }
`;
