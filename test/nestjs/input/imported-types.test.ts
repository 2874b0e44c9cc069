// For an imported type, SWC and Vitest record the value of that name. test/package runs those compilers.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Controller, Get, Query } from '@nestjs/common';
import { Type } from 'class-transformer';
import { Allow, IsEnum } from 'class-validator';
import { Enum, Field, recordedClass, Serializer } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';
import { PartialType } from 'tagwire/nestjs';
import { readFaults } from '../../support/issues.js';
import { onBothPlatforms } from '../../support/nest.js';
import { holder } from '../../support/values.js';

enum Colour {
  Red = 'red',
  Blue = 'blue',
}
enum Level {
  Low = -1,
  High = 1.5,
  Top = High,
}
enum Mixed {
  None = 0,
  All = 'all',
}
const makePoint = () => assert.fail('a function that shares its name with a type is no `() => type`');
const serializer = new Serializer({ plugins: [classValidator(), classTransformer()] });

const holderOf = (recorded, decorator) => holder(Reflect.metadata('design:type', recorded) as any, decorator);

test('each recorded value stands for the class that tsc records', () => {
  for (const [recorded, expected] of [
    [Colour, String],
    [Level, Number],
    [Mixed, Object],
    [{ S: 1, M: 2 }, Object],
    [{ parse() {} }, Object],
    [{}, Object],
    [['a', 'b'], Object],
    [new Map(), Object],
    ['text', Object],
    [makePoint, Object],
    [Date, Date],
    [BigInt, BigInt],
    [undefined, undefined],
  ])
    assert.equal(recordedClass(recorded), expected);
});

test('such a field is read and written, in its class and in a mapped one', () => {
  for (const [recorded, decorator, wire, value] of [
    [Colour, Enum(Colour), 'red', 'red'],
    [Level, Enum(Level), 'Low', -1],
    [Mixed, Enum(Mixed), 'None', 0],
    [Colour, Field(), 'blue', 'blue'],
    [Level, IsEnum(Level), 1.5, 1.5],
    [Colour, Type(), 'red', 'red'],
    [{ parse() {} }, Allow(), { x: 1 }, { x: 1 }],
    [makePoint, Allow(), { x: 1 }, { x: 1 }],
  ]) {
    const type = holderOf(recorded, decorator);
    for (const each of [type, PartialType(type)]) {
      const read = serializer.fromJSON(each, { x: wire });
      assert.deepEqual([read.x, serializer.toJSON(read)], [value, { x: wire }]);
    }
  }
});

test('its type is still checked, and converted in a query', () => {
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(holderOf(Colour, Field()), { x: 1 })),
    ['type at x'],
  );
  assert.equal(serializer.fromQuery(holderOf(Level, IsEnum(Level)), 'x=-1').x, -1);
});

@Controller()
class Api {
  @Get() find(@Query('level') level: Level, @Query('point') point: unknown) {
    return { level, point };
  }
}
Reflect.defineMetadata('design:paramtypes', [Level, makePoint], Api.prototype, 'find');

onBothPlatforms(
  'a parameter of an imported type',
  { controllers: [Api], options: { untyped: [Api] } },
  (client) => {
    test('a numeric enum is a number', async () => {
      assert.deepEqual((await client.get('/?level=-1&point=a')).json, { level: -1, point: 'a' });
      assert.deepEqual((await client.get('/?level=low')).faults, ['type at level']);
    });
  },
);
