import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  createParamDecorator,
  Get,
  HttpException,
  Injectable,
  ParseArrayPipe,
  Post,
  Query,
  Scope,
  SerializeOptions,
  UnprocessableEntityException,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, Reflector } from '@nestjs/core';
import { Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type } from 'class-transformer';
import { IsInt, IsString, Min, ValidateNested } from 'class-validator';
import { map } from 'rxjs';
import { Field, JsonName, Omit, Serializable, t } from 'tagwire';
import { Serialize, TagwirePipe } from 'tagwire/nestjs';
import { nestVersion, onBothPlatforms } from '../../support/nest.js';

let transforms = 0;
const counted = () =>
  Transform(({ value }) => {
    transforms++;
    return value;
  });

class Old {
  @IsString() name!: string;
  @IsInt() @Type(() => Number) age!: number;
  @Exclude({ toPlainOnly: true }) @IsString() pin!: string;
}
class Order {
  @Field(t.int) @Min(1) qty!: number;
  @Expose({ name: 'ship_to' }) @counted() @IsString() shipTo!: string;
  @Omit() paid = false;
}
class Basket {
  @ValidateNested({ each: true }) @Type(() => Order) orders!: Order[];
}
@Serializable()
class Grouped {
  @IsString() name!: string;
  @Min(18, { groups: ['adult'] }) age!: number;
}
class User {
  @JsonName('user_id') @Field(t.uint64) id = 18446744073709551615n;
  @JsonName('full_name') name = 'Kit';
  @Expose({ groups: ['staff'] }) salary = 5;
  @Omit() hash = 'secret';
}
const USER = '{"user_id":18446744073709551615,"full_name":"Kit"}';
const STAFF = '{"user_id":18446744073709551615,"full_name":"Kit","salary":5}';

class Article {
  #editor = new User();
  author: unknown = new User();
  @Exclude() draft = 'secret';
  @Expose() get byline() {
    return (this.author as User).name;
  }
  @Expose() get editor() {
    return this.#editor;
  }
  @Transform(() => new User()) reviewer: unknown = 7;
}
const ARTICLE = {
  author: JSON.parse(USER),
  reviewer: JSON.parse(USER),
  byline: 'Kit',
  editor: JSON.parse(USER),
};
class Entity {
  owner: unknown = new User();
  toJSON() {
    return instanceToPlain(this);
  }
}
class Cloning {
  owner: unknown = new User();
  pin?: string = '1';
  toJSON() {
    return Object.assign(new Cloning(), this, { pin: undefined });
  }
}
class Card {
  @Expose() name!: string;
  @Expose() hash!: string;
}
class Avatar {
  @Field(String) url = Promise.resolve('a.png');
}

const seen = (value) => `${value?.constructor.name} ${JSON.stringify({ ...value })}`;
const after = (change) => ({ intercept: (_context, next) => next.handle().pipe(map(change)) });
const Current = createParamDecorator(() => ({ anything: 1 }));

class Unprocessable extends ValidationPipe {
  #status = 422;
  override async transform(value, metadata) {
    try {
      return await super.transform(value, { ...metadata });
    } catch (error) {
      throw new HttpException({ problems: (error as any).getResponse().message }, this.#status);
    }
  }
}
class ByRole extends ClassSerializerInterceptor {
  override intercept(context, next) {
    const groups = [context.switchToHttp().getRequest().query.role];
    return next.handle().pipe(map((result: object) => this.serialize(result, { groups })));
  }
}

const pipeOptions = {
  transform: true,
  whitelist: true,
  forbidNonWhitelisted: true,
  strictGroups: true,
  exceptionFactory: (errors) => new UnprocessableEntityException(errors.map(({ property }) => property)),
};

@Controller()
class Mixed {
  @Post('old') old(@Body() body: Old) {
    return body;
  }
  @Get('number') number(@Query('n') n: number) {
    return `${typeof n} ${n}`;
  }
  @Post('order') order(@Body() order: Order, @Current() current: User) {
    return `${seen(order)} ${seen(current)}`;
  }
  @Post('basket') basket(@Body() basket: Basket) {
    return seen(basket.orders[0]);
  }
  @Post('orders') orders(@Body(new TagwirePipe([Order])) orders: Order[]) {
    return seen(orders[0]);
  }
  @Post('again')
  @UsePipes(new ValidationPipe({ transform: true, strictGroups: true }))
  again(@Body(new ValidationPipe(pipeOptions)) order: Order) {
    return seen(order);
  }
  @Post('adult') adult(@Body(new ValidationPipe({ groups: ['adult'] })) body: Grouped) {
    return seen(body);
  }
  @Get('user') user() {
    return { users: [new User()], at: new Date(0) };
  }
  @Get('staff') @SerializeOptions({ groups: ['staff'] }) staff() {
    return new User();
  }
  @Get('exposed') @SerializeOptions({ strategy: 'excludeAll' }) exposed() {
    return new User();
  }
  @Get('article') article() {
    return new Article();
  }
  @Get('wrapped') @UseInterceptors(after((data) => ({ data, by: new User() }))) wrapped() {
    return new Article();
  }
  @Get('card') @SerializeOptions({ type: Card, excludeExtraneousValues: true }) card() {
    return new User();
  }
  @Get('row') @SerializeOptions({ type: User }) row() {
    return [{ id: 1n, name: 'Kit', hash: 'secret' }];
  }
  @Get('asked') @Serialize({ type: User }) asked() {
    return { id: 1n, name: 'Kit', hash: 'secret' };
  }
  @Get('lines') async *lines() {
    yield Object.assign(new Old(), { pin: '1', user: new User() });
  }
  @Get('avatar') avatar() {
    return Object.assign(new Card(), { avatar: new Avatar() });
  }
}

const options = { gradual: true };
const order = { qty: 2, ship_to: 'Oslo' };
const ORDER = 'Order {"qty":2,"shipTo":"Oslo","paid":false}';

@Injectable({ scope: Scope.REQUEST })
class ScopedPipe extends ValidationPipe {
  constructor() {
    super(pipeOptions);
  }
}

const placements = {
  globally: {
    prepare(app) {
      app.useGlobalPipes(new ValidationPipe(pipeOptions));
      app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
    },
  },
  'as providers in the scope of a request': {
    providers: [
      { provide: APP_PIPE, useClass: ScopedPipe, scope: Scope.REQUEST },
      { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor, scope: Scope.REQUEST },
    ],
  },
};

for (const [place, recipe] of Object.entries(placements)) {
  onBothPlatforms(
    `gradual, with Nest's own ${place}`,
    { controllers: [Mixed], options, ...recipe },
    (client) => {
      test('what has not moved is left to them', async () => {
        assert.equal(
          (await client.post('/old', { name: 'a', age: '7', pin: '1' })).text,
          '{"name":"a","age":7}',
        );
        assert.deepEqual((await client.post('/old', { name: 1, age: 1, pin: '1' })).json.message, ['name']);
        assert.equal((await client.get('/number?n=two')).text, 'number NaN');
        assert.equal((await client.post('/old', '{')).json.issues, undefined);
      });

      test('a moved class is read once, and a custom parameter not at all', async () => {
        transforms = 0;
        assert.equal((await client.post('/order', order)).text, `${ORDER} Object {"anything":1}`);
        assert.equal((await client.post('/again', order)).text, ORDER);
        assert.equal((await client.post('/basket', { orders: [order] })).text, ORDER);
        assert.equal((await client.post('/orders', [order])).text, ORDER);
        assert.equal(transforms, 4);
      });

      test("its refusal has the pipe's format, under the pipe's options", async () => {
        const { status, json } = await client.post('/order', { ...order, qty: 0 });
        assert.deepEqual([status, json.message], [422, ['qty']]);
        assert.deepEqual((await client.post('/order', { ...order, extra: 1 })).json.message, ['extra']);
        assert.equal((await client.post('/orders', [{ ...order, qty: 'x' }])).status, 422);
      });

      test('a second pipe with other groups still has its rules run', async () => {
        assert.equal((await client.post('/adult', { name: 1 })).status, 422);
        assert.deepEqual((await client.post('/adult', { name: 'a' })).json.message, [
          'age must not be less than 18',
        ]);
      });

      test("a moved instance is written by tagwire, under the interceptor's options", async () => {
        assert.equal((await client.get('/user')).text, `{"users":[${USER}],"at":"1970-01-01T00:00:00.000Z"}`);
        assert.equal((await client.get('/staff')).text, STAFF);
        assert.equal((await client.get('/exposed')).text, USER);
        assert.equal((await client.get('/avatar')).text, '{"avatar":{"url":"a.png"}}');
      });

      test('so is one that a getter, a transform or an interceptor brings into a class that has not moved', async () => {
        assert.deepEqual((await client.get('/article')).json, ARTICLE);
        assert.deepEqual((await client.get('/wrapped')).json, { data: ARTICLE, by: JSON.parse(USER) });
      });

      test('a stream is written by both', {
        skip: nestVersion < 12 && 'only Nest 12 streams objects',
      }, async () => {
        assert.equal((await client.get('/lines')).text, `{"user":${USER}}\n`);
      });

      test('a type is honoured, and brings out nothing that is hidden', async () => {
        assert.deepEqual((await client.get('/card')).json, { name: 'Kit' });
        assert.deepEqual((await client.get('/row')).json, [{ user_id: 1, full_name: 'Kit' }]);
        assert.deepEqual((await client.get('/asked')).json, { user_id: 1, full_name: 'Kit' });
      });
    },
  );
}

const kept = { list: [1] };
const copyDeeply = (value) =>
  typeof value === 'object'
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyDeeply(item)]))
    : value;

@Controller()
class Local {
  @Post('none') none(@Body() order: Order, @Query() old: Old) {
    return `${seen(order)} ${seen({ ...old })}`;
  }
  @Post('subclass') @UsePipes(new Unprocessable()) subclass(@Body() order: Order) {
    return seen(order);
  }
  @Post('trimmed')
  @UsePipes({ transform: (body) => ({ ...body, ship_to: body.ship_to.trim() }) }, new ValidationPipe())
  trimmed(@Body() order: Order) {
    return seen(order);
  }
  @Post('parsed') parsed(
    @Body(new ParseArrayPipe({ items: Order, stopAtFirstError: false })) orders: Order[],
  ) {
    return seen(orders[0]);
  }
  @Post('members')
  @UsePipes(ValidationPipe)
  members(@Body('order') _order: Order, @Query('old') _old: Grouped, @Query('n', TagwirePipe) _n: number) {}
  @Post('hand-written')
  @UsePipes({ transform: (value, { metatype }) => plainToInstance(metatype as any, value) })
  handWritten(@Body() order: Order) {
    return seen(order);
  }
  @Post('expected') expected(@Body(new ValidationPipe({ expectedType: Order })) order: unknown) {
    return seen(order);
  }
  @Get('role') @UseInterceptors(ByRole) role() {
    return Object.assign(new Card(), { user: new User() });
  }
  @Get('bare') bare() {
    return Object.assign(new Old(), { pin: '1', user: new User() });
  }
  @Get('entity') entity() {
    return [new Entity(), new Cloning()];
  }
  @Get('copied') @UseInterceptors(after(copyDeeply)) copied() {
    return Object.assign(new Old(), { user: new User() });
  }
  @Get('same') @UseInterceptors(after((value) => `${value === kept}`)) same() {
    return kept;
  }
}

onBothPlatforms(
  'gradual, with pipes and interceptors here and there',
  { controllers: [Local], options },
  (client) => {
    test('with no pipe, only a moved class is read', async () => {
      assert.equal((await client.post('/none?age=x', order)).text, `${ORDER} Object {"age":"x"}`);
      assert.deepEqual((await client.post('/none', { ...order, qty: 'x' })).faults, ['type at qty']);
    });

    test("tagwire takes the pipe's place, among the others and inside its subclass", async () => {
      assert.equal((await client.post('/trimmed', { ...order, ship_to: ' Oslo ' })).text, ORDER);
      assert.equal((await client.post('/subclass', order)).text, ORDER);
      assert.equal((await client.post('/expected', order)).text, ORDER);
      assert.equal((await client.post('/hand-written', order)).text, ORDER);
      const { status, json } = await client.post('/subclass', { ...order, qty: 0 });
      assert.deepEqual([status, json], [422, { problems: ['qty must not be less than 1'] }]);
    });

    test("a member's refusal starts at its class, or names it if it has none", async () => {
      const messageOf = async (query, body) =>
        (await client.post(`/members?${query}`, { order: body })).json.message;
      const old = 'old[name]=a&old[age]=18';
      assert.deepEqual(await messageOf(old, { ...order, qty: 0 }), ['qty must not be less than 1']);
      assert.deepEqual(await messageOf('old[name]=a&old[age]=1', order), ['age must not be less than 18']);
      assert.match((await messageOf(`${old}&n=x`, order))[0], /^n: expected a number/);
    });

    test('a ParseArrayPipe keeps its messages, and its items are read by tagwire', async () => {
      assert.equal((await client.post('/parsed', [order])).text, ORDER);
      assert.deepEqual((await client.post('/parsed', [order, { ...order, qty: 0 }])).json.message, [
        '[1] qty must not be less than 1',
      ]);
    });

    test("the groups that an interceptor's subclass picks reach a moved class", async () => {
      assert.equal((await client.get('/role?role=staff')).text, `{"user":${STAFF}}`);
      assert.equal((await client.get('/role?role=guest')).text, `{"user":${USER}}`);
    });

    test('with no interceptor, only a moved class hides anything', async () => {
      assert.equal((await client.get('/bare')).text, `{"pin":"1","user":${USER}}`);
      assert.equal((await client.get('/entity')).text, `[{"owner":${USER}},{"owner":${USER}}]`);
      assert.equal((await client.get('/copied')).text, `{"user":${USER}}`);
    });

    test('other interceptors see the very object that the handler gave', async () => {
      assert.equal((await client.get('/same')).text, 'true');
    });
  },
);

onBothPlatforms(
  "gradual, with the module's own factory",
  {
    controllers: [Mixed],
    options: {
      gradual: true,
      exceptionFactory: ({ issues }) => new HttpException({ code: issues[0]?.code }, 418),
    },
    ...placements.globally,
  },
  (client) => {
    test('it answers for moved classes only', async () => {
      assert.deepEqual((await client.post('/order', { ...order, qty: 0 })).json, { code: 'validation' });
      assert.equal((await client.post('/old', {})).status, 422);
    });
  },
);
