import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Type } from 'class-transformer';
import { DateFormat, Field, Serializer } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { readFaults } from '../../support/issues.js';

test("a time with no offset is refused in tagwire's date fields, and read in those of @Type alone", () => {
  class Visit {
    @Type(() => Date) theirs!: Date;
    @Field(Date) ours!: Date;
    @Type(() => Date) @DateFormat('iso') both!: Date;
  }
  const api = new Serializer({ plugins: [classTransformer()] });
  const [local, utc] = ['2024-06-09T07:45', '2024-06-09T07:45Z'];
  assert.deepEqual(api.fromJSON(Visit, { theirs: local, ours: utc, both: utc }).theirs, new Date(utc));
  assert.deepEqual(
    readFaults(() => api.fromJSON(Visit, { theirs: local, ours: local, both: local })).sort(),
    ['format at both', 'format at ours'],
  );
});
