// What is used of Temporal. It is spelled out here, so that no polyfill's or compiler's declarations are needed.

export interface Instant {
  readonly epochMilliseconds: number;
  readonly epochNanoseconds: bigint;
}

export interface ZonedDateTime extends Instant {
  readonly timeZoneId: string;
  readonly offsetNanoseconds: number;
}

export interface PlainDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export interface PlainTime {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly millisecond: number;
  readonly microsecond: number;
  readonly nanosecond: number;
}

export type Duration = Readonly<Record<`${keyof PlainTime | keyof PlainDate | 'week'}s`, number>>;

export interface Classes {
  Instant: new (nanos: bigint) => Instant;
  ZonedDateTime: {
    new (nanos: bigint, zone: string): ZonedDateTime;
    from(text: string, options?: object): ZonedDateTime;
  };
  PlainDate: new (...parts: number[]) => PlainDate;
  PlainTime: new (...parts: number[]) => PlainTime;
  PlainDateTime: new (...parts: number[]) => PlainDate & PlainTime;
  Duration: { new (...parts: number[]): Duration; from(text: string): Duration };
}
