import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  Body,
  Controller,
  createParamDecorator,
  Get,
  type Type as NestType,
  Post,
  Redirect,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Expose, Transform } from 'class-transformer';
import { IsString, Min, registerDecorator } from 'class-validator';
import { Check, Convert, Field, JsonName, Optional, t } from 'tagwire';
import { HeadersAs, Serialize, TagwirePipe } from 'tagwire/nestjs';
import { z } from 'zod';
import { onBothPlatforms, startUpMistake } from '../../support/nest.js';

let transforms = 0;
const failing = (text) => () => {
  throw new Error(text);
};
const IsKnown = () => (target, propertyName) =>
  registerDecorator({
    target: target.constructor,
    propertyName,
    validator: { validate: async (value) => value === undefined || failing('connect ECONNREFUSED rules')() },
  });

class Order {
  @Field(t.int) @Min(10, { groups: ['bulk'] }) qty!: number;
  @Expose({ name: 'ship_to' })
  @Transform(({ value }) => {
    transforms++;
    return value;
  })
  @IsString()
  shipTo!: string;
}
class Fragile {
  @Optional() @Transform(failing('connect ECONNREFUSED db:5432')) looked?: string;
  @Optional() @IsKnown() checked?: string;
  @Optional() @Convert({ decode: failing('connect ECONNREFUSED colours') }) colour?: string;
  @Optional() @Check(failing('connect ECONNREFUSED users')) user?: string;
  @Optional() @Check(async () => failing('connect ECONNREFUSED teams')()) team?: string;
  @Optional() @Check(z.string().refine(failing('connect ECONNREFUSED sites'))) site?: string;
}
class Stock {
  @Field(t.record([t.int])) shelves!: Record<string, number[]>;
}
class Meta {
  @JsonName('X-Request-Id') requestId!: string;
  @JsonName('x-retries') retries: number = 0;
  @JsonName('Accept-Language') @Field([String]) languages: string[] = [];
}
class Blank {}
class Documented {
  @ApiProperty() title!: string;
}

const Custom = createParamDecorator((key: string, context) => context.switchToHttp().getRequest().body[key]);

function crudOf<T extends object>(type: NestType<T>) {
  class Base {
    @Post() add(@Body(new TagwirePipe(type)) item: T) {
      return item.constructor.name;
    }
  }
  return Base;
}
@Controller('mixin')
class Mixin extends crudOf(Order) {}

@Controller()
class Parameters {
  @Post('order') order(@Body() order: Order) {
    return `${order.constructor.name} ${order.qty} ${order.shipTo}`;
  }
  @Post('bulk') @UsePipes(new ValidationPipe({ groups: ['bulk'] })) bulk(@Body() order: Order) {
    return order.qty;
  }
  @Post('fragile') fragile(@Body() _body: Fragile) {}
  @Post('stock') stock(@Body() _body: Stock) {}
  @Get('meta') meta(@HeadersAs(Meta) meta: Meta) {
    return [meta.constructor.name, { ...meta }];
  }
  @Post('custom') custom(
    @Custom('meta', new TagwirePipe(Meta)) meta: Meta,
    @Custom('n', TagwirePipe) n: number,
  ) {
    return [meta.constructor.name, meta.retries, n];
  }
}

onBothPlatforms(
  'a ValidationPipe that was left in place',
  {
    controllers: [Parameters],
    options: { validator: { strictGroups: true } },
    prepare: (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true, strictGroups: true })),
  },
  (client) => {
    test('it converts nothing again', async () => {
      transforms = 0;
      assert.equal((await client.post('/order', { qty: 2, ship_to: 'Oslo' })).text, 'Order 2 Oslo');
      assert.equal(transforms, 1);
    });

    test('rules that only it would run still run', async () => {
      assert.equal((await client.post('/bulk', { qty: 2, ship_to: 'Oslo' })).status, 400);
      assert.equal((await client.post('/bulk', { qty: 20, ship_to: 'Oslo' })).text, '20');
    });
  },
);

onBothPlatforms(
  'parameters',
  { controllers: [Parameters, Mixin], options: { unknownKeys: 'reject' } },
  (client) => {
    test('headers are read in any letter case, and others are never unknown', async () => {
      const headers = { 'x-request-ID': 'a', 'X-Retries': '2', 'accept-language': 'nb, en' };
      assert.deepEqual((await client.get('/meta', headers)).json, [
        'Meta',
        { requestId: 'a', retries: 2, languages: ['nb', 'en'] },
      ]);
      const { faults } = await client.get('/meta', { 'x-retries': 'x' });
      assert.deepEqual(
        faults.map((each) => each.split(' at ')[1]),
        ['X-Request-Id', 'x-retries'],
      );
    });

    test('a TagwirePipe reads a custom parameter, from strings or from data', async () => {
      for (const two of ['2', 2]) {
        const meta = { 'X-Request-Id': 'a', 'x-retries': two };
        assert.deepEqual((await client.post('/custom', { meta, n: two })).json, ['Meta', 2, 2]);
      }
      assert.deepEqual((await client.post('/custom', { meta: {} })).faults, ['required at X-Request-Id']);
    });

    test('what a @Transform, a @Convert or a rule throws goes to the log', async () => {
      for (const [body, expected] of [
        [{ looked: 'a' }, 400],
        [{ colour: 'a' }, 400],
        [{ checked: 'a' }, 500],
        [{ user: 'a' }, 500],
        [{ team: 'a' }, 500],
        [{ site: 'a' }, 500],
      ]) {
        const { status, text } = await client.post('/fragile', body);
        assert.equal(status, expected);
        assert.doesNotMatch(text, /ECONNREFUSED/);
        assert.match(client.logged.pop()!, /ECONNREFUSED/);
      }
    });

    test('a refusal is small, whatever keys were sent', async () => {
      for (const length of [150, 95_000]) {
        const { text, json } = await client.post('/stock', {
          shelves: { ['k'.repeat(length)]: Array(101).fill('x') },
        });
        assert.ok(text.length < 50_000, `${text.length}`);
        assert.deepEqual([json.issues[0].path[0], json.issues[0].path[2]], ['shelves', 0]);
      }
    });

    test('a base controller that is made in a function reads its class', async () => {
      assert.equal((await client.post('/mixin', { qty: 20, ship_to: 'Oslo' })).text, 'Order');
    });
  },
);

@Controller()
class Generated {
  @Post('blank') blank(@Body() body: Blank) {
    return [body.constructor.name, body];
  }
}

onBothPlatforms('classes with no field to read', { controllers: [Generated] }, (client) => {
  test('an empty class starts, and refuses the keys that it would lose', async () => {
    assert.deepEqual((await client.post('/blank', {})).json, ['Blank', {}]);
    assert.deepEqual((await client.post('/blank', { a: 1 })).faults, ['unknown_key at a']);
  });

  test('one whose properties have no decorator stops start-up', async () => {
    @Controller()
    class Lossy {
      @Post() add(@Body() _body: Documented) {}
    }
    assert.match(
      await startUpMistake({ controllers: [Lossy] }),
      /Documented has no field to read; give title.*Lossy\.add/,
    );
  });
});

onBothPlatforms(
  "class-transformer's options",
  {
    controllers: [Parameters],
    options: { validator: { forbidNonWhitelisted: true }, transformOptions: { groups: ['staff'] } },
  },
  (client) => {
    test('its groups choose no rules, and forbidNonWhitelisted needs no second option', async () => {
      assert.deepEqual((await client.post('/order', { qty: 2, ship_to: 'a' })).faults, ['validation at qty']);
      assert.deepEqual((await client.post('/order', { qty: 20, ship_to: 'a', b: 1 })).faults, [
        'unknown_key at b',
      ]);
    });
  },
);

describe('what cannot act stops start-up', () => {
  test('a TagwirePipe with no type, and @Serialize on a result that is not sent', async () => {
    @Controller()
    class Idle {
      @Post() take(@Body(new TagwirePipe({ partial: true })) _body: Partial<Order>) {}
      @Get() @Serialize({ type: Order }) @Redirect('/') go() {}
    }
    const message = await startUpMistake({ controllers: [Idle] });
    assert.match(message, /TagwirePipe has no type.*\(in Idle\.take\)/);
    assert.match(message, /@Serialize cannot act.*\(in Idle\.go\)/);
  });

  test('options that do not go together', async () => {
    assert.match(await startUpMistake({ options: { onDifference() {} } }), /needs `gradual: true`/);
    assert.match(
      await startUpMistake({ options: { contexts: ['grpc' as never] } }),
      /`contexts` is a list of.*rpc/,
    );
    assert.match(await startUpMistake({ options: { gradual: true, global: false } }), /drop one/);
  });
});
