// Inputs that could make a reader slower than linear. Each is built at a scale of 1 or 10.
import assert from 'node:assert/strict';
import {
  Field,
  JsonString,
  Optional,
  Rest,
  Serializable,
  Serializer,
  Subtype,
  serializer,
  Trim,
  type Type,
  t,
} from 'tagwire';
import { readArray, readLines } from 'tagwire/stream';

/** Builds its input, and gives the job to measure, which checks its own result. */
export type Workload = (scale: number) => () => unknown;

const tagged = t.union('kind', { leaf: () => Leaf, pair: () => Pair });
const untagged = t.oneOf(
  () => Leaf,
  () => Group,
);

class Leaf {
  @Field() size!: number;
}

class Pair {
  @Field(tagged) left!: object;
  @Field(tagged) right!: object;
}

class Group {
  @Field([untagged]) members!: object[];
}

class Note {
  @Trim() text!: string;
  @Optional() @Field(t.bytes()) bytes?: Uint8Array;
  @Optional() @JsonString([String]) packed?: string[];
}

class Link {
  @Optional() @Field([() => Link]) links?: Link[];
}

class Open {
  @Rest() rest: Record<string, unknown> = {};
}

@Serializable({ tag: 'kind' })
abstract class Entry {
  @Field() id = 1;
  @Optional() @Field(() => Entry) parent?: object;
}
@Subtype('file')
class File extends Entry {}
@Subtype('folder')
class Folder extends Entry {}

class Author {
  @Field() id = 1;
  @Field([() => Post]) posts: object[] = [];
}

class Post {
  @Field(Author) author!: Author;
}

class Cell {
  @Optional() @Field(() => Sealed) next?: object;
}

@Serializable({ construct: ['cell'] })
class Sealed {
  @Field(Cell) readonly cell: Cell;
  constructor(cell: Cell) {
    this.cell = cell;
  }
}

const exact = new Serializer({ duplicateKeys: 'reject' });
const thorough = new Serializer({ unknownKeys: 'reject', limits: { maxIssues: 1e6 } });
const copies = (count: number, text: string): string => `[${Array(count).fill(text)}]`;
const keys = (count: number): string[] => Array.from({ length: count }, (_, place) => `key_${place}`);
const withKeys = (count: number): string => `{"size":1,${keys(count).map((key) => `"${key}":1`)}}`;

function longNote(scale: number): string {
  const text = ' a"é\n'.repeat(40_000 * scale);
  return JSON.stringify({ text, bytes: 'QUJD'.repeat(20_000 * scale), packed: JSON.stringify([text]) });
}

function refusing(using: Serializer, type: Type, text: string, issues: number) {
  return (): unknown => {
    const result = using.safeParse(type, text);
    assert.equal(result.ok ? 0 : result.error.issues.length, issues);
    return result;
  };
}

const reading = (using: Serializer, type: Type, text: string): (() => unknown) =>
  refusing(using, type, text, 0);

function inTinyChunks(reader: typeof readArray, text: string): () => unknown {
  function* chunks(): Generator<string> {
    for (let at = 0; at < text.length; at += 4) yield text.slice(at, at + 4);
  }
  return async () => {
    const notes: Note[] = [];
    for await (const note of reader(serializer, Note, chunks())) notes.push(note);
    assert.equal(notes.length, 1);
    return notes;
  };
}

/** The cycle comes after all the rest has been written. */
function lateCycle(count: number): () => unknown {
  const root = new Link();
  root.links = [...Array.from({ length: count }, () => new Link()), root];
  return () => assert.throws(() => serializer.toJSON(root), /contains itself/);
}

function roundTrip(type: Type, text: string): () => unknown {
  return () => serializer.toJSON(serializer.parse(type, text), { type });
}

/** Each call has a list of its own, since a recent one is not checked again. */
function longPicks(depth: number): () => unknown {
  const file = Object.assign(new File(), { parent: new Folder() });
  const key = `${'parent.'.repeat(depth)}id`;
  return () => {
    for (let length = 1; length <= 20; length++)
      assert.equal(
        serializer.stringify(file, { pick: [key, ...Array(length).fill('id')] }),
        '{"id":1,"parent":{}}',
      );
  };
}

function pickInCircles(rounds: number, posts: number): () => unknown {
  const author = new Author();
  author.posts = Array.from({ length: posts }, () => Object.assign(new Post(), { author }));
  const pick = [`${'posts.author.'.repeat(rounds)}id`];
  return () => assert.throws(() => serializer.stringify(author, { pick }), /pick fewer levels/);
}

function deepPatch(depth: number): () => unknown {
  const data = JSON.parse(`${'{"next":{"cell":'.repeat(depth / 2)}{}${'}}'.repeat(depth / 2)}`);
  const chain = serializer.fromJSON(Cell, data);
  return () => assert.notEqual(chain.next, serializer.patch(chain, data).next);
}

const pairs = (depth: number): string =>
  `${'{"kind":"pair","left":{"kind":"leaf","size":1},"right":'.repeat(depth)}{"kind":"leaf","size":1}${'}'.repeat(depth)}`;
const groups = (depth: number, core: string): string =>
  '{"members":['.repeat(depth) + core + ']}'.repeat(depth);

export const workloads: Record<string, Workload> = {
  'unions-deeper': (scale) => reading(serializer, [tagged], copies(200, pairs(40 * scale))),
  'unions-more': (scale) => reading(serializer, [tagged], copies(200 * scale, pairs(40))),
  'one-of-deeper': (scale) => reading(serializer, [untagged], copies(400, groups(20 * scale, '{"size":1}'))),
  'one-of-deeper-fault': (scale) =>
    refusing(thorough, [untagged], copies(400, groups(20 * scale, '{"size":"x"}')), 400),
  'long-strings': (scale) => reading(serializer, Note, longNote(scale)),
  'long-strings-exact': (scale) => reading(exact, Note, longNote(scale)),
  'unknown-keys-ignored': (scale) => reading(serializer, Leaf, withKeys(10_000 * scale)),
  'unknown-keys-kept': (scale) => reading(serializer, Open, withKeys(10_000 * scale)),
  'unknown-keys-refused': (scale) => refusing(thorough, Leaf, withKeys(5000 * scale), 5000 * scale),
  'query-keys': (scale) => {
    const query = `size=1&${keys(5000 * scale)
      .map((key) => `${key}=1&list[]=1`)
      .join('&')}`;
    return () => serializer.fromQuery(Open, query);
  },
  'faults-all-listed': (scale) =>
    refusing(thorough, [Leaf], copies(5000 * scale, '{"size":"x"}'), 5000 * scale),
  'faults-to-the-limit': (scale) => refusing(serializer, [Leaf], copies(20_000 * scale, '{"size":"x"}'), 101),
  'raw-values': (scale) => reading(serializer, [t.raw], copies(5000 * scale, '{"a": 1.0}')),
  'integer-keys': (scale) => roundTrip([t.record(Number)], copies(2000 * scale, '{"200":5,"404":1,"503":2}')),
  'long-integers': (scale) => reading(serializer, [t.int64], copies(10_000 * scale, '9007199254740993')),
  'late-cycle': (scale) => lateCycle(5000 * scale),
  'pick-deeper': (scale) => longPicks(15 * scale),
  'pick-more-rounds': (scale) => pickInCircles(7 * scale, 10),
  'pick-wider-rounds': (scale) => pickInCircles(7, 10 * scale),
  'patch-deeper': (scale) => deepPatch(40 * scale),
  'array-tiny-chunks': (scale) => inTinyChunks(readArray, `[{"text":"${'a\\"'.repeat(20_000 * scale)}"}]`),
  'lines-tiny-chunks': (scale) => inTinyChunks(readLines, `{"text":"${'a\\"'.repeat(20_000 * scale)}"}\n`),
};
