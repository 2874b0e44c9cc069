// What a storage profile takes from a class's JSON decorators, and what it leaves.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  AsString,
  Convert,
  DateFormat,
  Embedded,
  Enum,
  Field,
  JsonName,
  JsonString,
  Lowercase,
  Nullable,
  Omit,
  OmitEmpty,
  OmitZero,
  Optional,
  ReadOnly,
  Rest,
  Serializable,
  Serializer,
  Trim,
  t,
  WriteOnly,
} from 'tagwire';
import { bsonProfile } from 'tagwire/bson';
import { sqlProfile } from 'tagwire/sql';
import { holderOf, instance, Rank, Size, Stop } from '../../databases/models.js';
import { mistake, readFaults, writeFaults } from '../../support/issues.js';

const db = { profile: 'db' };
const at = new Date('2024-03-10T02:30:00.123Z');

for (const compile of [true, false]) {
  for (const [name, profile] of [
    ['SQL', sqlProfile({ dialect: 'postgres' })],
    ['BSON', bsonProfile()],
  ] as const) {
    describe(`a ${name} profile, ${compile ? 'compiled' : 'not compiled'}`, () => {
      const api = new Serializer({
        compile,
        naming: 'kebab',
        dateFormat: 'unix',
        unknownKeys: 'reject',
        profiles: { db: profile },
      });

      function assertStored(value: object, record: object): void {
        assert.deepEqual(api.toRecord(value, db), record);
        assert.deepEqual(api.fromRecord(value.constructor as new () => object, record, db), value);
      }

      it("ignores how JSON shows a field, and the serializer's naming and date format", () => {
        @Serializable({ naming: 'pascal' })
        class Shown {
          @JsonName('n', { aliases: ['m'] }) userName: string = 'Kit';
          @Omit() passwordHash: string = 'x';
          @OmitEmpty() blank: string = '';
          @OmitZero() zero: number = 0;
          @ReadOnly() id: number = 0;
          @WriteOnly() pin: string = '';
          @DateFormat('yyyyMMdd') day: Date = at;
          @Field(t.date('unix')) typed = at;
          @Field() plain: Date = at;
          @Enum(Rank, { names: 'lower' }) rank = Rank.High;
          @Field(t.enum(Rank, { names: 'upper' })) level = Rank.Low;
          @AsString() amount: number = 5;
          @JsonString() flag: boolean = true;
          @Trim() @Lowercase() code: string = ' A ';
          @Convert({ encode: () => 'out', decode: () => 'in' }) path: string = 'p';
        }
        const shown = instance(Shown, { id: 7, pin: '1234', passwordHash: 'hash' });
        assertStored(shown, { ...shown });
      });

      it('keeps what a field is: its type, members, nullability and embedding', () => {
        class Kept {
          @Field(t.int) count!: number;
          @Enum(Rank) rank!: Rank;
          @Enum(Rank, { ...db, as: 'value', fallback: Rank.Low }) loose!: Rank;
          @Nullable(String) memo!: string | null;
          @Optional() @Field(String) code?: string;
          @Embedded(() => Size, { prefix: 'box_' }) size!: Size;
        }
        const row = { count: 1, rank: 1, loose: 0, memo: null, box_width: 2, box_height: 3 };
        const kept = api.fromRecord(Kept, { ...row, loose: 9, code: null, other: 1 }, db);
        assert.equal(kept.code, undefined);
        assertStored(kept, row);
        assert.deepEqual(
          readFaults(() => api.fromRecord(Kept, { count: 1.5, rank: 9, loose: null, box_width: 2 }, db)),
          ['type at count', 'enum at rank', 'type at loose', 'required at box_height'],
        );
        assert.deepEqual(
          writeFaults(() => api.toRecord(instance(Kept, { count: 1.5, rank: 9 as Rank }), db)),
          ['type at count', 'enum at rank'],
        );
      });

      it("refuses an unknown member in place of taking JSON's fallback, which saving would store", () => {
        for (const Holder of [
          holderOf(t.enum(Rank, { fallback: Rank.Low })),
          holderOf(Number, Enum(Rank, { fallback: Rank.Low })),
        ]) {
          assert.equal(api.fromJSON(Holder, { value: 'Higher' }).value, Rank.Low);
          assert.deepEqual(
            readFaults(() => api.fromRecord(Holder, { value: 9 }, db)),
            ['enum at value'],
          );
        }
      });

      it('applies each decorator that is scoped to it', () => {
        class Scoped {
          @JsonName('user_name', db) name: string = 'Kit';
          @Omit(db) cache: string = 'c';
          @OmitEmpty(db) blank: string = '';
          @ReadOnly(db) written: number = 1;
          @WriteOnly(db) generated: number = 2;
          @DateFormat('unix', db) day: Date = new Date(1000);
          @Field(t.date('yyyyMMdd'), db) typed: Date = new Date(0);
          @Enum(Rank, { ...db, names: 'lower' }) rank = Rank.High;
          @AsString(db) amount: number = 5;
          @JsonString([Number], db) list = [1];
          @Convert({ encode: (text: string) => `${text}!`, decode: (text: string) => text.slice(0, -1) }, db)
          path: string = 'p';
        }
        const record = {
          user_name: 'Kit',
          written: 1,
          day: 1,
          typed: '19700101',
          rank: 'high',
          amount: '5',
          list: '[1]',
          path: 'p!',
        };
        assertStored(new Scoped(), record);
        const read = api.fromRecord(Scoped, { ...record, cache: 'x', written: 8, generated: 9 }, db);
        assert.deepEqual(read, instance(Scoped, { generated: 9 }));
      });

      it('lets a field be embedded in one home and nested in the other', () => {
        class Box {
          @Field(() => Size) @Embedded(db) size = instance(Size, { width: 1, height: 2 });
        }
        assertStored(new Box(), { width: 1, height: 2 });
        assert.deepEqual(api.toJSON(new Box()), { size: { width: 1, height: 2 } });
      });

      it('never lets a client choose a column through @Rest', () => {
        class Open {
          @Field() name!: string;
          @Rest() extra!: Record<string, unknown>;
        }
        const open = api.fromJSON(Open, { name: 'Kit', is_admin: true });
        if (name === 'SQL')
          assert.deepEqual(
            writeFaults(() => api.toRecord(open, db)),
            ['type at extra'],
          );
        else assertStored(open, { name: 'Kit', extra: { is_admin: true } });
        const bare = api.fromRecord(Open, { name: 'Kit', hash: 'x' }, db);
        assert.deepEqual(api.toJSON(bare), { name: 'Kit' });
        api.toRecord(api.fromJSON(Open, { name: 'Kit' }), db);
      });

      it('stores the keys of @Rest in a column that is named for them, or drops them if told to', () => {
        class Named {
          @Rest() @JsonName('others', db) extra!: Record<string, unknown>;
        }
        class Dropped {
          @Rest() @Omit(db) extra!: Record<string, unknown>;
        }
        const named = api.fromJSON(Named, { a: 1 });
        assertStored(named, { others: name === 'SQL' ? '{"a":1}' : { a: 1 } });
        assert.deepEqual(api.toRecord(api.fromJSON(Dropped, { a: 1 }), db), {});
        const operator = api.fromJSON(Named, { $ne: 1 });
        if (name === 'BSON')
          assert.deepEqual(
            writeFaults(() => api.toRecord(operator, db)),
            ['format at others.$ne'],
          );
      });

      it('gives the other columns to a @Rest that is scoped to it', () => {
        class Wide {
          @Rest(db) extra: Record<string, unknown> = { a: 'x', b: at };
        }
        assertStored(new Wide(), { a: 'x', b: at });
      });

      it('does not store a getter with no setter', () => {
        class Square {
          @Field() side: number = 2;
          @Field(Number) get area() {
            return this.side ** 2;
          }
        }
        assertStored(new Square(), { side: 2 });
        assert.deepEqual(api.toJSON(new Square()), { side: 2, area: 4 });
      });

      it('writes only what a partial update holds', () => {
        class Line {
          @Field(Number) qty = 1;
          @Field(String) unit = 'kg';
          @Nullable(String) memo!: string | null;
          @Embedded(() => Size) size!: Size;
        }
        const changes = (data) => api.toRecord(api.fromJSON(Line, data, { partial: true }), db);
        assert.deepEqual(changes({ qty: 2 }), { qty: 2 });
        assert.deepEqual(changes({ memo: null, width: 3 }), { memo: null, width: 3 });
        assert.deepEqual(api.toRecord(new Line(), db), { qty: 1, unit: 'kg' });
        const some = api.fromRecord(Line, { qty: 5 }, { ...db, partial: true });
        assert.deepEqual(api.toRecord(some, db), { qty: 5 });
      });

      it('writes NULL columns for an embedded object that is null', () => {
        class Box {
          @Nullable() @Embedded(() => Size) size: Size | null = null;
        }
        assertStored(new Box(), { width: null, height: null });
      });

      it('reads NULL as the empty value of a field with empty: true', () => {
        class Lists {
          @Nullable(String, { empty: true }) note!: string;
          @Nullable([String], { empty: true }) tags!: string[];
          @Nullable(t.map(String, Number), { empty: true }) tally!: Map<string, number>;
        }
        const read = api.fromRecord(Lists, { note: null, tags: null, tally: null }, db);
        assert.deepEqual(read, instance(Lists, { note: '', tags: [], tally: new Map() }));
      });

      it('maps lists of rows, and plain objects with or without a type', () => {
        const row = { cityName: 'Oslo', arrivedAt: at };
        assert.deepEqual(api.toRecord([instance(Stop, row)], db), [row]);
        assert.deepEqual(api.fromRecord([Stop], [row], db), [instance(Stop, row)]);
        assert.deepEqual(api.toRecord({ ...row, more: 1 }, { ...db, type: Stop }), row);
        assert.deepEqual(api.toRecord({ ...row, unset: undefined }, db), row);
        assert.deepEqual(
          readFaults(() => api.fromRecord([Stop], [row, {}], db)),
          ['required at 1.cityName', 'required at 1.arrivedAt'],
        );
      });

      it('reads the rows of one table as the classes that a column names', () => {
        const either = t.union('kind', { size: Size, stop: Stop });
        const stop = instance(Stop, { cityName: 'Oslo', arrivedAt: at });
        const row = api.toRecord(stop, { ...db, type: either });
        assert.deepEqual(row, { kind: 'stop', ...stop });
        assert.deepEqual(api.fromRecord(either, { ...row, width: null }, db), stop);
      });

      it('shares no date with the row', () => {
        const Holder = holderOf(Date);
        assert.notEqual(api.toRecord(instance(Holder, { value: at }), db).value, at);
        assert.notEqual(api.fromRecord(Holder, { value: at }, db).value, at);
      });

      it('is for toRecord, fromRecord and explain alone', () => {
        for (const call of [
          () => api.toJSON(new Size(), db),
          () => api.stringify(new Size(), db),
          () => api.fromJSON(Size, {}, db),
          () => api.parse(Size, '{}', db),
          () => api.fromQuery(Size, '', db),
          () => api.patch(new Size(), {}, db),
          () => api.schema(Size, db),
        ]) {
          assert.match(mistake(call), /"db" is a storage profile/);
        }
        assert.match(
          mistake(() => api.toRecord(new Size(), { profile: 'default' })),
          /need a storage profile/,
        );
        assert.match(
          mistake(() => api.fromRecord(Size, {}, { profile: 'default' })),
          /need a storage profile/,
        );
        assert.match(
          api.explain(Stop, db),
          /\ncityName +cityName +string.*\narrivedAt +arrivedAt +Date +required/,
        );
      });

      it('extends nothing, and nothing extends it', () => {
        for (const profiles of [
          { db: profile, child: { extends: 'db' } },
          { db: { ...profile, extends: 'default' } },
        ])
          assert.match(
            mistake(() => new Serializer({ profiles })),
            /extends nothing, and nothing extends it/,
          );
      });
    });
  }
}

it('a decimal in a JSON column is a string, which a driver that parses the column cannot round', () => {
  class Rates {
    @Field([t.decimal()]) all = ['1.10', '0.12345678901234567890'];
  }
  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'postgres', json: 'parsed' }) } });
  const { all } = api.toRecord(new Rates(), { profile: 'db' });
  assert.equal(all, '["1.10","0.12345678901234567890"]');
  assert.deepEqual(api.fromRecord(Rates, { all: JSON.parse(all as string) }, { profile: 'db' }), new Rates());
});
