import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  decorate,
  Embedded,
  Field,
  JsonName,
  Nullable,
  Omit,
  Optional,
  ReadOnly,
  Serializable,
  Serializer,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { decodeError, faultsOf, mistake } from '../support/issues';
import { holder, make } from '../support/values';

class User {
  @ReadOnly() @Field(Number) id = 0;
  @JsonName('full_name') @JsonName('name', { profile: 'partner' }) @Field(String) fullName!: string;
  @Field(t.int) age = 18;
  @WriteOnly() @Optional() @Field(String) password?: string;
  @Omit() @Field(String) hash = 'x';
}
const ada = make(User, { fullName: 'Ada', age: 36 });

const validate = (schema, data): any => schema['~standard'].validate(data);

test('it has nothing but what the standards ask for', () => {
  const schema = serializer.standard(User, 'json');
  assert.deepEqual(Reflect.ownKeys(schema), ['~standard']);
  assert.deepEqual([schema['~standard'].version, schema['~standard'].vendor], [1, 'tagwire']);
});

test('a wrong use, option or declaration is refused at once', () => {
  assert.match(
    mistake(() => serializer.standard(User, 'form' as never)),
    /one of "json", "query", "editor", "output", "llm", not "form"/,
  );
  assert.match(
    mistake(() => serializer.standard(User, 'json', { profle: 'a' } as never)),
    /unknown option "profle"/,
  );
  assert.match(
    mistake(() => serializer.standard(holder(Field(RegExp)), 'output')),
    /cannot hold a RegExp/,
  );
});

test("'json' reads data, and lists every fault by its key", () => {
  const schema = serializer.standard(User, 'json');
  assert.deepEqual(validate(schema, { id: 9, full_name: 'Ada', age: 36, hash: 'y' }), { value: ada });
  assert.deepEqual(faultsOf(validate(schema, { age: '36' })), ['required at full_name', 'type at age']);
  assert.deepEqual(validate(schema, { full_name: 'Ada', age: 36 }), { value: ada });
});

test('its issues show their words, and those of the next call do not', () => {
  const schema = serializer.standard(t.int, 'json');
  const issue = { path: [], code: 'type', message: 'expected an integer, got "a"' };
  assert.deepEqual(validate(schema, 'a').issues, [{ ...issue, expected: 'integer', received: 'string' }]);
  assert.deepEqual(validate(schema, 1), { value: 1 });
  assert.deepEqual(decodeError(() => serializer.fromJSON(t.int, 'a', {})).issues, [issue]);
});

test('the options hold for every call', () => {
  const schema = serializer.standard(User, 'json', { profile: 'partner', partial: true });
  assert.deepEqual({ ...validate(schema, { name: 'Ada' }).value }, { fullName: 'Ada' });
});

test('a long key is shortened in the path of an issue', () => {
  const { issues } = validate(serializer.standard(t.record(Number), 'json'), { ['k'.repeat(9999)]: 'a' });
  assert.ok(issues[0].path[0].length < 300);
});

test('a decorator that is applied later is seen', () => {
  const Late = holder(Field(Number));
  const schema = serializer.standard(Late, 'json');
  assert.deepEqual(faultsOf(validate(schema, {})), ['required at x']);
  decorate(Late, { x: JsonName('y') });
  assert.deepEqual(faultsOf(validate(schema, {})), ['required at y']);
});

test('it answers with a promise only if a rule does, and asks that rule once', async () => {
  const asked: number[] = [];
  const taken = [{ property: 'age', constraint: 'unused', message: 'taken' }];
  function check({ age }: any) {
    asked.push(age);
    return age === 36 ? [] : Promise.resolve(age === 1 ? [] : taken);
  }
  const schema = new Serializer({ plugins: [{ name: 'unused', check: () => check }] }).standard(User, 'json');
  assert.deepEqual(validate(schema, { full_name: 'Ada', age: 36 }), { value: ada });
  assert.equal((await validate(schema, { full_name: 'Ada', age: 1 })).value.age, 1);
  assert.deepEqual(await validate(schema, { full_name: 'Ada', age: 2 }), {
    issues: [{ path: ['age'], code: 'validation', constraint: 'unused', message: 'taken' }],
  });
  assert.deepEqual(asked, [36, 1, 2]);
});

test("'query' reads a record of strings", () => {
  const schema = serializer.standard(User, 'query');
  assert.deepEqual(validate(schema, { id: '9', full_name: 'Ada', age: '36' }), { value: ada });
  assert.deepEqual(faultsOf(validate(schema, { full_name: ['a', 'b'], age: 'old' })), [
    'type at full_name',
    'type at age',
  ]);
});

test("'output' writes an instance or a row, with hidden fields gone", () => {
  const schema = serializer.standard(User, 'output');
  const row = { id: 7, fullName: 'Ada', age: 36, password: 'secret', hash: 'secret' };
  for (const value of [make(User, row), { ...row, more: 'secret' }])
    assert.deepEqual(validate(schema, value), { value: { id: 7, full_name: 'Ada', age: 36 } });
  assert.deepEqual(faultsOf(validate(schema, { ...row, age: 'old' })), ['type at age']);
  assert.deepEqual(validate(serializer.standard(User, 'output', { pick: ['id'] }), row), {
    value: { id: 7 },
  });
});

test("under 'llm', null is an absent key unless the field is nullable", () => {
  class Place {
    @Field(String) city!: string;
  }
  class Answer {
    @Field(String) title!: string;
    @Field(Number) count = 1;
    @Optional() @Field(String) note?: string;
    @Nullable(String) owner: string | null = 'nobody';
    @Field(t.nullable(Number)) score: number | null = 5;
    @Optional() @JsonName(['meta', 'lang']) @Field(String) lang?: string;
    @Embedded(Place) place = make(Place, { city: 'Oslo' });
  }
  const nulls = { count: null, note: null, owner: null, score: null, meta: null, city: null };
  const schema = serializer.standard([Answer], 'llm');
  assert.deepEqual(validate(schema, [{ title: 'a', ...nulls }]), {
    value: [make(Answer, { title: 'a', owner: null, score: null })],
  });
  assert.deepEqual(faultsOf(validate(schema, [{ title: null }])), ['required at 0.title']);
  assert.equal(serializer.safeFromJSON(Answer, { title: 'a', count: null }).ok, false);
});

test('its JSON Schemas are those of what is read and written, and a target that it does not know is refused', () => {
  const schemaOf = (use) => serializer.standard(User, use, { profile: 'partner' })['~standard'].jsonSchema;
  for (const target of ['draft-2020-12', 'draft-07', 'openapi-3.0'] as const) {
    const expected = (direction) => serializer.schema(User, { profile: 'partner', direction, target });
    for (const use of ['json', 'query']) assert.deepEqual(schemaOf(use).input({ target }), expected('input'));
    for (const use of ['json', 'output'])
      assert.deepEqual(schemaOf(use).output({ target }), expected('output'));
  }
  assert.deepEqual(Object.keys(schemaOf('editor').input({ target: 'draft-07' }).properties), [
    'id',
    'fullName',
    'age',
    'password',
  ]);
  for (const use of ['json', 'llm'])
    assert.match(
      mistake(() => schemaOf(use).input({ target: 'draft-04' })),
      /draft-04/,
    );
});

test("a class's description stands in its schema, and not in a subclass's", () => {
  @Serializable({ description: 'A thing' })
  class Thing {
    @Field(String) name!: string;
  }
  class Other extends Thing {}
  assert.equal(serializer.schema(Thing).description, 'A thing');
  assert.equal(serializer.schema(Other).description, undefined);
});

test('a result of `for` is no schema, and its parse names `standard`', async () => {
  const users = serializer.for(User);
  assert.equal('~standard' in users, false);
  assert.throws(() => users.parse({ full_name: 'Ada' } as never), /standard/);
  await assert.rejects(users.parseAsync({ full_name: 'Ada' } as never), /standard/);
});
