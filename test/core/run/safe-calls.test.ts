import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DecodeError, Field, serializer } from 'tagwire';

class Seat {
  @Field(Number) row!: number;
}

test('a safe call takes no stack trace, and leaves those of other errors as they were', () => {
  const limit = Error.stackTraceLimit;
  for (const result of [serializer.safeFromJSON(Seat, {}), serializer.for(Seat).safeParse('{}')]) {
    assert.ok(!result.ok && result.error instanceof DecodeError);
    assert.match(result.error.message, /^Cannot read Seat: row: required/);
    assert.doesNotMatch(`${result.error.stack}`, /\n +at /);
  }
  assert.equal(Error.stackTraceLimit, limit);
  assert.throws(() => serializer.fromJSON(Seat, {}), { stack: /\n +at / });
});
