// Properties whose rules take what their declared type does not. The peers themselves say what is right.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import Ajv from 'ajv/dist/2020.js';
import { plainToInstance, Type } from 'class-transformer';
import * as v from 'class-validator';
import { DateFormat, JsonName, Serializer } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';
import { readFaults } from '../../support/issues.js';

const s = new Serializer({ plugins: [classValidator(), classTransformer()] });

/** Whether the data is accepted, which the peers must agree on, as on the instance. */
function takes(type, data: object): boolean {
  const instance = plainToInstance(type, data) as object;
  const result = s.safeFromJSON(type, data);
  assert.equal(result.ok, !v.validateSync(instance).length, JSON.stringify(data));
  if (result.ok) {
    assert.deepEqual(result.value, instance);
    assert.ok(
      new Ajv({ strict: false, logger: false }).validate(s.schema(type, { direction: 'input' }), data),
    );
  }
  return result.ok;
}

test('where no value of the declared type could pass, the rules choose the type', () => {
  class Settings {
    @v.IsOptional() @v.IsPort() port?: number;
    @v.IsOptional() @v.IsDecimal() price?: number;
    @v.IsOptional() @v.IsCurrency() amount?: number;
    @v.IsOptional() @v.IsRFC3339() at?: Date;
    @v.IsOptional() @v.Matches(/^\d{4}-\d\d$/) month?: Date;
    @v.IsOptional() @v.IsMilitaryTime() opens?: Date;
    @v.IsOptional() @v.IsHexadecimal() mask?: bigint;
    @v.IsOptional() @v.IsInt() id?: string;
    @v.IsOptional() @v.Min(0) stamp?: Date;
    @v.IsOptional() @v.IsBoolean() flag?: string;
    @v.IsOptional() @v.IsLatitude() latitude?: number;
  }
  const good = {
    ...{ port: '80', price: '9.5', amount: '1,000.00', at: '2024-03-10T10:00:00Z', month: '2024-03' },
    ...{ opens: '09:30', mask: 'ff', id: 7, stamp: 5, flag: true, latitude: 51.5 },
  };
  for (const [key, value] of Object.entries(good)) {
    assert.ok(takes(Settings, { [key]: value }));
    assert.ok(!takes(Settings, { [key]: typeof value === 'string' ? 80 : 'x' }));
  }
  class Server {
    @v.IsPort() port = 80;
  }
  assert.ok(takes(Server, { port: '8080' }));
  class Relay {
    @v.ValidateBy({ name: 'isPort', validator: { validate: Number.isInteger } }) port!: number;
  }
  assert.ok(takes(Relay, { port: 8080 }));
});

test("what was read that way is written back and fits the schema, unless tagwire's decorators format the type", () => {
  class Server {
    @v.IsPort() port!: number;
    @JsonName('admin_port') @v.IsPort() admin!: number;
    @JsonName('up_since') @v.IsRFC3339() since!: Date;
    @DateFormat('unix') @v.IsOptional() @v.Min(0) seen?: Date;
  }
  const data = { port: '80', admin_port: '81', up_since: '2024-03-10T10:00:00Z' };
  const server = s.fromJSON(Server, data);
  assert.deepEqual(s.toJSON(server), data);
  assert.ok(new Ajv({ strict: false }).validate(s.schema(Server), data));
  const written = s.toJSON(Object.assign(server, { admin: 81, seen: new Date(5000) }));
  assert.deepEqual(written, { ...data, admin_port: 81, seen: 5 });
});

class Who {
  @v.IsString() name!: string;
}
const isWhoOrId = (options?) =>
  v.ValidateBy(
    { name: 'whoOrId', validator: { validate: (value) => value instanceof Who || /^u\d$/.test(value) } },
    options,
  );

test('a scalar stands for an instance where a condition or a rule judges it', () => {
  class Letter {
    @v.ValidateIf((_, value) => typeof value !== 'string') @v.ValidateNested() @Type(() => Who) to!:
      | string
      | Who;
    @v.ValidateIf(({ from }) => typeof from === 'object') @v.ValidateNested() @Type(() => Who) from:
      | string
      | Who = '';
    @v.IsOptional() @isWhoOrId() @Type(() => Who) via?: string | Who;
    @v.IsOptional() @isWhoOrId({ each: true }) @Type(() => Who) copies?: (string | Who)[];
  }
  const who = { name: 'Kit' };
  for (const data of [
    { to: 'u1' },
    { to: who },
    { from: 'u1' },
    { from: who },
    { via: 'u1' },
    { copies: ['u1', who] },
  ])
    assert.ok(takes(Letter, data));
  for (const data of [{ to: 5 }, { to: {} }, { from: {} }, { via: 'x' }, { copies: [who, 5] }])
    assert.ok(!takes(Letter, data));
  assert.equal(s.fromQuery(Letter, 'to=u1').to, 'u1');
});

test('a scalar that nothing would judge is still refused', () => {
  class Letter {
    @v.IsOptional() @Type(() => Who) to?: Who | null;
    @v.ValidateIf(() => false) @Type(() => Who) from?: Who;
  }
  assert.deepEqual(
    readFaults(() => s.fromJSON(Letter, { to: 'u1', from: 'u1' })),
    ['type at to', 'type at from'],
  );
});
