import {
  type DateKind,
  DefinitionError,
  deriveKind,
  type Kind,
  type Settings,
  type Site,
} from '../../index.js';
import { type DateSpec, describe, type TemporalClassName, type TemporalKind } from '../../internal.js';
import { durationKind } from './duration.js';
import { instantKind, zonedKind } from './exact.js';
import type { Classes } from './namespace.js';
import { plainDateKind, plainDateTimeKind, plainTimeKind } from './plain.js';

/** The platform's `Temporal`, or a polyfill's. */
export type TemporalNamespace = Readonly<
  Record<
    'Instant' | 'ZonedDateTime' | 'PlainDate' | 'PlainTime' | 'PlainDateTime' | 'Duration',
    NewableFunction
  >
>;

const KINDS: Record<TemporalClassName, (classes: Classes, spec: DateSpec) => Kind> = {
  Instant: instantKind,
  ZonedDateTime: zonedKind,
  PlainDate: plainDateKind,
  PlainTime: plainTimeKind,
  PlainDateTime: plainDateTimeKind,
  Duration: durationKind,
};

/** The parts of a date in another calendar are other numbers, and no format says which calendar is meant. */
function inIsoCalendar(kind: Kind): Kind {
  return deriveKind(kind, {
    encode(value, run) {
      const calendar = (value as { calendarId?: string } | undefined)?.calendarId ?? 'iso8601';
      if (calendar === 'iso8601') return kind.encode(value, run);
      return run.fail(
        'range',
        `expected the ISO calendar, got ${describe(calendar)}; use withCalendar('iso8601')`,
        { expected: 'date' },
      );
    },
  });
}

function temporalKind(classes: Classes, className: TemporalClassName, spec: DateSpec): TemporalKind {
  return {
    ...inIsoCalendar(KINDS[className](classes, spec)),
    name: 'temporal',
    className,
    spec,
    with: (changes) => temporalKind(classes, className, { ...spec, ...changes }),
  };
}

/**
 * The entries of a serializer's `types` that carry `Instant`, `ZonedDateTime`, `PlainDate`, `PlainTime`,
 * `PlainDateTime` and `Duration`, to the nanosecond.
 *
 * @example `new Serializer({ types: temporal(Temporal) })`
 */
export function temporal(namespace: TemporalNamespace): NonNullable<Settings['types']> {
  return (Object.keys(KINDS) as TemporalClassName[]).map((className) => {
    if (typeof namespace?.[className] !== 'function') {
      throw new DefinitionError(
        `temporal() needs the Temporal namespace, got ${describe(namespace)} with no ${className}; where the platform has none, use import { Temporal } from 'temporal-polyfill'`,
      );
    }
    function kindAt(site: Site): Kind {
      const kind = temporalKind(namespace as unknown as Classes, className, site.dateSpec());
      const { unreadable } = kind as Partial<DateKind>;
      if (unreadable) site.unreadable(unreadable);
      return kind;
    }
    return [namespace[className], { kindAt }];
  });
}
