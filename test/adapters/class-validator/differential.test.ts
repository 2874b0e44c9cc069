// The plugin runs rules itself, so the real validate() is the oracle for what it reports.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { plainToInstance, Transform } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import { Field, Serializer, t } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';

@v.ValidatorConstraint()
class Above {
  validate = (value, { constraints, object }) => value > (object[constraints[0]] ?? 0);
  defaultMessage = ({ targetName }) => `$property of ${targetName} must pass $constraint1`;
}

@v.ValidatorConstraint({ name: 'later', async: true })
class Later {
  validate = async (value) => value !== 'abc' && value !== 3;
}

class Inner {
  @v.IsInt() @v.Min(1) a: unknown;
  @v.IsOptional() @v.IsString({ groups: ['x'] }) b: unknown;
}

const RULES: ((options) => PropertyDecorator)[] = [
  v.IsDefined,
  v.IsOptional,
  v.Allow,
  v.IsString,
  v.IsInt,
  v.IsBoolean,
  v.IsArray,
  v.IsNotEmpty,
  v.IsEmpty,
  v.ValidateNested,
  (options) => v.Min(2, options),
  (options) => v.Min(5, options),
  (options) => v.Length(2, 3, options),
  (options) => v.IsIn(['abc', 3, null], options),
  (options) => v.IsEnum({ A: 'a', B: 3 }, options),
  (options) => v.Matches(/^a.*c$/, options),
  (options) => v.IsEmail({}, options),
  (options) => v.ArrayMinSize(2, options),
  (options) => v.ValidateIf((object) => object.a !== 3, options),
  (options) => v.Validate(Above, ['a'], options),
  (options) => v.Validate(Later, options),
];

const some = (model) => fc.record(model, { requiredKeys: [] });
const groups = fc.subarray(['x', 'y']);
const ruleOptions = some({
  each: fc.boolean(),
  groups,
  always: fc.boolean(),
  message: fc.constantFrom(
    '$target.$property is $value, not $constraint1',
    ({ value }) => `got ${typeof value}`,
  ),
  validateIf: fc.constant((_, value) => value !== 1),
});
const declarations = fc.array(
  fc.tuple(
    fc.boolean(),
    fc.constantFrom('a', 'b', 'c'),
    fc.constantFrom(...RULES),
    fc.oneof(fc.constant({}), ruleOptions),
  ),
  { minLength: 1, maxLength: 9, size: 'max' },
);
const flag = fc.boolean();
const validatorOptions = some({
  groups,
  always: flag,
  strictGroups: flag,
  stopAtFirstError: flag,
  dismissDefaultMessages: flag,
  skipMissingProperties: flag,
  skipNullProperties: flag,
  skipUndefinedProperties: flag,
  forbidUnknownValues: flag,
});
const scalar = fc.constantFrom(null, '', 'a', 'abc', 'a@b.co', 0, 1, 3, 7.5, true);
const item = fc.oneof(scalar, some({ a: scalar, b: scalar }));
const value = fc.oneof(item, fc.array(fc.oneof(item, fc.array(item, { maxLength: 2 })), { maxLength: 3 }));

function flatten(errors: v.ValidationError[], above: string[] = []): string[] {
  return errors.flatMap(({ property, constraints = {}, children = [] }) => {
    const path = property === undefined ? above : [...above, property];
    const own = Object.entries(constraints).map(([name, message]) => `${path.join('.')} ${name}: ${message}`);
    return [...own, ...flatten(children, path)];
  });
}

test('random rules, options and data give the constraints and messages of validate()', async () => {
  let refused = 0;
  const property = fc.asyncProperty(
    declarations,
    validatorOptions,
    some({ a: value, b: value, c: value }),
    async (rules, options, data: object) => {
      class Parent {}
      class Child extends Parent {}
      // `b` and `c` hold instances, which only @ValidateNested reaches; `a` holds plain data.
      const toInner = ({ value }) => plainToInstance(Inner, value);
      Field(t.json)(Parent.prototype, 'a');

      Transform(toInner)(Parent.prototype, 'b');
      Transform(({ value }) =>
        Array.isArray(value) ? new Set(toInner({ value }) as unknown as Inner[]) : toInner({ value }),
      )(Parent.prototype, 'c');
      for (const [inherited, name, rule, given] of rules)
        rule({ ...given })((inherited ? Parent : Child).prototype, name);

      const full = { a: null, ...data };
      const errors = await v.validate(plainToInstance(Child, full), { always: true, ...options });
      // That no rule holds for the class itself is no fault here.
      const expected = flatten(errors.filter(({ property }) => property !== undefined));
      const serializer = new Serializer({
        plugins: [classValidator(options), classTransformer()],
        limits: { maxIssues: 1000 },
      });
      const issues = await serializer.fromJSONAsync(Child, full).then(
        () => [],
        (error) => error.issues ?? Promise.reject(error),
      );
      const actual = issues.map(
        ({ path, constraint, message }) => `${path.join('.')} ${constraint}: ${message}`,
      );
      // With two @ValidateNested, validate() lists each nested fault twice.
      assert.deepEqual(actual.sort(), [...new Set(expected)].sort());
      if (expected.length) refused++;
    },
  );
  await fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 400) });
  assert.ok(refused > 100, `only ${refused} cases broke a rule`);
});

test("faults come in validate()'s order, and a call's groups replace the plugin's", () => {
  class User {
    @v.IsEmail() @v.MinLength(9) @v.IsDefined() email: unknown;
    @v.IsInt({ groups: ['a'] }) @v.Min(1, { groups: ['b'] }) age: unknown;
  }
  for (const groups of [[], ['a'], ['b']]) {
    const serializer = new Serializer({ plugins: [classValidator({ groups: ['other'] })] });
    const result = serializer.safeFromJSON(User, {}, { groups });
    const actual = result.ok
      ? []
      : result.error.issues.map(({ path, constraint, message }) => `${path} ${constraint}: ${message}`);
    assert.deepEqual(actual, flatten(v.validateSync(new User(), { groups, always: true })));
  }
});
