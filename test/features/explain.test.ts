import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  DateFormat,
  decorate,
  Embedded,
  Enum,
  Field,
  JsonName,
  Nullable,
  Omit,
  OmitEmpty,
  ReadOnly,
  Serializer,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';

class Stamps {
  @JsonName('created_at') @DateFormat('unix') @Field(Date) created!: Date;
}
class Owner {
  @Field(String) displayName!: string;
}
class Task {
  @JsonName('task_id', { aliases: ['_id'] })
  @JsonName('ref', { profile: 'partner' })
  @Field(t.int64)
  id!: bigint;
  @Enum({ Low: 0, High: 1 }, { names: 'lower' }) priority = 0;
  @Nullable(Date) @DateFormat('yyyy-MM-dd') due: Date | null = null;
  @Embedded(Stamps) stamps!: Stamps;
  @Field([Owner]) @OmitEmpty() owners: Owner[] = [];
  @Omit({ except: 'admin' }) secret = '';
  @WriteOnly() token = '';
  @ReadOnly() version = 1;
}

/** The key, the type and the notes in the row of a property. */
function rowOf(table: string, property: string) {
  const [key, , ...rest] =
    table
      .split('\n')
      .map((line) => line.split(/ {2,}/))
      .find((cells) => cells[1] === property) ?? [];
  return [key, ...rest].join(' | ');
}

test('each key has a row with its property, type, format and rules', () => {
  const table = serializer.explain(Task);
  for (const [property, row] of [
    ['id', /^task_id \| int64 \| required.*_id/],
    ['priority', /^priority \| enum \("low", "high"\)/],
    ['due', /^due \| Date \(yyyy-MM-dd\) \| .*nullable/],
    ['stamps.created', /^created_at \| Date \(unix\)/],
    ['owners', /^owners \| Owner\[\] \| .*omitted when empty/],
    ['secret', /^- \| .*hidden: @Omit/],
    ['token', /not written: @WriteOnly/],
    ['version', /not read: @ReadOnly/],
    ['displayName', /^displayName \| string/],
  ] as const)
    assert.match(rowOf(table, property), row);
});

test('it follows the profile and the naming', () => {
  assert.match(rowOf(serializer.explain(Task, { profile: 'partner' }), 'id'), /^ref /);
  assert.match(rowOf(serializer.explain(Task, { profile: 'admin' }), 'secret'), /^secret \| string/);
  assert.match(rowOf(new Serializer({ naming: 'snake' }).explain([Task]), 'displayName'), /^display_name /);
});

test('it says why a field that lost its key, or has no decorator, is hidden', () => {
  class Event {
    @JsonName('created_at') at = '';
    @Embedded(Stamps) stamps!: Stamps;
    cache = 0;
  }
  const table = new Serializer({ fields: 'decorated' }).explain(Event);
  assert.match(rowOf(table, 'stamps.created'), /hidden: Event\.at has its key/);
  assert.match(rowOf(table, 'cache'), /hidden: not decorated/);
});

test('a class that holds itself is listed once, and one that cannot be read is still explained', () => {
  const Tree = decorate(class Tree {}, { children: Field([() => Tree]), payload: Field() });
  const table = serializer.explain(Tree);
  assert.equal(table.match(/^children /gm)?.length, 1);
  assert.match(rowOf(table, 'payload'), /unknown/);
});
