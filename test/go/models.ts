// The structs of peer/types.go, declared as docs/from-go.md says.
import { DateTime, type Duration } from 'luxon';
import {
  AsString,
  DateFormat,
  Embedded,
  Enum,
  Field,
  goLayout,
  JsonName,
  JsonString,
  type JsonValue,
  Nullable,
  Omit,
  OmitEmpty,
  OmitZero,
  Optional,
  type RawJson,
  Serializer,
  t,
} from 'tagwire';
import { temporal } from 'tagwire/temporal';
import { Temporal } from 'temporal-polyfill';

export const settings = { naming: 'snake', unknownKeys: 'reject', types: temporal(Temporal) } as const;
export const api = new Serializer(settings);

export class Audit {
  @Field() author!: string;
  @JsonName('other_name') @Field() renamed?: string;
}

export class Origin {
  @Field() host!: string;
}

export class Tags {
  @JsonName('Untagged') untagged!: string;
  @JsonName('other_name') renamed!: string;
  @Omit() secret = 'never sent';

  @OmitZero() @Field(t.int) count = 0;
  @OmitZero() ratio = 0;
  @OmitZero() flag = false;
  @OmitZero() note = '';
  @OmitEmpty() @Field([String]) list: string[] = [];
  @OmitEmpty() @Field(t.record(t.int)) lookup: Record<string, number> = {};
  @Optional() @Field(t.int) pointer?: number;
  @Optional() @Field(Temporal.ZonedDateTime) since?: Temporal.ZonedDateTime;

  @AsString() @Field(t.int) quotedInt!: number;
  @AsString() quotedFloat!: number;
  @AsString() quotedBool!: boolean;
  @Field(BigInt) quotedInt64!: bigint;
  @JsonString(String) quotedString!: string;

  @Embedded() audit!: Audit;
  @Embedded() @Optional() origin?: Origin;
}

export class Lenient {
  @Nullable([t.int], { empty: true }) slice!: number[];
  @Nullable(t.record(Boolean), { empty: true }) record!: Record<string, boolean>;
  @Nullable(t.bytes(), { empty: true }) bytes!: Uint8Array;
}

export class Types {
  @Field(t.int) int!: number;
  @Field(t.int64) int64!: bigint;
  @Field(t.uint64) uint64!: bigint;
  @Field() float!: number;
  @Field(t.decimal()) number!: string;
  @Nullable(String) text!: string | null;
  @Nullable(Origin) child!: Origin | null;
  @Field(t.tuple(Number, Number)) pair!: [number, number];
  @Nullable([Origin]) slice!: Origin[] | null;
  @Nullable(t.record(t.uint64)) record!: Record<string, bigint> | null;
  @Nullable(t.map(t.int, String)) byInt!: Map<number, string> | null;
  @Nullable(t.bytes()) bytes!: Uint8Array | null;
  @Field(t.json) any!: JsonValue;
  @Field(t.raw) raw!: RawJson;
  @Field() lenient!: Lenient;
}

export class Times {
  @Field(Temporal.ZonedDateTime) zoned!: Temporal.ZonedDateTime;
  @Field(Temporal.Instant) instant!: Temporal.Instant;
  @Field(DateTime) dateTime!: DateTime;
  @Field() date!: Date;
  @DateFormat(goLayout('Mon Jan _2 2006 03:04:05.000000000 PM Z0700'))
  @Field(Temporal.ZonedDateTime)
  stamp!: Temporal.ZonedDateTime;
  @Field(t.duration('ns')) luxon!: Duration;
  @DateFormat('ns') @Field(Temporal.Duration) temporal!: Temporal.Duration;
  @Field(t.duration('go')) spelled!: Duration;
}

export enum Level {
  Debug,
  Info,
  Warn,
}

export class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
  toJSON() {
    return [this.x, this.y];
  }
  static fromJSON([x, y]) {
    return new Point(x, y);
  }
}

const colour = t.custom(String, {
  encode: (value: number) => `#${value.toString(16).padStart(6, '0')}`,
  decode: (text) => Number.parseInt(text.slice(1), 16),
});

export class Circle {
  @Field() radius!: number;
}

export class Label {
  @Field() text!: string;
}

export class Methods {
  @Enum(Level) level!: Level;
  @Field() point!: Point;
  @Field(colour) colour!: number;
  @Field(t.union('kind', { circle: Circle, label: Label })) shape!: Circle | Label;
}

export class Sample {
  @Field() tags!: Tags;
  @Field() types!: Types;
  @Field() times!: Times;
  @Field() methods!: Methods;
}
