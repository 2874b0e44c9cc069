// The application's own interceptors. Stock Nest is the oracle for those that go by classes.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { inspect } from 'node:util';
import { ClassSerializerInterceptor, Controller, Get, Param, UseInterceptors } from '@nestjs/common';
import { Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type } from 'class-transformer';
import { map, of, tap } from 'rxjs';
import { Convert, DateFormat, Field, JsonName, Omit, ReadOnly, Serializable, t } from 'tagwire';
import { Serialize, TagwireModule } from 'tagwire/nestjs';
import { Client, create, onBothPlatforms } from '../../support/nest.js';

const SECRET = 'hunter2';
const after = (change) => ({
  intercept: (context, next) => next.handle().pipe(map((value) => change(value, context))),
});

type Step = 'stock' | 'added' | 'bare' | 'traded' | 'dropped' | 'traded and dropped';

/** The same application at each step of a move. */
function applicationAt(step: Step) {
  const isTraded = step.startsWith('traded');
  const moved = ['stock', 'added', 'dropped'].includes(step) ? () => {} : Serializable();
  const either = (old, ours): any => (isTraded ? ours : old);
  const nothing = () => {};

  @moved
  class Member {
    #joined = 2020;
    @either(Expose(), ReadOnly()) name: string = 'Kit';
    @either(nothing, ReadOnly()) phone?: string = '555';
    @either(Expose(), ReadOnly()) seen: Date = new Date(0);
    @either(Exclude(), Omit()) hash: string = SECRET;
    years() {
      return 2025 - this.#joined;
    }
    anonymise() {
      this.name = 'someone';
    }
  }
  @moved
  class Team {
    @either(
      Type(() => Member),
      Field([Member]),
    )
    members = [new Member()];
  }
  @moved
  class Summary {
    @either(Expose(), ReadOnly()) name!: string;
  }
  @moved
  class Roster {
    @either(Expose(), ReadOnly())
    @either(
      Type(() => Summary),
      Field([Summary]),
    )
    members!: Summary[];
  }
  class Envelope {
    constructor(readonly data: unknown) {}
  }

  const changes = {
    deleting(team) {
      for (const member of team.members) if (member instanceof Member) delete member.phone;
      return team;
    },
    unsetting(team) {
      if (team.constructor === Team) team.members[0].phone = undefined;
      return team;
    },
    calling: ({ members }) =>
      members.map((member) => ({ years: member.years(), year: member.seen.getUTCFullYear() })),
    mutating(team) {
      const before = team.members[0].name;
      team.members[0].anonymise();
      return { before, team };
    },
    plain: (team) => instanceToPlain(team),
    deletingFirst(team) {
      delete team.members[0].phone;
      return instanceToPlain(team);
    },
    projecting: ({ members }) => plainToInstance(Summary, members, { excludeExtraneousValues: true }),
    nesting: (team) => plainToInstance(Roster, team, { excludeExtraneousValues: true }),
    wrapping: (team) => new Envelope(team),
    ...(!isTraded && {
      exposed: ({ members }) => instanceToPlain(members, { excludeExtraneousValues: true }),
    }),
  };
  const own = after((team, context) => changes[context.switchToHttp().getRequest().params.change](team));
  const isGradual = !step.endsWith('dropped');

  @Controller()
  @UseInterceptors(...(isGradual ? [ClassSerializerInterceptor] : []), own)
  class Teams {
    @Get(':change') get() {
      return new Team();
    }
  }
  const imports = step === 'stock' ? [] : [TagwireModule.forRoot({ gradual: isGradual })];
  return { recipe: { imports, controllers: [Teams] }, changes: Object.keys(changes) };
}

async function answersAt(step: Step) {
  const { recipe, changes } = applicationAt(step);
  const client = new Client('express');
  const app = await create(recipe);
  try {
    await app.listen(0, '127.0.0.1');
    client.url = await app.getUrl();
    return Object.fromEntries(
      await Promise.all(changes.map(async (each) => [each, (await client.get(`/${each}`)).json])),
    );
  } finally {
    await app.close();
  }
}

describe('an interceptor that works under stock Nest', () => {
  for (const step of ['added', 'bare', 'traded', 'dropped', 'traded and dropped'] as const) {
    test(`gives the same answers: ${step}`, async () => {
      const { exposed, ...stock } = await answersAt('stock');
      assert.deepEqual(stock.deleting, { members: [{ name: 'Kit', seen: '1970-01-01T00:00:00.000Z' }] });
      assert.deepEqual(await answersAt(step), step.startsWith('traded') ? stock : { ...stock, exposed });
    });
  }
});

class User {
  @JsonName('full_name') name: string = 'Kit';
  @DateFormat('unix') seen: Date = new Date(5000);
  @Convert({ encode: (card: string) => card.slice(-1) }) card: string = SECRET;
  @Omit() hash: string = SECRET;
  @Omit({ except: 'admin' }) email: string = SECRET;
  toObject() {
    return { name: this.name, hash: this.hash };
  }
}
class Lazy {
  @JsonName('full_name') name: string = 'Kit';
  @Field(User) friend: any = Promise.resolve(new User());
}
class Ring {
  @Field() name: string = 'a';
  @Field(() => Ring) next?: Ring = this;
}
class Cat {
  @Field() name = 'Tom';
  purr() {}
}
class Home {
  @Field(t.union('kind', { cat: Cat })) pet = new Cat();
}
class Other {
  secret = SECRET;
}
class Wrong {
  @Field(User) user: any = new Other();
}
class Masked {
  @Transform(({ value }) => value.slice(-1)) card = SECRET;
}
const USER = { full_name: 'Kit', seen: 5, card: '2' };

let written = 0;
class Counted {
  @Field() get count(): number {
    return ++written;
  }
}

const results = {
  user: () => new User(),
  lazy: () => new Lazy(),
  ring: () => new Ring(),
  wrong: () => new Wrong(),
  home: () => new Home(),
  masked: () => new Masked(),
  counted: () => new Counted(),
};
const changes = {
  log: (user) => ({ text: JSON.stringify(user), shown: inspect(user) }),
  spread: (user) => ({ ...user, token: 't' }),
  entries: (user) => Object.fromEntries(Object.entries(user)),
  rest: ({ next, ...rest }) => rest,
  peek: (user) => ({ name: user.name, hash: user.hash, has: 'hash' in user, row: user.toObject() }),
  set: (user) => Object.assign(user, { name: 'Al', token: 't', hash: SECRET }),
  recard: (masked) => Object.assign(masked, { card: '1234' }),
  purr: (home) => home.pet.purr() ?? home,
  wrap: (data) => ({ data, meta: data.meta, before: written }),
  plain: (value) => instanceToPlain(value),
};
const kept = new Map();
const keeping = {
  intercept(_context, next) {
    return kept.has('user')
      ? of(kept.get('user'))
      : next.handle().pipe(tap((user) => kept.set('user', user)));
  },
};

@Controller()
class Users {
  @Get(':result/:change')
  @UseInterceptors(
    after((value, context) => changes[context.switchToHttp().getRequest().params.change](value)),
  )
  get(@Param('result') result: string) {
    return results[result]();
  }
  @Get('kept')
  @UseInterceptors(keeping)
  @Serialize({ profile: (context) => context.switchToHttp().getRequest().headers['x-role'] })
  kept() {
    return new User();
  }
  @Get('service') service() {
    return { text: JSON.stringify(instanceToPlain({ user: new User() })) };
  }
}

for (const gradual of [false, true]) {
  onBothPlatforms(
    `an interceptor that goes by data${gradual ? ', under gradual' : ''}`,
    { controllers: [Users], options: { gradual } },
    (client) => {
      const jsonOf = async (path, headers?) => (await client.get(path, headers)).json;

      test('it may log, spread and copy, and gets what is written', async () => {
        assert.deepEqual(await jsonOf('/user/log'), { text: JSON.stringify(USER), shown: inspect(USER) });
        assert.deepEqual(await jsonOf('/user/spread'), { ...USER, token: 't' });
        for (const change of ['entries', 'plain']) assert.deepEqual(await jsonOf(`/user/${change}`), USER);
        assert.deepEqual(await jsonOf('/masked/plain'), { card: '2' });
        assert.deepEqual(await jsonOf('/home/purr'), { pet: { kind: 'cat', name: 'Tom' } });
      });

      test('it sees no hidden field, and cannot show one by setting it', async () => {
        assert.deepEqual(await jsonOf('/user/peek'), { name: 'Kit', has: false, row: { name: 'Kit' } });
        assert.deepEqual(await jsonOf('/user/set'), { ...USER, full_name: 'Al', token: 't' });
      });

      test('what it sets is converted, as the value before it was', async () => {
        assert.deepEqual(await jsonOf('/user/recard'), { ...USER, card: '4' });
      });

      test('wrapping writes nothing, and the result is then written once', async () => {
        written = 0;
        assert.deepEqual(await jsonOf('/counted/wrap'), { data: { count: 1 }, before: 0 });
      });

      test('it may leave out what cannot be written', async () => {
        assert.deepEqual(await jsonOf('/ring/rest'), { name: 'a' });
        for (const path of ['/ring/spread', '/wrong/spread', '/wrong/plain'])
          assert.doesNotMatch((await client.get(path)).text, new RegExp(SECRET), path);
        assert.equal((await client.get('/ring/spread')).status, 500);
      });

      test('a promise in a field is awaited', async () => {
        const lazy = { full_name: 'Kit', friend: USER };
        assert.deepEqual(await jsonOf('/lazy/plain'), lazy);
        assert.deepEqual(await jsonOf('/lazy/spread'), { ...lazy, token: 't' });
      });

      test("a result that it has kept is written under this call's profile", async () => {
        kept.clear();
        assert.deepEqual(
          [await jsonOf('/kept', { 'x-role': 'admin' }), await jsonOf('/kept')],
          [{ ...USER, email: SECRET }, USER],
        );
      });

      test("a service's own instanceToPlain hides what tagwire hides", async () => {
        assert.deepEqual(JSON.parse((await jsonOf('/service')).text), { user: USER });
      });
    },
  );
}
