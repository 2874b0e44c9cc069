// Mixins that copy a class's members, and so do not make it an ancestor.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { copyFields, Field, JsonName, Omit, ReadOnly, Serializable, serializer } from 'tagwire';
import { Mixin, mix, settings } from 'ts-mixer';
import { read, refusesToRead, refusesToWrite, written } from '../../support/calls';

const SECRET = 'hunter2';

let isStandard = false;
const noteConvention = (_, key): void => {
  isStandard = typeof key === 'object';
};
class _Convention {
  @noteConvention field = 0;
}

@Serializable()
class Login {
  @JsonName('user_name') name = 'Ada';
  @Omit() hash = SECRET;
}
@Serializable()
class Rights {
  @ReadOnly() role = 'user';
  @Omit() isAdmin = false;
}

async function assertMixed(type, more = {}) {
  const member = await read(type, { user_name: 'Bo', hash: 'forged', role: 'root', isAdmin: true });
  assert.deepEqual({ ...member }, { name: 'Bo', hash: SECRET, role: 'user', isAdmin: false, ...more });
  for (const options of [{}, { fields: 'all' }])
    assert.deepEqual(await written(member, options), { user_name: 'Bo', role: 'user', ...more });
  assert.equal(serializer.patch(member, { isAdmin: true }).isAdmin, false);
  assert.throws(() => JSON.stringify(member), /would reveal the hidden(?=.*hash)(?=.*isAdmin)/);
  assert.match(inspect(member), /hash: \[hidden\]/);
}

test("ts-mixer's Mixin brings each class's decorators", async () => {
  class Member extends Mixin(Login, Rights) {
    @Field(Number) level = 1;
  }
  class Plain extends Mixin(Login, Rights) {}
  class Level {
    @Field(Number) level = 1;
  }
  await assertMixed(Member, { level: 1 });
  await assertMixed(Plain);
  await assertMixed(Mixin(Login, Rights));
  await assertMixed(Mixin(Plain, Level), { level: 1 });
});

test('so do its decorator, and its proxies', async (context) => {
  await assertMixed(mix(Login, Rights)(class Member {}));
  settings.prototypeStrategy = settings.staticsStrategy = 'proxy';
  context.after(() => Object.assign(settings, { prototypeStrategy: 'copy', staticsStrategy: 'copy' }));
  await assertMixed(class Member extends Mixin(Login, Rights) {});
});

test("so does the handbook's applyMixins, and a copy of the result", async () => {
  class Member {
    constructor() {
      Object.assign(this, new Login(), new Rights());
    }
  }
  for (const { prototype } of [Login, Rights]) {
    for (const name of Object.getOwnPropertyNames(prototype))
      if (name !== 'constructor')
        Object.defineProperty(
          Member.prototype,
          name,
          Object.getOwnPropertyDescriptor(prototype, name) as object,
        );
  }
  class Copy {
    constructor() {
      Object.assign(this, new Member());
    }
  }
  copyFields(Copy, Member);
  await assertMixed(Copy);
  assert.deepEqual(await written(new Member()), { user_name: 'Ada', role: 'user' });
  assert.throws(() => JSON.stringify(new Member()), /would reveal/);
});

test('a mixin with no class decorator is hidden, or with standard decorators refused', async () => {
  class Keys {
    @Omit() key = SECRET;
  }
  class Named {
    @Field(String) name = 'Ada';
  }
  class Owner extends Mixin(Keys, Named) {}
  for (const options of [{}, { fields: 'all' }]) {
    if (isStandard) {
      const expected = /Owner mixes in Keys.*give Keys @Serializable\(\)/;
      await refusesToWrite(new Owner(), expected, options);
      await refusesToRead(Owner, { key: 'forged' }, expected, options);
    } else {
      assert.deepEqual(await written(new Owner(), options), { name: 'Ada' });
      assert.equal((await read(Owner, { key: 'forged' }, options)).key, SECRET);
      assert.throws(() => JSON.stringify(new Owner()), /would reveal the hidden/);
    }
  }
});

test('the type that the compiler recorded in a mixin still holds', {
  skip: !Reflect.hasMetadata('design:type', Login.prototype, 'name') && 'this build records no types',
}, async () => {
  class Dated {
    @Field() at!: Date;
  }
  assert.deepEqual((await read(Mixin(Dated, Rights), { at: '1970-01-01' })).at, new Date(0));
});
