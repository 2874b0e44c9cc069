// The kind of any class of dates, in a row of formats.

import { DefinitionError } from '../../core/issues/errors.js';
import { FAILED, type Failed, Run } from '../../core/issues/run.js';
import { looksRounded, writeDecimal } from '../../core/json/decimal-parts.js';
import { bareBigintKind } from '../bigint.js';
import { type JsonSchema } from '../kind.js';
import { clockOf, DAY, inRange } from './calendar.js';
import { type DateReading, EXAMPLE, type Format, spellsOnlyDay } from './format.js';
import { type DateKind, type DateSpec } from './types.js';
import { findZone, fixedZone, UTC, type Zone } from './zone.js';

/** How the values of one class are taken apart and made. Its methods must not use `this`. */
export interface DateClass<Value> {
  readonly name: string;
  /** What messages call its text. Default `date`. */
  readonly noun?: string;
  is(value: unknown): boolean;
  /** The instant, or `NaN` for an invalid value. */
  toMillis(value: Value): number;
  /** The nine digits after the seconds, if the class has them. */
  fractionOf?(value: Value): string;
  /** The value's own offset, if the class has one, and its zone, if that has a name. */
  offsetOf?(value: Value): number;
  zoneOf?(value: Value): Zone | undefined;
  build(instant: number, reading: DateReading): Value;
}

const IN_RANGE = 'a date in the years 0 to 9999';
const UNROUNDED = 'a date with all its digits, not rounded (use parse, or send a string)';

const wireOf = (format: Format): 'number' | 'string' => (format.numeric ? 'number' : 'string');

/** Writes the first of `all` formats, and reads each of them. */
export function formattedKind<Value>(
  type: DateClass<Value>,
  spec: DateSpec,
  zone: Zone,
  all: readonly Format[],
): DateKind {
  // What is stored is read in the zone that it was written in.
  const inUtc = !spec.isStored && !/^0$|UTC|GMT$/.test(`${zone.id}`) && all.find(({ saysUtc }) => saysUtc);
  if (inUtc)
    throw new DefinitionError(
      `the date format ${JSON.stringify(inUtc.name)} says UTC, but its zone is ${spec.zone ?? spec.defaultZone}; give the field zone: 'UTC', or a format that writes the offset`,
    );
  const format = all[0] as Format;
  const readers = all.filter((each) => !each.unreadable);
  const whyUnreadable = (each: Format): string =>
    `the date format ${JSON.stringify(each.name)} cannot be read, since ${each.unreadable}`;
  for (const each of all.slice(1))
    if (each.unreadable) throw new DefinitionError(`${whyUnreadable(each)}; take it out of accept`);
  const unreadable = readers.length
    ? undefined
    : `${whyUnreadable(format)}; give a readable one in accept, or mark the field @ReadOnly()`;

  const wire = wireOf(format);
  const { offsetStep, firstYear } = format;
  const writingZone = format.numeric ? UTC : (format.zone ?? zone);
  const { is, build, fractionOf, noun = 'date' } = type;
  const isDay = !offsetStep && !format.zone && spellsOnlyDay(format);
  const ownOffset = (offsetStep || isDay) && spec.zone === undefined ? type.offsetOf : undefined;
  // A stored instant that is a day in JSON must show that day.
  const zoneId = (spec.dayZone === undefined ? zone : findZone(spec.dayZone))?.id ?? zone.id;
  const reading: DateReading = {
    zone,
    movesSkipped: spec.isStored,
    zoneId,
    fraction: undefined,
    expected: undefined,
  };
  const checkWall = !offsetStep && !isDay && typeof writingZone.id === 'string' ? spec.checkWall : undefined;

  /** The offset to write, cut to what the format can spell so that the text names the same instant. */
  function offsetFor(value: unknown, instant: number): number {
    const offset = ownOffset ? ownOffset(value as Value) : writingZone.offsetAt(instant);
    if (offsetStep) return offset - (offset % offsetStep);
    // A value's own day is written, unless a zone is set and the value is a time within a day.
    return ownOffset && !spec.zoneIsUnset && (instant + offset) % DAY
      ? writingZone.offsetAt(instant)
      : offset;
  }

  /** Refuses a wall time whose year the format cannot write. */
  function refuseYear(wall: number, run: Run): Failed | undefined {
    let expected = IN_RANGE;
    if (inRange(wall)) {
      if (!firstYear || !Math.floor((clockOf(wall).year - firstYear) / 100)) return undefined;
      expected = `a date in the years ${firstYear} to ${firstYear + 99}, since the format ${format.name} has two digits for the year`;
    }
    return run.fail('range', `expected ${expected}`, { expected: 'date' });
  }

  function instantIn(value: unknown, run: Run): number | Failed {
    if (!is(value)) return run.expected(`a ${type.name}`, value, 'type', 'date');
    const instant = type.toMillis(value as Value);
    return Number.isNaN(instant)
      ? run.fail('type', `expected a valid ${type.name}, got an invalid one`, { expected: 'date' })
      : instant;
  }

  function toMillis(value: unknown, run: Run): number | Failed {
    const instant = instantIn(value, run);
    return instant === FAILED ? FAILED : (refuseYear(instant + offsetFor(value, instant), run) ?? instant);
  }

  const checked = (value: unknown, run: Run): unknown => (toMillis(value, run) === FAILED ? FAILED : value);

  function encode(value: unknown, run: Run): unknown {
    const instant = instantIn(value, run);
    if (instant === FAILED) return FAILED;
    const offset = offsetFor(value, instant);
    if (refuseYear(instant + offset, run)) return FAILED;
    if (checkWall?.(format, zone, instant, run)) return FAILED;
    const shownIn = ownOffset ? (type.zoneOf?.(value as Value) ?? fixedZone(offset)) : writingZone;
    const written = format.write(instant, offset, shownIn, fractionOf?.(value as Value));
    if (!format.isLong) return written;
    const digits = `${written}`;
    if (!digits.includes('.')) return bareBigintKind.encode(BigInt(digits), run);
    // A driver that parses a JSON column would round a bare number.
    return spec.isStored ? digits : writeDecimal(digits, run);
  }

  /** What a numeric format reads: the number, or its digits where they may hold more. Unset if it is neither. */
  function countIn(data: unknown, { isLong }: Format, run: Run): string | number | Failed | undefined {
    if (typeof data !== 'number')
      return isLong && (typeof data === 'string' || typeof data === 'bigint') ? `${data}` : undefined;
    if (!isLong && (!fractionOf || Number.isInteger(data))) return data;
    const digits = run.spellingOf(data);
    const mayBeRounded = looksRounded(data) || Math.abs(data) > Number.MAX_SAFE_INTEGER;
    if (digits || !isLong || !fractionOf || !mayBeRounded) return digits ?? `${data}`;
    return run.expected(UNROUNDED, data, 'range', 'date');
  }

  function spelling(each: Format): string {
    const shownIn = each.zone ?? zone;
    const example = each.write(EXAMPLE, shownIn.offsetAt(EXAMPLE), shownIn);
    return `${each.name}, like ${each.numeric ? example : JSON.stringify(example)}`;
  }

  function refuseInput(data: unknown, run: Run): Failed {
    if (unreadable) throw new DefinitionError(unreadable);
    if (reading.expected) return run.expected(reading.expected, data, 'format', 'date');
    const wanted = `a valid ${noun} in the format ${readers.map(spelling).join(', or ')}`;
    const wires = [...new Set<string>(readers.map(wireOf))];
    if (data === '' && wires.includes('string'))
      return run.fail('format', `must not be empty; expected ${wanted}`, { expected: 'date' });
    if (wires.includes(typeof data)) return run.expected(wanted, data, 'format', 'date');
    return run.expected(`a ${wires.join(' or a ')} with ${wanted}`, data, 'type', 'date');
  }

  return {
    name: 'date',
    label: `${type.name} (${format.name})`,
    wire,
    alsoReads: readers.some((each) => each.numeric !== format.numeric || (each.isLong && format.numeric))
      ? [format.numeric ? 'string' : 'number']
      : undefined,
    spec,
    unreadable,
    isLong: format.isLong,
    offsetOf: type.offsetOf,
    toMillis,
    fromMillis: (instant) => build(instant, { zone, zoneId }),
    encode,
    print:
      format.needsEscaping || format.isLong
        ? undefined
        : (value, run) => {
            const written = encode(value, run);
            return written === FAILED ? FAILED : typeof written === 'string' ? `"${written}"` : `${written}`;
          },
    decode(data, run) {
      reading.expected = undefined;
      const text = typeof data === 'string' ? data : undefined;
      for (const reader of readers) {
        const given = reader.numeric ? countIn(data, reader, run) : text;
        if (given === FAILED) return FAILED;
        if (given === undefined) continue;
        reading.zoneId = zoneId;
        reading.fraction = undefined;
        const instant = reader.read(given, reading);
        if (Number.isNaN(instant)) continue;
        if (!firstYear && inRange(instant, DAY)) return build(instant, reading);
        // At the ends of the range, the offset decides whether it could be written again.
        if (inRange(instant, -DAY)) return checked(build(instant, reading), run);
        return run.expected(`${IN_RANGE}, in the format ${spelling(reader)}`, data, 'range', 'date');
      }
      return is(data) ? checked(data, run) : refuseInput(data, run);
    },
    schema({ input }) {
      const schemas = (input && !unreadable ? readers : [format]).map((each): JsonSchema => {
        const known = input ? each.input : each.output;
        const schema = {
          type: wireOf(each),
          ...(!known?.format && { description: `A ${noun} in the format ${spelling(each)}` }),
          ...known,
        };
        // `toJSON` gives a string for what a number cannot spell.
        return each.isLong ? { anyOf: [schema, { type: 'string', pattern: '^-?\\d+(\\.\\d+)?$' }] } : schema;
      });
      return schemas.length > 1 ? { anyOf: schemas } : (schemas[0] as JsonSchema);
    },
  };
}
