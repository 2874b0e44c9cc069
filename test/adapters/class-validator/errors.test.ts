// Refusals in class-validator's own form and words. Its validate() is the oracle.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BadRequestException, Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { plainToInstance, Type } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import { Check, Embedded, Enum, Field, JsonName, Omit, Optional, Serializer, t, WriteOnly } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { classValidator, toValidationErrors } from 'tagwire/class-validator';
import { decodeError, mistake, readFaults } from '../../support/issues.js';
import { onBothPlatforms } from '../../support/nest.js';

const withOptions = (options?) => new Serializer({ plugins: [classValidator(options), classTransformer()] });
const s = withOptions();
const errorsOf = (type, data, serializer = s) =>
  toValidationErrors(decodeError(() => serializer.fromJSON(type, data)));
const bare = { target: false, value: false };
const paths = (errors, above = ''): string[] =>
  errors.flatMap(({ property, constraints = {}, children }) => [
    ...Object.keys(constraints).map((name) => `${above}${property} ${name}`),
    ...paths(children, `${above}${property}.`),
  ]);

class Line {
  @v.IsInt({ context: { code: 1 } })
  @v.Min(1, { message: '$value is too few', context: { code: 2 } })
  qty!: number;
  @v.IsOptional() @v.IsString() @v.MaxLength(3) note?: string;
}
class Order {
  @v.IsString() @v.Length(2, 5) name!: string;
  @v.ValidateNested() @Type(() => Line) first!: Line;
  @v.IsArray() @v.ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  @v.ValidateIf(({ name }) => name === 'gift')
  @v.IsDefined()
  @v.ValidateNested()
  @Type(() => Line)
  gift!: Line;
  @v.IsOptional() @Type(() => Line) draft?: Line;
  @v.IsOptional() @v.ValidateNested({ groups: ['full'] }) @Type(() => Line) extra?: Line;
  @v.IsOptional() @v.IsBoolean({ message: 'RUSH_INVALID' }) rush?: boolean;
}

test("with nested: 'declared', random data gives the verdict and the tree of validate()", () => {
  const some = (model) => fc.record(model, { requiredKeys: [] });
  const typed = some({
    qty: fc.constantFrom(1, 1, 2, 0, 0.5, null),
    note: fc.constantFrom('a', 'a', 'abcd', null),
  });
  const line = fc.oneof(
    typed,
    some({ qty: fc.constantFrom('x', true, 0), note: fc.constantFrom(5, 'abcd') }),
  );
  // A wrong type is refused where no rule runs too, so those places get the right ones.
  const order = fc.record({
    name: fc.constantFrom('Kit', 'gift', 'gift', 'K', 7, undefined),
    first: fc.oneof(line, fc.constantFrom(5, null)),
    lines: fc.array(line, { maxLength: 3 }),
    gift: fc.option(typed, { nil: undefined }),
    draft: typed,
    extra: typed,
    rush: fc.constantFrom(true, undefined, 'yes'),
  });
  const options = some({
    strictGroups: fc.boolean(),
    skipMissingProperties: fc.boolean(),
    dismissDefaultMessages: fc.boolean(),
    stopAtFirstError: fc.boolean(),
    skipNullProperties: fc.boolean(),
    groups: fc.constant(['full']),
  });
  let refused = 0;
  const property = fc.property(order, options, (data, chosen: object) => {
    const given = { ...chosen, always: 'groups' in chosen };
    // There, the items' rules wait for those of the list, and so never run beside an item that cannot be read.
    if ('stopAtFirstError' in given)
      data.lines = data.lines.filter(({ qty, note }: any) => !['x', true].includes(qty) && note !== 5);
    const expected = v.validateSync(plainToInstance(Order, data), { ...given, validationError: bare });
    const result = withOptions({ ...given, nested: 'declared' }).safeFromJSON(Order, data);
    assert.deepEqual(result.ok ? [] : toValidationErrors(result.error, bare), expected);
    if (!result.ok) refused++;
  });
  fc.assert(property, { seed: 3, numRuns: Number(process.env.RUNS ?? 300) });
  assert.ok(refused > 100);
});

test("under nested: 'declared', a rule that is not asked for never runs, and a fault keeps its wire path", async () => {
  const asked: unknown[] = [];
  class Geo {
    @v.Min(0) height!: number;
  }
  class Address {
    @JsonName('zip_code', { aliases: ['zip'] })
    @v.ValidateBy({ name: 'known', async: true, validator: { validate: async (zip) => !asked.push(zip) } })
    zip!: string;
    @Embedded(Geo, { prefix: 'geo_' }) geo!: Geo;
    @Optional() @v.IsEmail() email?: string;
  }
  class Parcel {
    @Field() abroad!: boolean;
    @Field([Address]) past!: Address[];
    @JsonName('ship_to')
    @v.ValidateIf(({ abroad }) => abroad)
    @v.ValidateNested()
    @Field([Address])
    to!: Address[];
  }
  const declared = withOptions({ nested: 'declared' });
  const data = { past: [{ zip: 'past', geo_height: -1 }], ship_to: [{ zip: 'to', geo_height: -1 }] };
  assert.equal((await declared.fromJSONAsync(Parcel, { ...data, abroad: false })).to[0].zip, 'to');
  const error = await declared.fromJSONAsync(Parcel, { ...data, abroad: true }).catch((thrown) => thrown);
  assert.deepEqual(
    error.issues.map(({ path }) => path.join('.')),
    ['ship_to.0.zip', 'ship_to.0.geo_height'],
  );
  assert.deepEqual(paths(toValidationErrors(error)), ['to.0.zip known', 'to.0.geo.height min']);
  assert.deepEqual(asked, ['to']);
  assert.match(
    mistake(() => withOptions({ nested: true })),
    /'always' or 'declared'/,
  );
});

test('the errors are real, name properties, and hold the value and its instance', () => {
  class Cart {
    @JsonName('line_items') @Field([Line]) lines!: Line[];
    @JsonName('made_at') @Field() made!: Date;
  }
  const errors = errorsOf(
    Cart,
    { line_items: [{ qty: 0 }], made_at: 'soon', more: 1 },
    withOptions({ whitelist: true, forbidNonWhitelisted: true }),
  );
  assert.deepEqual(paths(errors).sort(), ['lines.0.qty min', 'made format', 'more whitelistValidation']);
  const at = (name) => errors.find(({ property }) => property === name) as v.ValidationError;
  assert.deepEqual(at('lines').children?.[0].children, v.validateSync(plainToInstance(Line, { qty: 0 })));
  assert.deepEqual(at('more').constraints, { whitelistValidation: 'property more should not exist' });
  assert.match(`${at('made').constraints?.format}`, /^made: expected/);
  assert.match(`${at('lines')}`, /An instance of Cart has failed.*lines\[0\]\.qty/s);
  assert.deepEqual(paths(errorsOf(Cart, 7)), ['input type']);
});

test('the errors can be sent as JSON, and the message of a @Check names its property', () => {
  class Form {
    @v.IsString({ message: ({ value }) => `${JSON.stringify(value)} is no name` }) name!: string;
    @v.IsArray() extra: unknown;
    @Check({ minimum: 3 }) size!: number;
  }
  const text = '{"name":9007199254740993,"extra":{"id":9007199254740993},"size":1}';
  const sent = JSON.parse(JSON.stringify(toValidationErrors(decodeError(() => s.parse(Form, text)))));
  assert.deepEqual(
    sent.map(({ constraints }) => constraints),
    [
      { minimum: 'size must be at least 3' },
      { isString: '9007199254740992 is no name' },
      { isArray: 'extra must be an array' },
    ],
  );
  assert.deepEqual(sent[2].value, { id: '9007199254740993' });
});

test("a rule's own message is given for a value of the wrong type, a wrong item and a missing key", () => {
  enum Size {
    Small = 's',
  }
  class Form {
    @v.IsInt({ message: 'AGE_INVALID' }) @v.Min(0, { message: 'AGE_LOW' }) age: number = 0;
    @v.IsDate({ message: 'BORN_INVALID' }) @Type(() => Date) born: Date = new Date(0);
    @Field([t.int]) @v.ArrayMaxSize(1) @v.IsInt({ each: true, message: 'ID_INVALID' }) ids: number[] = [];
    @Enum(Size) @v.IsEnum(Size, { message: 'SIZE_INVALID' }) size = Size.Small;
    @Field() @v.IsNotEmpty({ message: 'NAME_MISSING' }) name!: string;
  }
  const told = (read) =>
    decodeError(read).issues.map(({ path, code, message }) => `${path.join('.')} ${code} ${message}`);
  const fromJSON = (data) => told(() => s.fromJSON(Form, { name: 'a', ...data }));
  assert.deepEqual(fromJSON({ age: 'x' }), ['age validation AGE_INVALID', 'age validation AGE_LOW']);
  assert.deepEqual(fromJSON({ born: 'x' }), ['born validation BORN_INVALID']);
  assert.deepEqual(fromJSON({ ids: [1, 'x'] }), ['ids.1 validation ID_INVALID']);
  assert.deepEqual(fromJSON({ size: 'xl' }), ['size validation SIZE_INVALID']);
  assert.deepEqual(fromJSON({ name: undefined }), ['name validation NAME_MISSING']);
  assert.deepEqual(fromJSON({ name: 5 }), ['name type expected a string, got 5']);
  assert.deepEqual(
    told(() => s.fromQuery(Form, 'name=a&size=xl')),
    ['size validation SIZE_INVALID'],
  );
  assert.deepEqual(
    told(() => s.patch(new Form(), { name: 'a', size: 1 })),
    ['size validation SIZE_INVALID'],
  );
});

test("a rule of the application's is not handed an object in the place of a scalar", () => {
  const seen: unknown[] = [];
  class Login {
    @v.ValidateBy(
      { name: 'exists', validator: { validate: (value) => !seen.push(value) } },
      { message: 'UNKNOWN' },
    )
    name!: string;
  }
  assert.deepEqual(
    readFaults(() => s.fromJSON(Login, { name: { $ne: '' } })),
    ['type at name'],
  );
  assert.deepEqual(
    readFaults(() => s.fromJSON(Login, { name: 5 })),
    ['validation at name'],
  );
  assert.deepEqual(seen, [5]);
});

const never = (message) => v.ValidateBy({ name: 'never', validator: { validate: () => false } }, { message });
const quoted = (value) => JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? `${part}` : part));

const SECRETS: [type: any, data: unknown, trace: RegExp][] = [
  [String, '737', /737/],
  [String, 'ж', /ж|Ж/],
  [Number, 7, /7/],
  [Boolean, true, /true/],
  [BigInt, '737', /737/],
  [[String], ['q7', 'z7'], /7/],
  [t.json, { q7: 7 }, /7/],
  [t.set(Number), [7], /7/],
  [Date, '1977-07-07T00:00:00Z', /77/],
  [Number, 'wrong7', /7/],
];
const MESSAGES = [
  '$value is no PIN',
  ({ value }) => `${value} is no PIN`.toUpperCase(),
  ({ value }) => `${quoted(value instanceof Set ? [...value] : value)}`,
  ({ object }) => `${quoted({ ...object, hash: undefined })} ${object.pin}`,
];

test('no message and no error holds a write-only value, of any sort or length', () => {
  for (const [type, pin, trace] of SECRETS) {
    for (const message of MESSAGES) {
      class Card {
        @WriteOnly() @Field(type) @never(message) pin: unknown;
        @never(message) name = 'Kit';
        @Omit() hash = 'true ж 737 77';
      }
      class Inner {
        @Field(type) @never(message) pin: unknown;
      }
      class Wallet {
        @Field([Card]) @never(message) @v.IsArray({ message }) cards!: Card[];
        @WriteOnly() @Field(Inner) spare!: Inner;
      }
      for (const cards of [[{ pin }], [{ pin, name: 1 }], { pin }]) {
        const error = decodeError(() => s.fromJSON(Wallet, { cards, spare: { pin } }));
        assert.ok(error.issues.length >= 2);
        assert.doesNotMatch(quoted([error.message, toValidationErrors(error)]), trace);
      }
    }
  }
});

test('a constraint that keeps the secret from its check does not quote it either', () => {
  @v.ValidatorConstraint()
  class Remembering {
    last: unknown;
    validate(value) {
      this.last = value;
      return false;
    }
    defaultMessage = () => `${this.last} has leaked before`;
  }
  class Login {
    @WriteOnly() @v.Validate(Remembering) password!: string;
  }
  assert.equal(
    decodeError(() => s.fromJSON(Login, { password: 'hunter2' })).issues[0].message,
    '… has leaked before',
  );
});

test('a message that only depends on the sort and size of a secret is kept', () => {
  class Login {
    @WriteOnly() @v.Length(2, 3) pin!: string;
    @WriteOnly()
    @never(({ value }) => (/[A-Z]/.test(value) ? 'too simple' : 'needs a capital'))
    word!: string;
  }
  const messages = (data) => decodeError(() => s.fromJSON(Login, data)).issues.map(({ message }) => message);
  assert.deepEqual(messages({ pin: '12345', word: 'Abc' }), [
    'pin must be shorter than or equal to 3 characters',
    'too simple',
  ]);
  assert.deepEqual(messages({ pin: '1', word: 'abc' }), [
    'pin must be longer than or equal to 2 characters',
    'needs a capital',
  ]);
});

/** A factory as applications write it for Nest's own pipe. */
function byField(errors: v.ValidationError[]) {
  const fields = (list) =>
    Object.fromEntries(
      list.map(({ property, children, constraints }) => [
        property,
        children.length ? fields(children) : Object.values(constraints).join(', '),
      ]),
    );
  return new BadRequestException({ errors: fields(errors) });
}

@Controller()
class Orders {
  @Post() add(@Body() _order: Order) {}
}
const options = {
  validator: { nested: 'declared' as const },
  exceptionFactory: (error) => byField(toValidationErrors(error)),
};

onBothPlatforms('an existing exceptionFactory', { controllers: [Orders], options }, (client) => {
  test("it gives the bytes that it gives in Nest's own pipe", async () => {
    const body = {
      name: 12345,
      first: { qty: 0 },
      lines: [{ qty: 1 }, { qty: 'x', note: 'long' }],
      draft: { qty: 0 },
    };
    const pipe = new ValidationPipe({ exceptionFactory: byField });
    const thrown = await pipe.transform(body, { type: 'body', metatype: Order }).catch((error) => error);
    assert.equal((await client.post('/', body)).text, JSON.stringify(thrown.getResponse()));
  });
});

test("the plugin's option validationError holds, unless the call says otherwise", () => {
  class Login {
    @v.MinLength(9) pin!: string;
    @v.IsInt() age!: number;
  }
  const discreet = new Serializer({
    plugins: [classValidator({ validationError: { target: false, value: false } })],
  });
  const error = decodeError(() => discreet.fromJSON(Login, { pin: '737', age: '737x' }));
  assert.deepEqual(
    toValidationErrors(error).map(({ target, value }) => [target, value]),
    [
      [undefined, undefined],
      [undefined, undefined],
    ],
  );
  assert.deepEqual(
    toValidationErrors(error, { value: true }).map(({ value }) => value),
    ['737', '737x'],
  );
});

test('an error can be printed although it holds an instance with a hidden field that was never read', () => {
  class Key {
    @Omit() secret = '737';
  }
  class Door {
    @v.IsInt() code!: number;
    @Field(t.custom(String, { decode: () => new Key(), encode: () => '' })) key!: Key;
  }
  const errors = toValidationErrors(decodeError(() => s.fromJSON(Door, { code: 1.5, key: '' })));
  assert.deepEqual(JSON.parse(JSON.stringify(errors))[0].target, { code: 1.5, key: {} });
});
