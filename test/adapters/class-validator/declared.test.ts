// What tagwire's own declarations say of a value, which class-validator's rules must not contradict.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Expose } from 'class-transformer';
import * as v from 'class-validator';
import { Field, JsonString, Nullable, OmitEmpty, OmitZero, Serializer, t } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';
import { decodeError } from '../../support/issues.js';

const withOptions = (options?) => new Serializer({ plugins: [classValidator(options), classTransformer()] });
const s = withOptions();
const broken = (action) =>
  decodeError(action).issues.map(
    ({ path, code, constraint }) => `${constraint ?? code} at ${path.join('.')}`,
  );

test('naming a group leaves the rules that have none in force, unless always is false', () => {
  class User {
    @v.IsEmail() email!: string;
    @Expose({ groups: ['admin'] }) @v.MinLength(5, { groups: ['other'] }) note?: string;
    @v.MinLength(3, { always: false }) name = '';
  }
  const data = { email: 'no', note: 'n' };
  const groups = ['admin'];
  assert.deepEqual(
    broken(() => s.fromJSON(User, data, { groups })),
    ['isEmail at email'],
  );
  assert.deepEqual(
    broken(() => withOptions({ groups, always: undefined }).fromJSON(User, data)),
    ['isEmail at email'],
  );
  assert.deepEqual(s.schema(User, { direction: 'input', groups }).required, ['email']);
  assert.equal(withOptions({ always: false }).fromJSON(User, data, { groups }).email, 'no');
});

class Contact {
  @Nullable(String, { empty: true }) @v.IsEmail() email = '';
  @Nullable(String, { empty: true }) @v.MinLength(3) name = '';
  @OmitEmpty() @Field(String) @v.IsUrl() site = '';
  @OmitEmpty() @Field(String) @v.IsUUID() id?: string;
  @OmitEmpty() @Field([String]) @v.ArrayMinSize(2) tags: string[] = [];
  @OmitZero() @Field(Number) @v.Min(1) age = 0;
}

test('an empty value that is written as null, or left out, is read back', () => {
  const contact = new Contact();
  assert.deepEqual(s.toJSON(contact), { email: null, name: null });
  assert.deepEqual(s.parse(Contact, s.stringify(contact)), contact);
  assert.deepEqual(s.fromQuery(Contact, s.toQuery(contact)), contact);
  assert.equal(s.patch(contact, { age: 2 }).age, 2);
});

test('an empty value that is sent is judged, and so is a rule that asks for a value', () => {
  assert.deepEqual(
    broken(() => s.fromJSON(Contact, { email: '', name: 'a', site: '', tags: [], age: 0 })),
    ['isEmail at email', 'minLength at name', 'isUrl at site', 'arrayMinSize at tags', 'min at age'],
  );
  class Demanding {
    @Nullable(String, { empty: true }) @v.IsNotEmpty() name = '';
  }
  assert.deepEqual(
    broken(() => s.fromJSON(Demanding, { name: null })),
    ['isNotEmpty at name'],
  );
});

class Part {
  @Field(Number) @v.Min(1) size!: number;
}

for (const nested of ['always', 'declared'] as const) {
  test(`null items and records pass @ValidateNested, and their instances are checked, with nested: '${nested}'`, () => {
    for (const condition of [v.Allow(), v.ValidateIf(() => true)]) {
      class Kit {
        @Field([t.nullable(Part)]) @v.ValidateNested({ each: true }) @condition list!: (Part | null)[];
        @Field(t.record(t.nullable(Part))) @v.ValidateNested({ each: true }) @condition byName!: Record<
          string,
          Part | null
        >;
        @Field(t.map(String, [t.nullable(Part)])) @v.ValidateNested() @condition deep!: Map<
          string,
          (Part | null)[]
        >;
        @Field(t.nullable(Part)) @v.ValidateNested() one!: Part | null;
      }
      const kit = (size) => ({
        list: [null, { size }],
        byName: { a: null, b: { size } },
        deep: { a: [null, { size }] },
        one: null,
      });
      const serializer = withOptions({ nested });
      assert.deepEqual(serializer.toJSON(serializer.fromJSON(Kit, kit(1))), kit(1));
      assert.deepEqual(
        broken(() => serializer.fromJSON(Kit, kit(0))),
        ['min at list.1.size', 'min at byName.b.size', 'min at deep.a.1.size'],
      );
    }
  });
}

test("each reaches a record's values, and passes over the nulls that the type allows", () => {
  const each = v.IsEmail({}, { each: true });
  class Book {
    @Field(t.record(String)) @each byName!: Record<string, string>;
    @JsonString(t.record(String)) @each text!: Record<string, string>;
    @Field([t.nullable(String)]) @each list!: (string | null)[];
    @Field(t.map(String, t.nullable(String))) @each map!: Map<string, string | null>;
    @Field(t.nullable(String)) @v.IsEmail() one!: string | null;
  }
  const book = (a) => ({
    byName: { a },
    text: JSON.stringify({ a }),
    list: [null, a],
    map: { a, b: null },
    one: null,
  });
  assert.deepEqual(s.toJSON(s.fromJSON(Book, book('a@b.co'))), book('a@b.co'));
  assert.deepEqual(
    broken(() => s.fromJSON(Book, book('no'))),
    ['isEmail at byName', 'isEmail at text', 'isEmail at list', 'isEmail at map'],
  );
  class Full {
    @Field([t.nullable(String)]) @v.IsDefined({ each: true }) list!: (string | null)[];
  }
  assert.deepEqual(
    broken(() => s.fromJSON(Full, { list: [null] })),
    ['isDefined at list'],
  );
});
