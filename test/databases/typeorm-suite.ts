// One entity with both sets of decorators, on any of TypeORM's drivers.
import assert from 'node:assert/strict';
import { after, before, it } from 'node:test';
import { DateTime } from 'luxon';
import { DateFormat, Enum, Field, JsonName, Nullable, Omit, serializer, t } from 'tagwire';
import { decimal128 } from 'tagwire/bson';
import { columnTransformer } from 'tagwire/sql';
import { Temporal } from 'temporal-polyfill';
import {
  And,
  Any,
  Between,
  Column,
  DataSource,
  type DataSourceOptions,
  Entity,
  Equal,
  In,
  IsNull,
  MoreThan,
  Not,
  PrimaryColumn,
} from 'typeorm';
import { withTemporal } from './exact-values.js';
import { Rank, Stop } from './models.js';

export function itMapsEntities(options: DataSourceOptions): void {
  const isSqlite = options.type === 'better-sqlite3';
  const isPostgres = options.type === 'postgres';

  @Entity(`tagwire_orders_${process.pid}`)
  class Order {
    @PrimaryColumn('bigint', { transformer: columnTransformer(t.int64) })
    @Field(t.int64)
    id!: bigint;

    @Column('bigint', { nullable: true, transformer: columnTransformer(t.int64) })
    @JsonName('parent_id')
    @Nullable(t.int64)
    parent!: bigint | null;

    @Column('varchar', { transformer: columnTransformer(t.enum(Rank, { names: 'upper' })) })
    @Enum(Rank, { names: 'lower' })
    rank!: Rank;

    @Column('date', { transformer: columnTransformer(t.date('date')) })
    @DateFormat('yyyyMMdd')
    due!: Date;

    @Column({ type: isPostgres ? 'timestamptz' : 'datetime', transformer: columnTransformer(DateTime) })
    @Field(DateTime)
    placed!: DateTime;

    @Column({
      type: isSqlite ? 'text' : 'decimal',
      ...(!isSqlite && { precision: 10, scale: 2 }),
      transformer: columnTransformer(decimal128),
    })
    @Field(decimal128)
    total!: string;

    @Column('json', { transformer: columnTransformer([Stop], { naming: 'snake' }) })
    @Field([Stop])
    stops!: Stop[];

    @Column(isPostgres ? 'bytea' : 'blob', { transformer: columnTransformer(t.bytes()) })
    @Field(t.bytes('hex'))
    seal!: Uint8Array;

    @Column('boolean', { transformer: columnTransformer(Boolean) })
    @Field()
    paid!: boolean;

    @Column({
      type: isPostgres ? 'timestamptz' : 'datetime',
      ...(!isSqlite && { precision: 6 }),
      transformer: columnTransformer(Temporal.Instant, withTemporal),
    })
    @Omit()
    seen: Temporal.Instant = Temporal.Instant.from('2024-03-10T02:30:00.123Z');

    @Column({
      type: isPostgres ? 'timestamp' : 'datetime',
      transformer: columnTransformer(Temporal.PlainDateTime, withTemporal),
    })
    @Omit()
    opens: Temporal.PlainDateTime = Temporal.PlainDateTime.from('2024-06-09T07:45:00');

    @Column('date', { transformer: columnTransformer(Temporal.PlainDate, withTemporal) })
    @Omit()
    day: Temporal.PlainDate = Temporal.PlainDate.from('2024-03-10');

    @Column('varchar')
    @Omit()
    token: string = 'secret';
  }

  const source = new DataSource({ ...options, entities: [Order], synchronize: true });
  const orders = () => source.getRepository(Order);
  const table = `tagwire_orders_${process.pid}`;
  const text = (id: string, parent: string) =>
    `{"id":${id},"parent_id":${parent},"rank":"high","due":"20240310","placed":"2024-03-10T02:30:00Z","total":"19.90",` +
    '"stops":[{"town":"Oslo","arrivedAt":1710144000}],"seal":"00ff","paid":true}';
  const texts = [text('9007199254740993', 'null'), text('9007199254740995', '9007199254740993')];

  before(async () => {
    await source.initialize();
    await orders().save(texts.map((each) => serializer.parse(Order, each)));
  });
  after(() => source.query(`DROP TABLE ${table}`).finally(() => source.destroy()));

  it('brings an entity from JSON through the database and back', async () => {
    const found = await orders().find({ order: { id: 'ASC' } });
    assert.deepEqual(
      found.map((order) => serializer.stringify(order)),
      texts,
    );
    assert.equal(found[0].token, 'secret');
    assert.deepEqual([found[0].seen, found[0].opens, found[0].day].map(String), [
      '2024-03-10T02:30:00.123Z',
      '2024-06-09T07:45:00',
      '2024-03-10',
    ]);
    assert.ok(found[0].stops[0] instanceof Stop);
  });

  it("stores each column as its transformer's type says", async () => {
    const spelled = (column: string) =>
      `CAST(o.${column} AS ${isSqlite || isPostgres ? 'TEXT' : 'CHAR'}) AS ${column}_text`;
    const [row] = await source.query(
      `SELECT ${['id', 'rank', 'due', 'stops'].map(spelled)} FROM ${table} o ORDER BY id`,
    );
    assert.deepEqual([row.id_text, row.rank_text, row.due_text], ['9007199254740993', 'HIGH', '2024-03-10']);
    assert.deepEqual(JSON.parse(row.stops_text), [
      { city_name: 'Oslo', arrived_at: '2024-03-11T08:00:00.000Z' },
    ]);
  });

  it('finds by values and by operators', async () => {
    const idsWhere = async (where) => (await orders().findBy(where)).map(({ id }) => id);
    assert.deepEqual(await idsWhere({ parent: IsNull() }), [9007199254740993n]);
    for (const where of [
      { parent: Not(IsNull()) },
      { id: 9007199254740995n, rank: Rank.High },
      { id: Equal(9007199254740995n) },
      { id: In([1n, 9007199254740995n]) },
      { id: MoreThan(9007199254740993n) },
    ]) {
      assert.deepEqual(await idsWhere(where), [9007199254740995n]);
    }
  });

  it('finds by an operator that is used again', async () => {
    const conditions = [
      { id: In([9007199254740993n, 9007199254740995n]) },
      { id: And(MoreThan(1n), Not(2n)) },
      { due: MoreThan(new Date('2024-03-09')) },
      { placed: Between(DateTime.utc(2024, 1, 1), DateTime.utc(2025, 1, 1)) },
      { rank: Equal(Rank.High), seal: Equal(Uint8Array.of(0, 255)) },
      ...(isPostgres ? [{ id: Any([9007199254740993n, 9007199254740995n]) }] : []),
    ];
    for (const where of conditions) {
      for (const use of [1, 2, 3])
        assert.equal(await orders().countBy(where as never), 2, `${Object.keys(where)}, use ${use}`);
    }
  });

  it('saves a patched entity', async () => {
    const order = await orders().findOneByOrFail({ id: 9007199254740995n });
    await orders().save(serializer.patch(order, { due: '20241103', parent_id: null }));
    const { due, parent } = await orders().findOneByOrFail({ id: order.id });
    assert.deepEqual([due, parent], [new Date('2024-11-03'), null]);
  });
}
