// Start-up looks at every class in the process, so these have a file of their own.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Field, ReadOnly } from 'tagwire';
import { create, startUpMistake } from '../../support/nest.js';

test('a class that no handler reads need not be readable, and a subclass may declare for its parent', async () => {
  class Report {
    @Field() total: number;
    constructor(rows: number[]) {
      this.total = rows.length;
    }
  }
  abstract class Base {
    @Field() id = 1;
    note = '';
  }
  class Entry extends Base {
    @ReadOnly() override note = '';
  }
  await (
    await (await create({ providers: [{ provide: 'kept', useValue: [Report, Entry] }] })).init()
  ).close();
});

test('an undeclared property stops start-up, though no handler names its class', async () => {
  class Account {
    @Field() name = 'Kit';
    hash = 'secret';
  }
  for (const gradual of [false, true])
    assert.match(
      await startUpMistake({ options: { gradual } }),
      new RegExp(`^${Account.name}\\.hash: nothing declares`),
    );
});
