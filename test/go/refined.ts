// What the manual shows for Go's times and methods, and `tagwire from-go` cannot know: it sees only text or any JSON.
import { DateTime, type Duration } from 'luxon';
import { DateFormat, Enum, Field, goLayout, t } from 'tagwire';
import { Temporal } from 'temporal-polyfill';
import { Tags, Types } from './generated';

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

export class RefinedSample {
  @Field() tags!: Tags;
  @Field() types!: Types;
  @Field() times!: Times;
  @Field() methods!: Methods;
}
