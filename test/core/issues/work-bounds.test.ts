// Small inputs that would cost far more than their size. benchmarks/scaling times them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Field, Omit, Optional, type Result, Serializable, serializer, t } from 'tagwire';

const codes = (result: Result<unknown>) => (result.ok ? [] : result.error.issues.map(({ code }) => code));

test('hooks inside hooks read a deep thread, and refuse to copy much data at every level', () => {
  @Serializable({ beforeRead() {} })
  class Thread {
    @Optional() @Field(() => Thread) reply?: unknown;
  }
  const thread = (last: string) => `${'{"reply":'.repeat(450)}{"other":${last}}${'}'.repeat(450)}`;
  assert.deepEqual(codes(serializer.safeParse(Thread, thread('[1,2,3]'))), []);
  assert.deepEqual(codes(serializer.safeParse(Thread, thread(`[${'[],'.repeat(5000)}[]]`))), ['limit']);
  assert.deepEqual(codes(serializer.safeParse(Thread, thread('0'))), []);
});

test('a set or a map refuses many long integers that an engine cannot tell apart', () => {
  const multiples = (count: number, step: bigint) =>
    Array.from({ length: count }, (_, index) => `${BigInt(index + 2) * step}`);
  const asMap = (keys: string[]) => Object.fromEntries(keys.map((key) => [key, 1]));
  for (const step of [2n ** 64n, -(2n ** 64n)]) {
    assert.equal(serializer.fromJSON(t.set(BigInt), multiples(256, step)).size, 256);
    assert.deepEqual(codes(serializer.safeFromJSON(t.set(BigInt), multiples(257, step))), ['limit']);
    assert.deepEqual(codes(serializer.safeFromJSON(t.map(BigInt, Number), asMap(multiples(257, step)))), [
      'limit',
    ]);
  }
  assert.equal(serializer.fromJSON(t.set(BigInt), multiples(5000, 2n ** 64n + 1n)).size, 5000);
});

test('a long key is shortened in the paths of issues', () => {
  const result = serializer.safeFromJSON(t.record([Number]), { ['k'.repeat(1e6)]: Array(100).fill('x') });
  assert.ok(!result.ok && JSON.stringify(result.error.issues).length < 50_000);
  assert.deepEqual(result.error.issues[1].path, [`${'k'.repeat(200)}…`, 1]);
});

test('a repeated profile counts once, at its last place', () => {
  class Staff {
    @Field(String) name = 'Ada';
    @Omit({ except: 'payroll' }) salary = 1;
  }
  assert.deepEqual(serializer.toJSON(new Staff(), { profile: Array(20_000).fill('payroll') }), {
    name: 'Ada',
    salary: 1,
  });
});
