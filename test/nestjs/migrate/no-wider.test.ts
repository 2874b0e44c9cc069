// Each application runs under stock Nest too, which must give the same answers.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Body,
  ClassSerializerInterceptor,
  ConflictException,
  Controller,
  Get,
  type INestApplication,
  Post,
  Res,
  SerializeOptions,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Exclude, Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import { IsOptional, IsString, ValidateNested } from 'class-validator';
import { map } from 'rxjs';
import { Field, Serializable, t } from 'tagwire';
import { TagwireInterceptor, TagwireModule } from 'tagwire/nestjs';
import { onBothPlatforms, startUpMistake } from '../../support/nest.js';

@Serializable()
class Change {
  @IsString({ groups: ['rename'] }) name!: string;
  @IsOptional({ groups: ['promote'] }) @IsString({ groups: ['promote'] }) role?: string;
  @IsOptional() @IsString() note?: string;
}

class Contact {
  @Expose({ name: 'publicEmail' }) email!: string;
}
class Profile {
  @Field() @Expose() id!: number;
  @Expose() @Type(() => Contact) contact!: Contact;
}

@Controller()
class Accounts {
  @Post('rename')
  @UsePipes(new ValidationPipe({ whitelist: true, groups: ['rename'] }))
  rename(@Body() change: Change) {
    return { ...change };
  }

  @Get('profile')
  @SerializeOptions({ type: Profile, excludeExtraneousValues: true })
  profile() {
    return { id: 1, contact: { email: 'private@example.com', publicEmail: 'public@example.com' } };
  }
}

for (const strictGroups of [false, true]) {
  const prepare = (app: INestApplication) =>
    app
      .useGlobalPipes(new ValidationPipe({ transform: true, strictGroups }))
      .useGlobalInterceptors(new ClassSerializerInterceptor(new Reflector()));
  const stages = {
    'stock Nest': { imports: [], prepare },
    gradual: { imports: [TagwireModule.forRoot({ gradual: true })], prepare },
    'the module alone': {
      imports: [TagwireModule.forRoot({ whitelist: false, validator: { strictGroups } })],
    },
  };
  for (const [stage, recipe] of Object.entries(stages)) {
    onBothPlatforms(
      `${stage}, with strictGroups ${strictGroups}`,
      { controllers: [Accounts], ...recipe },
      (client) => {
        test("a handler's own whitelist goes by its own groups", async () => {
          const { json } = await client.post('/rename', { name: 'Kit', role: 'admin', note: 'a', extra: 1 });
          assert.deepEqual(json, { name: 'Kit' });
        });

        test('a row is read by the names of @Expose, though its class has begun to trade', async () => {
          assert.deepEqual((await client.get('/profile')).json, {
            id: 1,
            contact: { publicEmail: 'public@example.com' },
          });
        });
      },
    );
  }
}

type Step = 'stock Nest' | 'the line' | '@Serializable()' | 'no gradual';

/** A class that asks for more than stock Nest does on some routes. */
function overlookedAt(step: Step) {
  const moved = step === '@Serializable()' ? Serializable() : () => {};
  const Serializing = step === 'no gradual' ? TagwireInterceptor : ClassSerializerInterceptor;

  @moved
  class Tag {
    @Expose() name = 'new';
  }
  @moved
  class Member {
    @Expose() name = 'Kit';
    @Expose() notes = [{ mood: 'low' }];
    scores = new Map([['chess', 1]]);
    @Type(() => Tag) tags = new Set([new Tag()]);
    @IsOptional() best: Tag = new Map([['a', 1]]) as never;
    @Transform(({ value }) => value ?? 'none') photo?: string;
    @Expose() get initial() {
      return this.name[0];
    }
  }
  @moved
  class Login {
    @IsString() name!: string;
    @IsString() @Exclude({ toPlainOnly: true }) role!: string;
    @IsOptional() @Expose() @Transform(({ value }) => value === 'yes') isPublic!: boolean;
  }

  @moved
  class Guest extends Member {
    toJSON() {
      return { name: this.name };
    }
  }

  @moved
  class Host extends Member {
    @Exclude() hash = 'secret';
    toJSON() {
      return instanceToPlain(this);
    }
  }

  const mapping = (change) => UseInterceptors({ intercept: (_, next) => next.handle().pipe(map(change)) });

  @Controller()
  class Members {
    @Get('spread') @mapping((member) => ({ ...member })) spread() {
      return new Member();
    }
    @Get('printed') @mapping((member) => JSON.parse(JSON.stringify(member))) printed() {
      return new Member();
    }
    @Get('wrapped') @mapping((found) => ({ found })) wrapped() {
      return new Member();
    }
    @Get('host') host() {
      return new Host();
    }
    @Get('guests') @mapping((guests) => ({ guests })) guests() {
      return [new Guest()];
    }
    @Get('refused') refused() {
      throw new ConflictException({ found: new Guest() });
    }
    @Get('guest') guest() {
      return new Guest();
    }
    @Get('bare') bare() {
      return new Member();
    }
    @Get('row') @SerializeOptions({ type: Tag }) row() {
      return {};
    }
    @Get('served') @UseInterceptors(Serializing) served() {
      return new Member();
    }
    @Get('thrown') @UseInterceptors(Serializing) thrown() {
      throw new ConflictException({ found: new Member() });
    }
    @Get('own') own(@Res() response) {
      response.send(new Member());
    }
    @Get('exposed') @UseInterceptors(Serializing) @SerializeOptions({ strategy: 'excludeAll' }) exposed() {
      return new Member();
    }
    @Post('copy') copy(@Body(new ValidationPipe({ whitelist: true })) login: Login) {
      return { ...login };
    }
    @Post('data') data(@Body(new ValidationPipe()) login: Login) {
      return { ...login };
    }
  }
  const options = step === 'no gradual' ? { exposeEverywhere: false, whitelist: false } : { gradual: true };
  return { controllers: [Members], imports: step === 'stock Nest' ? [] : [TagwireModule.forRoot(options)] };
}

for (const step of ['stock Nest', 'the line', '@Serializable()', 'no gradual'] as const) {
  onBothPlatforms(`what stock Nest overlooks, at ${step}`, overlookedAt(step), (client) => {
    const jsonOf = async (path) => (await client.get(path)).json;
    const member = { name: 'Kit', notes: [{ mood: 'low' }], scores: {}, tags: {}, best: {} };

    test('no getter, entry, filled property or initial value is sent where class-transformer never ran', async () => {
      for (const path of ['/bare', '/own']) assert.deepEqual(await jsonOf(path), member);
      assert.deepEqual(await jsonOf('/thrown'), { found: member });
      assert.deepEqual(await jsonOf('/row'), {});
    });

    test("nor through the application's own interceptor", async () => {
      for (const path of ['/spread', '/printed']) assert.deepEqual(await jsonOf(path), member, path);
      assert.deepEqual(await jsonOf('/wrapped'), { found: member });
    });

    test('nor past a toJSON of the class', async () => {
      assert.deepEqual(await jsonOf('/guest'), { name: 'Kit' });
      assert.deepEqual(await jsonOf('/guests'), { guests: [{ name: 'Kit' }] });
      assert.deepEqual(await jsonOf('/refused'), { found: { name: 'Kit' } });
      assert.deepEqual(await jsonOf('/host'), await jsonOf('/served'));
    });

    test('they are sent where it did', async () => {
      const added = {
        scores: { chess: 1 },
        tags: [{ name: 'new' }],
        best: { a: 1 },
        photo: 'none',
        initial: 'K',
      };
      assert.deepEqual(await jsonOf('/served'), { ...member, ...added });
    });

    test("under 'excludeAll' a plain object exposes nothing", async () => {
      assert.deepEqual(await jsonOf('/exposed'), { name: 'Kit', notes: [{}], initial: 'K' });
    });

    test('behind a pipe with no transform, rules run and the handler gets no more', async () => {
      const login = { name: 'Kit', role: 'admin' };
      assert.deepEqual((await client.post('/copy', login)).json, { name: 'Kit', isPublic: false });
      assert.equal((await client.post('/copy', { ...login, role: 1 })).status, 400);
      assert.deepEqual((await client.post('/data', login)).json, login);
    });
  });
}

class Declared {
  @Field(t.map(String, Number)) scores = new Map([['chess', 1]]);
  @Field() tags: Set<string> = new Set(['new']);
  @Field() get count(): number {
    return 1;
  }
}

@Controller()
class Declaring {
  @Get() get() {
    return new Declared();
  }
}

onBothPlatforms(
  "tagwire's decorators",
  { controllers: [Declaring], options: { gradual: true } },
  (client) => {
    test('they need no interceptor', async () => {
      assert.deepEqual((await client.get('/')).json, { scores: { chess: 1 }, tags: ['new'], count: 1 });
    });
  },
);

test('a nested class with no @Type, which the whitelist emptied, stops start-up', async () => {
  class Address {
    @IsString() city!: string;
  }
  class Order {
    @ValidateNested() address!: Address;
  }
  @Controller()
  class Orders {
    @Post() add(@Body() _order: Order) {}
  }
  const remedy =
    /Order\.address: it has @ValidateNested and no @Type.*add @Field\(Address\).*\(in Orders\.add\)/;
  assert.match(await startUpMistake({ controllers: [Orders] }), remedy);
  Serializable()(Order);
  const prepare = (app: INestApplication) => app.useGlobalPipes(new ValidationPipe({ whitelist: true }));
  assert.match(await startUpMistake({ controllers: [Orders], options: { gradual: true }, prepare }), remedy);
});
