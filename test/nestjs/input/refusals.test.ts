import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Check, Field, serializer, t } from 'tagwire';
import { toHttpException } from 'tagwire/nestjs';
import { decodeError } from '../../support/issues';

test("the answer to a broken @Check names the field, which the rule's own words do not", () => {
  class Search {
    @Field(t.int) @Check({ minimum: 1 }) page = 1;
  }
  const answer: any = toHttpException(
    decodeError(() => serializer.fromJSON([Search], [{ page: 0 }])),
  ).getResponse();
  assert.deepEqual(answer.message, ['[0].page: must be at least 1']);
});
