import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Decimal } from 'decimal.js';
import { DateTime, Duration } from 'luxon';
import {
  AsString,
  DateFormat,
  Embedded,
  Enum,
  Field,
  JsonName,
  JsonString,
  Nullable,
  Optional,
  RawJson,
  Serializer,
  serializer,
  Trim,
  t,
} from 'tagwire';
import { decodeError, mistake, readFaults } from '../support/issues';
import { make } from '../support/values';

// Types that come from the compiler, with emitDecoratorMetadata.
enum Priority {
  None,
  Low,
  High,
}
class Stamps {
  @JsonName('created_at') @DateFormat('unix') created!: Date;
}

test('a class needs no type that the compiler can give', () => {
  class Task {
    @JsonName('task_id') @JsonName('ref', { profile: 'partner' }) id!: number;
    @Field() title!: string;
    @Field() done!: boolean;
    @Field() views!: bigint;
    @Field() at!: DateTime;
    @Field() took!: Duration;
    @Field() first!: Stamps;
    @Enum(Priority, { names: 'lower' }) priority!: Priority;
    @Nullable() @DateFormat('yyyy-MM-dd') due: Date | null = null;
    @Embedded() stamps!: Stamps;
    @AsString() open!: boolean;
    @JsonString() last!: Stamps;
    @Optional() note?: string;
  }
  const wire = {
    task_id: 7,
    title: 'Ship',
    done: false,
    views: '5',
    at: '2020-01-01T02:02:05+07:00',
    took: 'PT1H',
    first: { created_at: 1 },
    priority: 'high',
    due: '2021-05-22',
    created_at: 2,
    open: 'true',
    last: '{"created_at":3}',
    note: 'n',
  };
  const task = serializer.fromJSON(Task, wire);
  assert.deepEqual(
    [task.views, task.at.offset, task.took.as('minutes'), task.priority, task.open],
    [5n, 420, 60, Priority.High, true],
  );
  assert.deepEqual(
    [task.first, task.stamps, task.last],
    [1, 2, 3].map((seconds) => make(Stamps, { created: new Date(seconds * 1000) })),
  );
  assert.deepEqual(serializer.toJSON(task), wire);
  assert.equal(serializer.toJSON(task, { profile: 'partner' }).ref, 7);
  assert.equal(
    decodeError(() =>
      serializer.fromJSON(Task, Object.fromEntries(Object.keys(wire).map((key) => [key, []]))),
    ).issues.length,
    13,
  );
});

test("a decorator's type beats the compiler's, which beats the initial value's", () => {
  class Later extends Stamps {
    @Field() extra = 0;
  }
  class Item {
    @Field(t.int) count!: number;
    @Field() stamps: Stamps = new Later();
  }
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Item, { count: 1.5 })),
    ['type at count'],
  );
  assert.equal(serializer.fromJSON(Item, { count: 1, stamps: { created_at: 1 } }).stamps.constructor, Stamps);
});

test('what the compiler erases is written by its run-time type, and is not guessed on reading', () => {
  class Item {
    @Field() list!: Stamps[];
    @Nullable() maybe!: Stamps | null;
    @Field() record!: Record<string, number>;
    @Field() map!: Map<string, number>;
    @Field() set!: Set<number>;
  }
  const stamps = make(Stamps, { created: new Date(1000) });
  const item = make(Item, {
    list: [stamps],
    maybe: stamps,
    record: { a: 1 },
    map: new Map([['a', 1]]),
    set: new Set([1]),
  });
  assert.deepEqual(serializer.toJSON(item), {
    list: [{ created_at: 1 }],
    maybe: { created_at: 1 },
    record: { a: 1 },
    map: { a: 1 },
    set: [1],
  });
  assert.deepEqual(
    mistake(() => serializer.fromJSON(Item, {})).match(/(?<=Item\.)\w+(?=: its type is unknown)/g),
    Object.keys(item),
  );
});

test('a format on an array gives the type of its items', () => {
  class Item {
    @DateFormat('unix') dates!: Date[];
    @Enum(Priority) levels!: Priority[];
    @Trim() names!: string[];
  }
  assert.deepEqual(
    { ...serializer.fromJSON(Item, { dates: [1], levels: ['Low'], names: [' a'] }) },
    { dates: [new Date(1000)], levels: [1], names: ['a'] },
  );
});

test('accessors, value classes, foreign classes and bytes get their types too', () => {
  class Id {
    constructor(readonly text: string) {}
    toJSON() {
      return this.text;
    }
    static fromJSON(text) {
      return new Id(text);
    }
  }
  class Item {
    #at = new Date(0);
    @Field() id!: Id;
    @Field() price!: Decimal;
    @Field() bytes!: Uint8Array;
    @Field() raw!: RawJson;
    @Field() get at(): Date {
      return this.#at;
    }
    set at(at: Date) {
      this.#at = at;
    }
  }
  const api = new Serializer({
    types: [[Decimal, t.custom(String, { encode: String, decode: (text) => new Decimal(text) })]],
  });
  const item = api.parse(Item, '{"id":"a","price":"0.1","bytes":"AQ==","raw":1.0,"at":"2020-01-01"}');
  assert.deepEqual(
    [item.id, item.price, item.bytes, item.raw, item.at],
    [new Id('a'), new Decimal('0.1'), new Uint8Array([1]), new RawJson('1.0'), new Date('2020-01-01')],
  );
});

test('a subclass inherits a type, and can narrow it', () => {
  class Later extends Stamps {
    @Field() extra!: number;
  }
  class Parent {
    @Field() stamps!: Stamps;
  }
  class Same extends Parent {}
  class Narrow extends Parent {
    @Field() override stamps: Later = new Later();
  }
  const classes = [Parent, Same, Narrow].map(
    (type) => serializer.fromJSON(type, { stamps: { created_at: 1, extra: 1 } }).stamps.constructor,
  );
  assert.deepEqual(classes, [Stamps, Stamps, Later]);
});
