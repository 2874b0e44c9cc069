import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { PrismaPg } from '@prisma/adapter-pg';
import { Field, Nullable, Omit, Optional, serializer, t } from 'tagwire';
import { urlOf } from '../databases/sql-suite.js';
import { written } from './outputs.js';

const users = `tagwire_prisma_users_${process.pid}`;
const orders = `tagwire_prisma_orders_${process.pid}`;

const SCHEMA = `
generator client {
  provider = "prisma-client-js"
  output   = "client"
}
datasource db {
  provider = "postgresql"
}
model User {
  id     BigInt  @id
  name   String
  hash   String
  tenant Int
  avatar Bytes?
  prefs  Json?
  orders Order[]
  @@map("${users}")
}
model Order {
  id     Int      @id
  total  Decimal
  at     DateTime
  note   String
  userId BigInt
  user   User     @relation(fields: [userId], references: [id])
  @@map("${orders}")
}`;

function generateClient() {
  const folder = join(__dirname, 'prisma');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'schema.prisma'), SCHEMA);
  // Only migrations need the schema engine. Naming any file as that keeps the command from downloading it.
  const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
  const command = join(__dirname, 'node_modules/prisma/build/index.js');
  execFileSync(process.execPath, [command, 'generate', '--schema', 'schema.prisma'], { cwd: folder, env });
  return require(join(folder, 'client'));
}

class Order {
  @Field(t.int) id!: number;
  @Field(t.decimal({ wire: 'string' })) total!: string;
  @Field(Date) at!: Date;
  @Omit() note!: string;
}

class User {
  @Field(t.int64) id!: bigint;
  @Field(String) name!: string;
  @Omit() hash!: string;
  @Nullable(t.bytes()) avatar!: Uint8Array | null;
  @Nullable(t.json) prefs: unknown;
  @Optional() @Field([Order]) orders?: Order[];
}

describe('Prisma', () => {
  const { PrismaClient } = generateClient();
  const prisma = new PrismaClient({
    adapter: new PrismaPg({ connectionString: urlOf('TAGWIRE_POSTGRES_URL') }),
  });
  const id = 2n ** 60n + 1n;
  const at = new Date('2024-03-11T08:00:00.500Z');

  before(async () => {
    await prisma.$executeRawUnsafe(
      `CREATE TABLE ${users} (id BIGINT PRIMARY KEY, name TEXT, hash TEXT, tenant INT, avatar BYTEA, prefs JSONB)`,
    );
    await prisma.$executeRawUnsafe(
      `CREATE TABLE ${orders} (id INT PRIMARY KEY, total NUMERIC, at TIMESTAMP(3), note TEXT, "userId" BIGINT)`,
    );
    const create = ['0.00000001', '12345678901234567890.12'].map((total, id) => ({
      id,
      total,
      at,
      note: 'x',
    }));
    const avatar = Uint8Array.of(0, 255);
    await prisma.user.create({
      data: { id, name: 'Ida', hash: 'x', tenant: 7, avatar, prefs: { a: [1] }, orders: { create } },
    });
  });
  after(() => prisma.$executeRawUnsafe(`DROP TABLE ${users}, ${orders}`).finally(() => prisma.$disconnect()));

  const columns = '"id":1152921504606846977,"name":"Ida","avatar":"AP8=","prefs":{"a":[1]}';

  it('writes rows and their relations under a type, with every digit and only the declared fields', async () => {
    const rows = await prisma.user.findMany({
      include: { orders: { orderBy: { id: 'asc' }, include: { user: true } } },
    });
    const order = (id, total) => JSON.stringify({ id, total, at });
    assert.equal(
      serializer.stringify(rows, { type: [User] }),
      `[{${columns},"orders":[${order(0, '0.00000001')},${order(1, '12345678901234567890.12')}]}]`,
    );
    assert.equal(serializer.stringify(await prisma.user.findFirst(), { type: User }), `{${columns}}`);
  });

  it('asks for partial where a query selects less than the type requires', async () => {
    const row = await prisma.user.findFirst({ select: { name: true, hash: true } });
    assert.throws(() => serializer.stringify(row, { type: User }), /User needs the property id/);
    assert.deepEqual(written(row, { type: User, partial: true }), { name: 'Ida' });
  });

  it('writes the computed fields of an extension, and awaits a query', async () => {
    class Card {
      @Field(String) initial!: string;
    }
    const initial = { needs: { name: true }, compute: ({ name }) => name[0] };
    const extended = prisma.$extends({ result: { user: { initial } } });
    assert.deepEqual(await serializer.toJSONAsync(extended.user.findMany(), { type: [Card] }), [
      { initial: 'I' },
    ]);
  });

  it('takes what was read as the data of a query', async () => {
    const user = serializer.parse(User, '{"id":9007199254740993,"name":"Bo","avatar":null,"prefs":{"b":2}}');
    const row = await prisma.user.create({ data: { ...user, hash: 'x', tenant: 7 } });
    assert.equal(serializer.stringify(row, { type: User }), serializer.stringify(user));
  });
});
