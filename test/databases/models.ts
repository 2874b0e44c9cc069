// The classes that go to every database.
import { DateTime, Duration } from 'luxon';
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
  Optional,
  t,
} from 'tagwire';
import { decimal128, objectId } from 'tagwire/bson';

export class Book {
  @Field() title!: string;

  @Nullable(Date)
  @JsonName('published_date')
  @DateFormat('yyyyMMdd')
  @JsonName('publishing_date', { profile: 'db' })
  @DateFormat('date', { profile: 'db' })
  published!: Date | null;
}

export class Character {
  @Omit({ profile: ['default', 'db'] }) @Optional() @Field(objectId) _id?: string;
  @Field() name!: string;
  @JsonName('alliance_id') @OmitEmpty() @Nullable(t.int64) allianceId: bigint | null = null;
}

export class Product {
  @Field(decimal128) price!: string;
}

export enum Rank {
  Low,
  High,
}

export class Size {
  @Field() width!: number;
  @Field() height!: number;
}

export class Stop {
  @JsonName('town') cityName!: string;
  @DateFormat('unix') arrivedAt!: Date;
}

export class Parcel {
  @Field(t.int64) id!: bigint;
  @JsonName('caption') label!: string;
  @Field(t.int) count!: number;
  @Field() weight!: number;
  @Field() fragile!: boolean;
  @Enum(Rank, { names: 'lower' }) rank!: Rank;
  @DateFormat('unix') sentAt!: Date;
  @Field(DateTime) seenAt!: DateTime;
  @Field() @DateFormat('date', { profile: 'db' }) due!: Date;
  @Field() @DateFormat('unix-ms', { profile: 'db' }) stamp!: Date;
  @Field(Duration) wait!: Duration;
  @Field(t.bytes()) seal!: Uint8Array;
  @Field(decimal128) price!: string;
  @Omit() secret!: string;
  @Nullable(String) memo!: string | null;
  @Optional() @Field(String) code?: string;
  @Embedded(() => Size, { prefix: 'size_' }) size!: Size;
  @Field([Stop]) stops!: Stop[];
  @Field(t.map(String, t.int)) tally!: Map<string, number>;
}

export const instance = <T extends object>(type: new () => T, fields: Partial<T>): T =>
  Object.assign(new type(), fields);

export const parcel = (changes: Partial<Parcel> = {}): Parcel =>
  instance(Parcel, {
    id: 12n,
    label: 'Zoë\'s "box" 📦; --',
    count: 5_000_000_000,
    weight: 0.1 + 0.2,
    fragile: true,
    rank: Rank.High,
    sentAt: new Date('2024-03-10T02:30:00.123Z'),
    seenAt: DateTime.fromISO('2024-07-01T23:59:59.999Z', { zone: 'UTC' }),
    due: new Date('2024-03-10T00:00:00Z'),
    stamp: new Date('2024-03-10T02:30:00.123Z'),
    wait: Duration.fromISO('PT1H30M'),
    seal: Uint8Array.of(0, 39, 92, 255),
    price: '12345678901234567890.10',
    secret: 'hash',
    memo: null,
    size: instance(Size, { width: 2, height: 3.5 }),
    stops: [instance(Stop, { cityName: 'Oslo', arrivedAt: new Date('2024-03-11T08:00:00.500Z') })],
    tally: new Map([['a.b', 1]]),
    ...changes,
  });

/** A parcel without the parts of Luxon's objects that depend on how they were made. */
export const comparable = (value: Parcel) => ({
  ...value,
  seenAt: value.seenAt.toISO(),
  wait: value.wait.toMillis(),
});

/** A class with one column, `value`. */
export function holderOf(type, ...decorators): new () => { value: unknown } {
  class Holder {
    value: unknown;
  }
  decorate(Holder, { value: [Field(type), ...decorators] });
  return Holder;
}
