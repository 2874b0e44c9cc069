// Each type, read and written in a class of three such fields, against a mapper that checks as much.
import { Expose, Transform, Type as TypeOf } from 'class-transformer';
import { Convert, decorate, Field, type FieldDecorator, Serializer, serializer, Trim, t } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import type { Duel } from '../support/duel';
import { series } from '../workloads/workload';

// biome-ignore lint/suspicious/noExplicitAny: a mapper takes data of any shape
type Convertor = (value: any) => unknown;

function refuse(): never {
  throw new TypeError('wrong type');
}

const text: Convertor = (value) => (typeof value === 'string' ? value : refuse());
const number: Convertor = (value) => (typeof value === 'number' ? value : refuse());
const list: (value: unknown) => unknown[] = (value) => (Array.isArray(value) ? value : refuse());
const same: Convertor = (value) => value;

class Circle {
  @Field(Number) radius!: number;
}
class Box {
  @Field(Number) width!: number;
  @Field(Number) height!: number;
}

function circle(data: Circle): Circle {
  const made = new Circle();
  made.radius = number(data.radius) as number;
  return made;
}

function box(data: Box): Box {
  const made = new Box();
  made.width = number(data.width) as number;
  made.height = number(data.height) as number;
  return made;
}

const shapeData = (index: number) => (index % 2 ? { radius: index } : { width: index, height: 2 });
const shapeOut: Convertor = (shape) =>
  shape instanceof Circle ? { radius: shape.radius } : { width: shape.width, height: shape.height };
const scalarOrList: Convertor = (value) =>
  typeof value === 'number' || typeof value === 'string' ? value : list(value).map(text);
const scalar: Convertor = (value) => (typeof value === 'number' ? value : text(value));

function mapValues(record: Record<string, unknown>): object {
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(record)) copy[key] = number(record[key]);
  return copy;
}

const scores = (index: number) => ({ ada: index, kit: 2, lin: 3 });
const decimal: Convertor = (value) => (/^-?\d+(\.\d+)?$/.test(text(value) as string) ? value : refuse());
const field = (type: Parameters<typeof t.array>[0]): FieldDecorator[] => [Field(type) as FieldDecorator];

type Case = [
  decorators: FieldDecorator[],
  data: (index: number) => unknown,
  read: Convertor,
  write: Convertor,
];

const CASES: Record<string, Case> = {
  't.oneOf of scalars': [
    field(t.oneOf(Number, String)),
    (index) => (index % 2 ? index : `n${index}`),
    scalar,
    scalar,
  ],
  't.oneOf with a list': [
    field(t.oneOf(Number, String, [String])),
    (index) => [index, 'a', ['a', 'b']][index % 3],
    scalarOrList,
    scalarOrList,
  ],
  't.oneOf of classes': [
    field(t.oneOf(Circle, Box)),
    shapeData,
    (data) => ('radius' in data ? circle(data) : box(data)),
    shapeOut,
  ],
  't.union with content': [
    field(t.union('kind', { circle: Circle, box: Box }, { content: 'data' })),
    (index) => ({ kind: index % 2 ? 'circle' : 'box', data: shapeData(index) }),
    ({ kind, data }) => (kind === 'circle' ? circle(data) : box(data)),
    (shape) => ({ kind: shape instanceof Circle ? 'circle' : 'box', data: shapeOut(shape) }),
  ],
  't.int64': [field(t.int64), (index) => 1e9 + index, (data) => BigInt(number(data) as number), Number],
  BigInt: [field(BigInt), (index) => `${1e15 + index}0000`, (data) => BigInt(text(data) as string), String],
  't.decimal': [field(t.decimal({ wire: 'string' })), (index) => `${index}.90`, decimal, decimal],
  't.bytes': [
    field(t.bytes()),
    (index) => Buffer.alloc(48, index).toString('base64'),
    (data) => new Uint8Array(Buffer.from(data, 'base64')),
    (bytes) => Buffer.from(bytes).toString('base64'),
  ],
  't.set': [
    field(t.set(String)),
    (index) => ['a', 'b', `c${index}`],
    (data) => new Set(list(data).map(text)),
    (set) => [...set],
  ],
  't.tuple': [
    field(t.tuple(Number, String)),
    (index) => [index, 'a'],
    (data) => [number(data[0]), text(data[1])],
    (pair) => [number(pair[0]), text(pair[1])],
  ],
  't.record': [field(t.record(Number)), scores, mapValues, mapValues],
  't.map': [
    field(t.map(String, Number)),
    scores,
    (data) => new Map(Object.entries(data)),
    Object.fromEntries,
  ],
  't.delimited': [
    field(t.delimited(t.int)),
    (index) => `1,2,${index}`,
    (data) => data.split(',').map(Number),
    (items) => items.join(','),
  ],
  't.custom': [
    field(t.custom(String, { decode: (url) => new URL(url), encode: String })),
    (index) => `https://a.b/${index}`,
    (data) => new URL(data),
    String,
  ],
  '@Trim': [[Field(String), Trim()], (index) => ` a${index}`, (data) => (text(data) as string).trim(), text],
  '@Convert': [
    [Field(Number), Convert({ decode: (cents: number) => cents / 4, encode: (value: number) => value * 4 })],
    same,
    (data) => data / 4,
    (value) => value * 4,
  ],
};

/** A mapper with code of its own, as one that a person wrote for this class has. */
const mapperOf = (source: string, Type: unknown, convert: Convertor): Convertor =>
  new Function('Type', 'convert', `return (from) => { ${source} }; // ${convert}`.replace(/\n/g, ' '))(
    Type,
    convert,
  );

const READ =
  'const to = new Type(); to.a = convert(from.a); to.b = convert(from.b); to.c = convert(from.c); return to;';
const WRITE = 'return { a: convert(from.a), b: convert(from.b), c: convert(from.c) };';

function duelsOf(name: string, [decorators, data, read, write]: Case): [string, Duel][] {
  const sides = (isReading: boolean) => () => {
    // The rows would share the initializer of declared fields, which would slow both sides and hide the gap.
    const Holder = decorate(class {}, { a: decorators, b: decorators, c: decorators });
    const given = series(32, (index) => ({ a: data(index), b: data(index + 1), c: data(index + 2) }));
    const inputs = isReading ? given : given.map((each) => serializer.fromJSON(Holder, each));
    const ours: Convertor = isReading
      ? (each) => serializer.fromJSON(Holder, each)
      : (each) => serializer.toJSON(each);
    return {
      ours: { inputs, run: ours },
      theirs: { inputs, run: isReading ? mapperOf(READ, Holder, read) : mapperOf(WRITE, Holder, write) },
    };
  };
  return [
    [`read ${name}`, { against: 'hand-written', limit: 3, sides: sides(true) }],
    [`write ${name}`, { against: 'hand-written', limit: 3, sides: sides(false) }],
  ];
}

class Author {
  @Expose() name!: string;
  @Expose({ name: 'born_in' }) @TypeOf(() => Number) bornIn!: number;
}
class Book {
  @Expose() @Transform(({ value }) => value.trim()) title!: string;
  @Expose() @TypeOf(() => Date) published!: Date;
  @Expose() @TypeOf(() => Author) authors!: Author[];
}

const bookData = (index: number) => ({
  title: `Book ${index}`,
  published: new Date(1e12 + index * 1e9).toISOString(),
  authors: [
    { name: 'Ada', born_in: 1815 },
    { name: 'Kit', born_in: 1564 },
  ],
});

function readAuthor(data: { name: string; born_in: number }): Author {
  const author = new Author();
  author.name = data.name;
  author.bornIn = Number(data.born_in);
  return author;
}

function readBook(data: ReturnType<typeof bookData>): Book {
  const book = new Book();
  book.title = data.title.trim();
  book.published = new Date(data.published);
  book.authors = data.authors.map(readAuthor);
  return book;
}

const writeBook = ({ title, published, authors }: Book) => ({
  title: title.trim(),
  published: published.toISOString(),
  authors: authors.map(({ name, bornIn }) => ({ name, born_in: bornIn })),
});

function transformerDuel(
  inputs: object[],
  ours: (using: Serializer, input: object) => unknown,
  theirs: Convertor,
): Duel {
  const using = new Serializer({ plugins: [classTransformer()] });
  return {
    against: 'hand-written',
    limit: 3,
    sides: () => ({ ours: { inputs, run: (input) => ours(using, input) }, theirs: { inputs, run: theirs } }),
  };
}

const books = series(32, bookData);

export const typeDuels: Record<string, Duel> = {
  ...Object.fromEntries(Object.entries(CASES).flatMap(([name, each]) => duelsOf(name, each))),
  'read class-transformer': transformerDuel(books, (using, data) => using.fromJSON(Book, data), readBook),
  'write class-transformer': transformerDuel(
    books.map(readBook),
    (using, book) => using.toJSON(book),
    writeBook,
  ),
};
