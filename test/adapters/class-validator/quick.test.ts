// The quick tests that stand in for class-validator's own rules accept nothing that it refuses.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as rule from 'class-validator';
import fc from 'fast-check';
import { Serializer } from 'tagwire';
import { classValidator } from 'tagwire/class-validator';
import { make } from '../../support/values';

const api = new Serializer({ plugins: [classValidator()] });

function classWith(...decorators: PropertyDecorator[]): new () => object {
  class Dto {}
  for (const decorator of decorators) decorator(Dto.prototype, 'x');
  return Dto;
}

const SIGNS = ['', ...'aZ0189-_.+@/:?#%<~ \né\u212a\u017f\ud83d\ufe0f\ufe0e', '😀', 'xn--', 'a'.repeat(60)];

/** The samples, and texts that are an edit or two away from one. */
function near(...samples: string[]): fc.Arbitrary<string> {
  const edits = fc.array(fc.tuple(fc.nat(40), fc.nat(2), fc.constantFrom(...SIGNS)), { maxLength: 2 });
  return fc
    .tuple(fc.constantFrom(...samples), edits)
    .map(([sample, all]) =>
      all.reduce((text, [at, cut, sign]) => text.slice(0, at) + sign + text.slice(at + cut), sample),
    );
}

enum Level {
  Low,
  High,
}

const short = fc
  .array(fc.constantFrom('a', '😀', '\ufe0f', '\ufe0e', '\ud83d'), { maxLength: 9 })
  .map((signs) => signs.join(''));
const emails = near('ada.l+x@mail.my-site.org', 'a@b.co');
const urls = near('https://shop.my-site.org/a/b?c=1#d', 'http://a.co');
const uuids = near('123e4567-e89b-42d3-a456-426614174000', '123E4567-E89B-12D3-8456-426614174000');
const numbers = fc.constantFrom(-1, 0, 0.5, 1, 2, 3);

const CASES: Record<string, [PropertyDecorator[], fc.Arbitrary<unknown>]> = {
  MinLength: [[rule.MinLength(2)], short],
  MaxLength: [[rule.MaxLength(3)], short],
  Length: [[rule.Length(1, 4)], short],
  Matches: [[rule.Matches(/^a+$/i)], near('aa')],
  'Matches with a text': [[rule.Matches('^a+$', 'i')], near('aa')],
  IsEmail: [[rule.IsEmail()], emails],
  'IsEmail with options': [[rule.IsEmail({ host_blacklist: ['b.co'] })], emails],
  IsUrl: [[rule.IsUrl()], urls],
  'IsUrl with options': [[rule.IsUrl({ protocols: ['https'] })], urls],
  IsUUID: [[rule.IsUUID()], uuids],
  'IsUUID of a version': [[rule.IsUUID(4)], uuids],
  IsEnum: [[rule.IsEnum(Level)], fc.oneof(numbers, near('Low'))],
  IsIn: [[rule.IsIn(['a', 1])], fc.oneof(numbers, short)],
  'IsInt, Min and Max': [[rule.IsInt(), rule.Min(0), rule.Max(2)], numbers],
  'IsOptional and IsNotEmpty': [[rule.IsOptional(), rule.IsString(), rule.IsNotEmpty()], short],
  IsDefined: [[rule.IsDefined()], short],
  each: [
    [rule.IsEmail({}, { each: true }), rule.ArrayMinSize(1), rule.ArrayMaxSize(2)],
    fc.array(emails, { maxLength: 3 }),
  ],
};

for (const [name, [decorators, usual]] of Object.entries(CASES)) {
  test(`${name} accepts what class-validator does`, () => {
    const Dto = classWith(...decorators);
    const odd = fc.constantFrom(undefined, null, '', 0, true, [], ['a'], [null], {});
    const verdicts = new Set<boolean>();
    fc.assert(
      fc.property(fc.oneof({ arbitrary: usual, weight: 9 }, odd), (x) => {
        let expected = false;
        try {
          expected = !rule.validateSync(make(Dto, { x })).length;
        } catch {
          // The library throws on a lone surrogate in an address.
        }
        verdicts.add(expected);
        assert.equal(api.safeFromJSON(Dto, { x }).ok, expected);
      }),
      { seed: 24, numRuns: Number(process.env.RUNS ?? 600) },
    );
    assert.equal(verdicts.size, 2);
  });
}

test("an application's own rule is asked, also under the name and the message of one of the library's", () => {
  for (const name of [rule.IS_EMAIL, rule.MAX_LENGTH, rule.IS_NOT_EMPTY]) {
    for (const validate of [
      (x) => x !== 'a@b.co',
      (x, args) => x.length <= args.constraints[0] && x !== args.object.x,
    ]) {
      const defaultMessage = () => '$property must be an email';
      const Dto = classWith(
        rule.ValidateBy({
          name,
          constraints: [name === rule.IS_EMAIL ? undefined : 9],
          validator: { validate, defaultMessage },
        }),
      );
      assert.equal(api.safeFromJSON(Dto, { x: 'a@b.co' }).ok, false, name);
    }
  }
});

test('an initial value is judged too', () => {
  class Page {
    @rule.IsOptional() @rule.Min(1) size?: number = 0;
  }
  assert.deepEqual(
    [{}, { size: 1 }].map((data) => api.safeFromJSON(Page, data).ok),
    [false, true],
  );
});
