import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Convert, DateFormat, Field, JsonName, Omit, Serializer, serializer } from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { mistake } from '../../support/issues';
import { assertAgreement } from '../../support/schemas';
import { holder, make } from '../../support/values';

class Employee {
  @Field(String) @JsonName('n', { profile: 'v1' }) @JsonName('name', { profile: 'v2' }) fullName = 'Ada';
  @Field(Number) @Omit({ except: 'payroll' }) salary = 1;
  @Field(String) @Omit({ except: 'doctor' }) @Omit({ profile: 'contractor' }) illness = 'flu';
}
const api = new Serializer({
  profiles: {
    snake: { naming: 'snake' },
    kebab: { naming: 'kebab' },
    director: { extends: ['payroll', 'doctor', 'v1'] },
    db: sqlProfile({ dialect: 'sqlite' }),
  },
});
const keysIn = (profile) => Object.keys(api.toJSON(new Employee(), { profile })).join();

test('roles add up, in any order', () => {
  assert.equal(keysIn([]), 'fullName');
  assert.equal(keysIn(['payroll']), 'fullName,salary');
  assert.equal(keysIn(['payroll', 'doctor']), 'fullName,salary,illness');
  assert.equal(keysIn(['doctor', 'default', 'payroll', 'doctor']), 'fullName,salary,illness');
  assert.equal(keysIn('director'), 'n,salary,illness');
});

test("an explicit @Omit for one of them wins over another's exception", () => {
  for (const list of [
    ['doctor', 'contractor'],
    ['contractor', 'doctor'],
    ['contractor', 'director'],
  ])
    assert.doesNotMatch(keysIn(list), /illness/);
});

test('for names, formats and settings the later one wins', () => {
  assert.deepEqual([keysIn(['v1', 'v2']), keysIn(['v2', 'v1'])], ['name', 'n']);
  assert.deepEqual(
    [keysIn(['snake', 'kebab']), keysIn(['kebab', 'snake', 'payroll'])],
    ['full-name', 'full_name,salary'],
  );
  assert.deepEqual(
    [keysIn(['director', 'v2']), keysIn(['v2', 'director'])],
    ['name,salary,illness', 'n,salary,illness'],
  );
  const Dated = holder(DateFormat('unix', { profile: 'v1' }), DateFormat('date', { profile: 'v2' }));
  const at = (profile) => api.toJSON(make<object>(Dated, { x: new Date(0) }), { profile }).x;
  assert.deepEqual([at(['v1', 'v2']), at(['v2', 'v1'])], ['1970-01-01', 0]);
});

test('a list holds in reading, patches, schemas, explain and bound calls', () => {
  const profile = ['v1', 'payroll'];
  const sent = { n: 'Bo', salary: 2, illness: 'none' };
  const expected = make(Employee, { fullName: 'Bo', salary: 2 });
  assert.deepEqual(api.fromJSON(Employee, sent, { profile }), expected);
  assert.deepEqual(api.fromQuery(Employee, 'n=Bo&salary=2&illness=none', { profile }), expected);
  assert.deepEqual(api.patch(new Employee(), sent, { profile }), expected);
  assert.deepEqual(api.for(Employee, { profile }).toJSON(expected), { n: 'Bo', salary: 2 });
  assertAgreement(Employee, [{ n: 'Bo', salary: 2 }], [sent], { profile, unknownKeys: 'reject' }, api);
  assert.match(api.explain(Employee, { profile }), /^Employee, profile "v1", "payroll"/);
});

test('a list that the caller changes afterwards is read anew', () => {
  const roles = ['payroll', 'doctor'];
  assert.equal(keysIn(roles), 'fullName,salary,illness');
  roles[1] = 'v1';
  assert.equal(keysIn(roles), 'n,salary');
});

test('a step is told the last profile, and all of them', () => {
  const Told = holder(
    Field(String),
    Convert({ encode: (_, { profile, profiles }) => `${profile} of ${profiles}` }),
  );
  const told = (profile) => api.toJSON(make<object>(Told, { x: '' }), { profile }).x;
  assert.deepEqual(
    [told(['v1', 'doctor']), told('v1'), told(undefined)],
    ['doctor of v1,doctor', 'v1 of v1', 'default of default'],
  );
});

test('a wrong list is a DefinitionError with its remedy', () => {
  assert.match(
    mistake(() => keysIn(['payroll', 'doctr'])),
    /unknown profile "doctr".*its class is not loaded yet: import that first/,
  );
  assert.match(
    mistake(() => keysIn(['payroll', undefined])),
    /a name, or a list of names/,
  );
  assert.match(
    mistake(() => keysIn(['payroll', 'db'])),
    /storage profile cannot stand in a list/,
  );
  assert.match(
    mistake(() => new Serializer({ profiles: { a: { extends: ['b', 'c'] }, b: {}, c: { extends: 'a' } } })),
    /extends itself/,
  );
  assert.match(
    mistake(() => serializer.toJSON({}, { profile: 'director' })),
    /unknown profile "director"/,
  );
});
