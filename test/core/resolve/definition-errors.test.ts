import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  AsString,
  Convert,
  DateFormat,
  decorate,
  Embedded,
  Enum,
  Field,
  JsonName,
  JsonString,
  Lowercase,
  Nullable,
  Omit,
  OmitEmpty,
  OmitZero,
  Optional,
  Rest,
  Serializer,
  serializer,
  Trim,
  t,
  Uppercase,
} from 'tagwire';
import { mistake } from '../../support/issues';
import { holder, rewritten } from '../../support/values';

class Inner {
  @Field(Number) n = 0;
}
const reading = (type) => mistake(() => serializer.fromJSON(type, {}));

test('a wrong field gets its class, its property and a remedy', () => {
  for (const [decorators, text] of [
    [[JsonName('x')], /its type is unknown.*@Field\(String\).*t\.json/],
    [[Field(Array)], /Array is not a type.*\[Item\]/],
    [[Field(Object)], /Object is not a type.*t\.json/],
    [[Field((() => undefined) as any)], /undefined is not a type.*import cycle/],
    [[Field(String), DateFormat('unix')], /@DateFormat needs a Date.*its type is string/],
    [[Field(Number), Trim()], /@Trim needs a string.*its type is number/],
    [[Field(String), AsString()], /@AsString needs a number or a boolean/],
    [[Field(Date), Enum(['a'])], /@Enum needs a String or a Number/],
    [[Nullable(Number, { empty: true })], /`empty: true` needs a string, an array or a map/],
    [[Embedded()], /@Embedded.*a class.*\(\) => TheClass/],
    [[Embedded([Inner])], /@Embedded.*a class.*\(\) => TheClass/],
    [[Embedded(Inner), JsonName('a')], /@Embedded and @JsonName contradict each other; drop one/],
    [[Rest(), Field(String)], /@Rest needs a record.*t\.record/],
    [[Enum(undefined as any)], /an enum needs members.*import cycle/],
    [[Enum({ A: 1 }, { fallback: 2 as any })], /the fallback 2 is no member/],
    [[Enum({ A: 1 }, { names: { B: 'b' } as any })], /"B", which is no member/],
    [[Enum({ Ab: 1, AB: 2 }, { names: 'lower' })], /two enum members travel as "ab"; rename one/],
    [[Enum({ Ab: 1, AB: 2 }, { ignoreCase: true })], /two enum members/],
    [[Field(t.bytes('b64' as any))], /t\.bytes takes 'base64'/],
    [[Field(t.map(Inner, String))], /keys are strings, numbers, bigints or enums, not Inner/],
    [[Field(t.delimited(Inner))], /t\.delimited takes a type of scalars/],
    [[Field(t.union('type', {}))], /t\.union needs at least one class/],
    [[Field(Map)], /Map is not a type.*t\.map/],
    [[Field(t.union('type', { a: Inner }, { fallbak: Inner } as any))], /"fallbak"; did you mean "fallback"/],
    [[Field(t.enum(['a'], { ignorecase: true } as any))], /"ignorecase"; did you mean "ignoreCase"/],
    [[Enum(['a'], { as: 'nmae' as any })], /"nmae"/],
    [[Field(t.custom(String, {} as any))], /t\.custom/],
    [[Embedded(Inner), JsonString()], /an embedded object.*decorate its fields/],
    [[Embedded(Inner), Convert({ decode: (inner) => inner })], /an embedded object.*decorate its fields/],
    [[Lowercase(), Uppercase()], /@Lowercase|@Uppercase/],
    [[Field(String), JsonName('a'), JsonName('b')], /@JsonName/],
    [[Field(String), Nullable(Number)], /@Field|@Nullable/],
  ] as any) {
    const message = reading(holder(...decorators));
    assert.match(message, /^Holder\.x: /);
    assert.match(message, text);
  }
});

test("all of a class's mistakes come at once, on every use", () => {
  const Wrong = decorate(class Wrong {}, {
    a: [Field(String), JsonName('k')],
    b: [Field(String), JsonName('k')],
    c: Field(),
    d: [Field(Number), Trim()],
  });
  const message = reading(Wrong);
  assert.deepEqual(
    message.split('\n').map((line) => line.split(/:| tie/)[0]),
    ['Wrong.a and Wrong.b', 'Wrong.c', 'Wrong.d'],
  );
  assert.equal(reading(Wrong), message);
  assert.match(
    mistake(() => serializer.toJSON(new Wrong())),
    /tie for the key "k"; rename or omit one/,
  );
});

test('a mistake in a nested class shows before any data reaches it', () => {
  assert.match(
    reading(decorate(class {}, { list: [Optional(), Field([holder(Field())])] })),
    /Holder\.x: its type is unknown/,
  );
});

test('keys clash through a naming, an alias or a second @Rest too', () => {
  const pair = (a, b) =>
    decorate(class Pair {}, { userId: [Field(t.record(String)), a], userID: [Field(t.record(String)), b] });
  assert.match(
    mistake(() => new Serializer({ naming: 'snake' }).for(pair(Field(), Field()))),
    /Pair\.userId and Pair\.userID tie for the key "user_id"/,
  );
  assert.match(
    reading(pair(JsonName('a', { aliases: ['userID'] }), Field())),
    /Pair\.userId: the alias "userID" is a key of Pair\.userID/,
  );
  assert.match(reading(pair(Rest(), Rest())), /each have @Rest; keep one/);
});

test('a class with no field can be written and not read', () => {
  class Empty {}
  assert.deepEqual(serializer.toJSON(new Empty()), {});
  assert.match(reading(Empty), /^Empty has no field to read.*@Field/);
});

test('a value that is left out must not come back as the initial one', () => {
  class Wrong {
    @OmitZero() retries = 3;
    @OmitEmpty() @Field([String]) tags = ['a'];
    @OmitEmpty() count = 0;
  }
  class Right {
    @OmitZero() retries = 0;
    @OmitEmpty() @Field([String]) tags = [];
  }
  assert.match(reading(Wrong), /Wrong\.retries: .*@OmitZero.*initial value.*\nWrong\.tags: .*@OmitEmpty/);
  assert.deepEqual(serializer.toJSON(new Wrong()), { retries: 3, tags: ['a'], count: 0 });
  assert.deepEqual(rewritten(Right, {}), {});
});

test('wrong arguments to a decorator fail where the class is declared', () => {
  const untyped: any = { Omit, Field, JsonName, Convert };
  for (const [declare, text] of [
    [
      () => untyped.Omit({ profle: 'admin' }),
      /Holder\.x: @Omit has no option "profle"; did you mean "profile"\?/,
    ],
    [() => untyped.Omit('admin'), /Holder\.x: @Omit takes an object of options/],
    [() => untyped.Omit({ profile: [] }), /a name or a list of names/],
    [() => untyped.Field(undefined), /import cycle, write \(\) => TheClass/],
    [() => untyped.JsonName(), /@JsonName takes strings/],
    [() => untyped.Convert({}), /needs an encode or a decode function/],
  ] as const)
    assert.match(
      mistake(() => holder(declare())),
      text,
    );
});

test('a decorator in the wrong place is an error', () => {
  const hide: any = Omit();
  for (const [declare, text] of [
    [
      () => {
        class Item {
          id = 1;
          @hide static secret = '';
        }
        return Item;
      },
      /secret: @Omit belongs on an instance field/,
    ],
    [
      () => {
        class Item {
          @hide secret() {}
        }
        return Item;
      },
      /secret: @Omit belongs on an instance field/,
    ],
  ] as const)
    assert.match(mistake(declare), text);
});

test("a serializer's wrong options fail at once", () => {
  for (const [options, text] of [
    [{ nameing: 'snake' }, /unknown option "nameing"; did you mean "naming"\?/],
    [{ naming: 'snek' }, /naming is one of "snake".*not "snek"/],
    [{ profiles: { a: { unknownKeys: 'refuse' } } }, /unknownKeys is one of/],
    [{ profiles: { a: { compile: false } } }, /unknown option "compile"/],
    [{ profiles: { a: { extends: 'b' }, b: { extends: 'a' } } }, /"a" extends itself/],
    [{ strictProfiles: true, profiles: { a: { extends: 'b' } } }, /unknown profile "b"/],
    [{ types: [Inner, String] }, /types/],
    [{ zone: 'Mars/Olympus' }, /Mars\/Olympus/],
    [{ dateFormat: 'YYYY-MM-DD' }, /yyyy-MM-dd/],
    [{ limits: { maxDepth: 0 } }, /limits\.maxDepth/],
    [null, /expected an object of options, got null/],
    [{ plugins: [function rules() {}] }, /plugins holds a function, not a plugin; call it, as in rules\(\)/],
    [{ plugins: [{ name: 'a' }, undefined] }, /plugins holds undefined, not a plugin$/],
    [{ plugins: { name: 'a' } }, /plugins is an array, not an object/],
    [{ profiles: { a: { types: new Map() } } }, /types is an array, not a Map/],
    [{ compile: 'false' }, /compile is one of true, false, not "false"/],
  ] as any)
    assert.match(
      mistake(() => new Serializer(options)),
      text,
    );
});

test('a call option of the wrong sort is refused, not taken for something else', () => {
  for (const [options, text] of [
    [null, /expected an object of options, got null/],
    [{ groups: 'admin' }, /groups is an array, not "admin"/],
    [{ flags: 'f' }, /flags is an array, not "f"/],
    [{ partial: 'false' }, /partial is one of true, false, not "false"/],
  ] as any) {
    for (const call of [
      () => serializer.stringify(new Inner(), options),
      () => serializer.fromJSON(Inner, {}, options),
      () => serializer.explain(Inner, options),
    ])
      assert.match(mistake(call), text);
  }
});

test("a call's wrong type or options are refused", () => {
  for (const type of [undefined, '{}', new Inner()]) assert.match(reading(type), /is not a type/);
  assert.match(
    mistake(() => serializer.toJSON(new Inner(), 'public' as any)),
    /expected an object of options, got "public"/,
  );
  assert.match(
    mistake(() => serializer.fromJSON(Inner, {}, { unknownKeys: 'rejct' as any })),
    /not "rejct"/,
  );
  const typo: any = { profle: 'public' };
  for (const call of [
    () => serializer.toJSON(new Inner(), typo),
    () => serializer.parse(Inner, '{}', typo),
    () => serializer.schema(Inner, typo),
    () => serializer.for(Inner, typo),
    () => serializer.for(Inner).stringify(new Inner(), typo),
  ])
    assert.match(mistake(call), /"profle"; did you mean "profile"/);
});

test('a decorator without its parentheses is an error', () => {
  const bare: any = Omit;
  const declare = () => {
    class Item {
      @bare secret = '';
    }
    return new Item();
  };
  assert.match(mistake(declare), /parentheses/);
});
