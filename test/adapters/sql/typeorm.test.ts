import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Field, JsonName, serializer, t } from 'tagwire';
import { columnTransformer } from 'tagwire/sql';
import { Equal, IsNull, Raw } from 'typeorm';
import { instance } from '../../databases/models.js';
import { decodeError, mistake, readFaults, writeFaults } from '../../support/issues.js';

describe('columnTransformer', () => {
  const { to, from } = columnTransformer(t.int64);

  it('passes operators, SQL functions, undefined and null unchanged', () => {
    for (const value of [IsNull(), Equal(1n), Raw('1'), () => 'NOW()', undefined, null]) {
      assert.equal(to(value), value);
      assert.equal(from(value), value);
    }
  });

  it('converts a value in each direction', () => {
    assert.equal(to(12n), '12');
    for (const data of ['12', 12, 12n]) assert.equal(from(data), 12n);
  });

  it('refuses a wrong value, and names the option for a rounded one', () => {
    assert.deepEqual(
      writeFaults(() => to(12)),
      ['type'],
    );
    assert.deepEqual(
      writeFaults(() => to({ '@instanceof': 'FindOperator' })),
      ['type'],
    );
    assert.deepEqual(
      readFaults(() => from('twelve')),
      ['format'],
    );
    assert.match(decodeError(() => from(2 ** 60)).message, /supportBigNumbers.*defaultSafeIntegers/);
  });

  it("carries a custom type's wire type as a column", () => {
    const cents = columnTransformer(
      t.custom(t.int, { encode: (euros: number) => euros * 100, decode: (n) => n / 100 }),
    );
    assert.deepEqual([cents.to(2), cents.from('200')], [200, 2]);
  });

  it('applies the decorators of the profile that it is given, and adds no profile of its own', () => {
    class Note {
      @Field() @JsonName('body', { profile: 'db' }) text!: string;
    }
    const note = instance(Note, { text: 'x' });
    assert.deepEqual(columnTransformer(Note).to(note), { text: 'x' });
    assert.deepEqual(columnTransformer(Note, { profile: 'db' }).to(note), { body: 'x' });
    assert.match(
      mistake(() => serializer.toJSON(note, { profile: 'column' })),
      /unknown profile/,
    );
  });
});
