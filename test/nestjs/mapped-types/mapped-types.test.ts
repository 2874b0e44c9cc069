import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describe, test } from 'node:test';
import { Body, Controller, Post } from '@nestjs/common';
import * as mappedTypes from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { Exclude, Expose, Transform } from 'class-transformer';
import { IsEmail, IsNotEmpty, IsOptional, MinLength, validateSync } from 'class-validator';
import { buildSync } from 'esbuild';
import {
  Field,
  JsonName,
  Nullable,
  Omit,
  Optional,
  ReadOnly,
  Required,
  Serializable,
  Serializer,
  serializer,
} from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';
import * as ours from 'tagwire/nestjs';
import { readFaults } from '../../support/issues.js';
import { onBothPlatforms } from '../../support/nest.js';

const full = new Serializer({ plugins: [classValidator(), classTransformer()] });

class Entity {
  @ReadOnly() id: number = 1;
}
class Member extends Entity {
  @JsonName('full_name') @MinLength(2) name!: string;
  @Omit() credit = 5;
  @Field() qty = 1;
  @Nullable(String) memo!: string | null;
}
class Contact {
  @IsEmail() email!: string;
  @Exclude() token = 't';
  @Expose({ name: 'nick_name' })
  @Transform(({ value }) => value ?? 'none', { toClassOnly: true })
  nick!: string;
}

const makers: Record<string, any> = {
  'tagwire/nestjs': ours,
  '@nestjs/mapped-types': mappedTypes,
  '@nestjs/swagger': swagger,
};

for (const [origin, { PartialType, PickType, OmitType, IntersectionType }] of Object.entries(makers)) {
  describe(`the mapped types of ${origin}`, () => {
    class Changes extends PartialType(Member) {}
    const input = { id: 9, full_name: 'Kit', credit: 50 };

    test('PartialType keeps names, @Omit and @ReadOnly, with and without plugins', () => {
      for (const each of [new Serializer({ plugins: [] }), full]) {
        const changes: any = each.fromJSON(Changes, input);
        assert.equal(changes.name, 'Kit');
        assert.notEqual(changes.credit, 50);
        assert.notEqual(changes.id, 9);
        assert.equal('credit' in each.toJSON(Object.assign(changes, { credit: 7 }) as object), false);
        assert.equal((each.fromJSON(Changes, {}) as any).name, undefined);
      }
      assert.deepEqual(readFaults(() => full.fromJSON(Changes, { full_name: 'K', qty: 'x' })).sort(), [
        'type at qty',
        'validation at full_name',
      ]);
    });

    test('PickType and OmitType keep the rest as it was', () => {
      class Picked extends PickType(Member, ['name', 'credit']) {}
      class Omitted extends OmitType(Member, ['name']) {}
      assert.deepEqual({ ...full.fromJSON(Picked, input) }, { credit: 5, name: 'Kit' });
      assert.deepEqual(
        readFaults(() => full.fromJSON(Picked, {})),
        ['required at full_name'],
      );
      assert.deepEqual(full.toJSON(full.fromJSON(Omitted, input)), { id: 1, qty: 1, memo: null });
    });

    test("IntersectionType joins classes, with the peers' decorators, and mapped types nest", () => {
      class Both extends IntersectionType(PickType(Member, ['name', 'credit']), Contact) {}
      const both = full.fromJSON(Both, { ...input, email: 'kit@example.com', token: 'x', nick_name: 'K' });
      assert.deepEqual(full.toJSON(both), { full_name: 'Kit', email: 'kit@example.com', nick_name: 'K' });
      assert.deepEqual(
        readFaults(() => full.fromJSON(PartialType(Both), { email: 'x' })),
        ['validation at email'],
      );
    });

    test('the field behind an accessor stays as hidden as on the class itself', () => {
      class Account {
        _token = 't';
        _role = 'user';
        _key = 'k';
        @Field() name: string = 'Kit';
        @Field() age: number = 1;
        @Omit() get token(): string {
          return this._token;
        }
        @ReadOnly() get role(): string {
          return this._role;
        }
        @Exclude() get key(): string {
          return this._key;
        }
      }
      const omitted = OmitType(Account, ['age']);
      for (const type of [
        omitted,
        OmitType(Account, ['token', 'role', 'key']),
        IntersectionType(Account, Entity),
        PartialType(Account),
        PartialType(omitted),
      ]) {
        const read: any = full.fromJSON(class extends type {}, {
          name: 'Al',
          _role: 'admin',
          _token: 'x',
          _key: 'x',
        });
        assert.doesNotMatch(JSON.stringify({ ...read }), /admin|"x"/);
        assert.doesNotMatch(full.stringify(Object.assign(read, { _token: 't', _key: 'k' })), /token|key/);
      }
    });

    test('@Required cancels an inherited @IsOptional, and only PartialType lifts it', () => {
      class Draft {
        @IsOptional() @MinLength(2, { message: 'SHORT' }) title?: string;
        @Optional() @Required({ profile: 'strict' }) @Field() body?: string;
      }
      class Final extends Draft {
        @Required() declare title: string;
      }
      const strict = { profile: 'strict' };
      for (const type of [Final, PickType(Final, ['title', 'body'])]) {
        assert.deepEqual(readFaults(() => full.fromJSON(type, {}, strict)).sort(), [
          'required at body',
          'validation at title',
        ]);
        assert.deepEqual(
          readFaults(() => full.fromJSON(type, { title: null })),
          ['validation at title'],
        );
        assert.deepEqual(full.schema(type, { direction: 'input' }).required, ['title']);
      }
      class Changes extends PartialType(Final) {}
      assert.ok(full.safeFromJSON(Changes, {}, strict).ok);
      class Renaming extends Changes {
        @Required() declare title: string;
      }
      assert.equal(full.safeFromJSON(Renaming, {}).ok, false);
    });

    test("each class's naming stays with its own fields", () => {
      @Serializable({ naming: 'snake' })
      class Snake {
        @Field() firstName: string = 'a';
      }
      class Camel {
        @Field() lastName: string = 'b';
      }
      assert.deepEqual(serializer.toJSON(new (IntersectionType(Snake, Camel))()), {
        first_name: 'a',
        lastName: 'b',
      });
    });
  });
}

test('our PartialType invents nothing, and refuses a null that the class refuses', () => {
  class Changes extends ours.PartialType(ours.IntersectionType(Member, Contact)) {}
  const changes = full.fromJSON(Changes, { qty: 2 });
  const qty: number | undefined = changes.qty;
  assert.deepEqual([qty, { ...changes }], [2, { qty: 2 }]);
  assert.deepEqual({ ...full.fromJSON(Changes, { memo: null }) }, { memo: null });
  assert.deepEqual(readFaults(() => full.fromJSON(Changes, { full_name: null, email: null })).sort(), [
    'type at full_name',
    'validation at email',
  ]);
  assert.deepEqual(validateSync(changes), []);
  assert.deepEqual(
    { ...full.fromJSON(ours.PartialType(Contact, { skipNullProperties: true }), { email: null }) },
    { email: null },
  );
});

test("our PartialType keeps the rules' limits in the schema, and a null that the class takes", () => {
  class Note {
    @Nullable(String) @MinLength(2) @IsNotEmpty({ groups: ['strict'] }) memo!: string | null;
  }
  const Changes = ours.PartialType(Note);
  const plain = new Serializer({ plugins: [classValidator({ strictGroups: true })] });
  assert.deepEqual({ ...plain.fromJSON(Changes, { memo: null }) }, { memo: null });
  assert.deepEqual({ ...full.fromJSON(Changes, {}) }, {});
  assert.deepEqual(
    readFaults(() => plain.fromJSON(Changes, { memo: 'x' })),
    ['validation at memo'],
  );
  const { properties, required }: any = plain.schema(Changes, { direction: 'input' });
  assert.deepEqual([properties.memo.minLength, required], [2, undefined]);
});

test('our mapped types of a class with `construct` have its fields, and never run its constructor', () => {
  let made = 0;
  @Serializable({ construct: ['cents', 'currency'] })
  class Money {
    #cents: number;
    @Field(String) readonly currency: string;
    private constructor(cents: number, currency: string) {
      made++;
      this.#cents = cents;
      this.currency = currency;
    }
    @Field(Number) get cents(): number {
      return this.#cents;
    }
  }
  const changes = full.fromJSON(ours.PartialType(Money), { cents: 5 });
  const both = full.fromJSON(ours.IntersectionType(ours.PickType(Money, ['cents']), Entity), { cents: 5 });
  const cents: number = both.cents;
  assert.deepEqual(
    [{ ...changes }, cents, full.toJSON(both), made],
    [{ cents: 5 }, 5, { cents: 5, id: 1 }, 0],
  );
});

test("the field behind an accessor does not get onto class-validator's whitelist, and keeps a rule of its own", () => {
  class Account {
    _role = 'user';
    @MinLength(2) _nick!: string;
    get role() {
      return this._role;
    }
    get nick() {
      return this._nick;
    }
  }
  const changes = new (mappedTypes.PartialType(Account))();
  assert.deepEqual([validateSync(changes, { whitelist: true }), '_role' in changes], [[], false]);
});

test("class-validator's whitelist sees nothing of the bridge", () => {
  class Changes extends mappedTypes.PickType(Member, ['name', 'credit']) {}
  const changes = Object.assign(new Changes(), { name: 'Kit' });
  validateSync(changes, { whitelist: true });
  assert.deepEqual({ ...changes }, { name: 'Kit' });
});

@Serializable({ fields: 'all' })
class Loose {
  @Field() title: string = '';
  colour = 'red';
}
class LooseChanges extends ours.PartialType(Loose) {}
class NestChanges extends mappedTypes.PartialType(Member) {}

@Controller()
class Members {
  @Post('nest') nest(@Body() changes: NestChanges) {
    return changes;
  }
  @Post('loose') loose(@Body() changes: LooseChanges) {
    return Object.entries(changes);
  }
}

for (const whitelist of [true, false]) {
  onBothPlatforms(
    `mapped types, whitelist: ${whitelist}`,
    { controllers: [Members], options: { whitelist } },
    (client) => {
      test('a hidden field is neither read nor written', async () => {
        assert.deepEqual((await client.post('/nest', { full_name: 'Kit', credit: 50 })).json, {
          id: 1,
          full_name: 'Kit',
          qty: 1,
        });
      });

      test('an undecorated property follows the whitelist', async () => {
        assert.deepEqual(
          (await client.post('/loose', { colour: 'blue' })).json,
          whitelist ? [] : [['colour', 'blue']],
        );
        assert.deepEqual((await client.post('/loose', {})).json, []);
      });
    },
  );
}

describe('in a fresh process', () => {
  const printed = (script: string) =>
    execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' }).trim();
  const declare = `
    const { decorate, Field, Omit, serializer, Serializer } = require('tagwire');
    const User = decorate(class User { name = 'Kit'; credit = 5 }, { name: Field(String), credit: Omit() });`;
  const hiding = (...names: string[]) => `
    const Module = require('node:module');
    const resolve = Module._resolveFilename;
    Module._resolveFilename = (name, ...others) =>
      resolve(${JSON.stringify(names)}.includes(name.split('/')[0]) ? name + '/absent' : name, ...others);`;
  const serializerOfModule = `
    const { TagwireModule, PartialType } = require('tagwire/nestjs');
    const made = require('@nestjs/core').NestFactory.createApplicationContext(TagwireModule.forRoot(), { logger: false })
      .then((context) => context.get(Serializer));`;

  test("Nest's mapped types keep @Omit whether class-validator loads first or last", () => {
    const map = `console.log(serializer.stringify(new (require('@nestjs/mapped-types').PartialType(User))()));`;
    assert.equal(
      printed(`require('class-validator').getMetadataStorage();${declare}${map}`),
      '{"name":"Kit"}',
    );
    assert.equal(printed(declare + map), '{"name":"Kit"}');
  });

  test('the module and our mapped types work without either peer, or both', () => {
    const use = `made.then((s) => console.log(s.stringify(s.fromJSON(PartialType(User), { name: 'Al', credit: 1 }))));`;
    for (const absent of [
      ['class-validator'],
      ['class-transformer'],
      ['class-validator', 'class-transformer'],
    ]) {
      assert.equal(printed(hiding(...absent) + declare + serializerOfModule + use), '{"name":"Al"}');
    }
  });

  test("Nest's mapped types are known when they are minified", () => {
    const { outputFiles } = buildSync({
      stdin: { contents: "export * from '@nestjs/mapped-types'", resolveDir: process.cwd() },
      external: ['@nestjs/common', 'class-validator', 'class-transformer'],
      define: { 'import.meta.url': JSON.stringify(__filename) },
      ...{
        bundle: true,
        minify: true,
        write: false,
        platform: 'node',
        format: 'iife',
        globalName: 'minified',
      },
    });
    const prelude = declare + outputFiles[0].text;
    const partial = `class Login {}; decorate(Login, { name: Field(String) });
      console.log(serializer.safeFromJSON(minified.PartialType(Login), {}).ok);`;
    assert.equal(printed(prelude + partial), 'true');
    const use = `made.then((s) => console.log(Object.entries({ PartialType: [], PickType: [['credit']], OmitType: [[]], IntersectionType: [User] }).map(([name, others]) => {
      try { return s.stringify(new (minified[name](User, ...others))()) } catch (error) { return error.name }
    }).join()));`;
    assert.equal(
      printed(hiding('class-validator') + prelude + serializerOfModule + use),
      '{"name":"Kit"},{},{"name":"Kit"},{"name":"Kit"}',
    );
  });

  test("without class-validator, Nest's mapped types carry the decorators under the module", () => {
    const use = `
      const { PartialType: Partial, OmitType } = require('@nestjs/mapped-types');
      const Login = decorate(class Login { name; pin; id = 1 }, { name: [JsonName('user_name'), Field(String)], pin: Field(String), id: [ReadOnly(), Field(Number)] });
      class Changes extends Partial(OmitType(Login, ['pin'])) {}
      made.then((s) => console.log(JSON.stringify([
        s.toJSON(new (Partial(User))()),
        s.fromJSON(Changes, { user_name: 'Al', pin: '1', id: 2 }),
        s.fromJSON(Changes, {}),
      ])));`;
    assert.equal(
      printed(
        `${hiding('class-validator')}${declare}const { JsonName, ReadOnly } = require('tagwire');${serializerOfModule}${use}`,
      ),
      '[{"name":"Kit"},{"id":1,"name":"Al"},{"id":1}]',
    );
  });
});

test('a mapped type keeps what a subclass has lifted from its parent', () => {
  class Draft {
    @ReadOnly() state: string = 'new';
  }
  class Review extends Draft {
    @ReadOnly({ except: 'default' }) override state = 'new';
  }
  for (const type of [
    ours.PartialType(Review),
    ours.PickType(Review, ['state']),
    mappedTypes.PartialType(Review),
  ])
    assert.equal(full.fromJSON(type, { state: 'done' }).state, 'done');
});
