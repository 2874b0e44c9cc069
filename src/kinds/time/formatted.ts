// The kind of any class of dates, in a row of formats.
import { DefinitionError } from '../../errors/errors.js';
import { FAILED, type Failed, type Run } from '../../errors/run.js';
import type { JsonSchema } from '../kind.js';
import { DAY, inRange } from './calendar.js';
import { EXAMPLE, type Format, type Reading } from './format.js';
import type { DateKind, DateSpec } from './types.js';
import { fixedZone, type Zone } from './zone.js';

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
  build(instant: number, reading: Reading): Value;
}

const wireOf = (format: Format): 'number' | 'string' => (format.numeric ? 'number' : 'string');

/** Writes the first of `all`, and reads each of them. */
export function formattedKind<Value>(
  type: DateClass<Value>,
  spec: DateSpec,
  zone: Zone,
  all: readonly Format[],
): DateKind {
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
  const { offsetStep } = format;
  const writingZone = format.numeric ? fixedZone(0) : (format.zone ?? zone);
  const { is, build, fractionOf, noun = 'date' } = type;
  const ownOffset = offsetStep && spec.zone === undefined ? type.offsetOf : undefined;
  const reading: Reading = { zone, zoneId: zone.id, fraction: undefined };

  /** The offset to write, cut to what the format can spell so that the text names the same instant. */
  function offsetFor(value: unknown, instant: number): number {
    const offset = ownOffset ? ownOffset(value as Value) : writingZone.offsetAt(instant);
    return offsetStep ? offset - (offset % offsetStep) : offset;
  }

  const outOfRange = (run: Run): Failed => run.fail('range', 'expected a date in the years 0 to 9999');

  function instantIn(value: unknown, run: Run): number | Failed {
    if (!is(value)) return run.expected(`a ${type.name}`, value);
    const instant = type.toMillis(value as Value);
    return Number.isNaN(instant)
      ? run.fail('type', `expected a valid ${type.name}, got an invalid one`)
      : instant;
  }

  function toMillis(value: unknown, run: Run): number | Failed {
    const instant = instantIn(value, run);
    return instant === FAILED || inRange(instant + offsetFor(value, instant)) ? instant : outOfRange(run);
  }

  const checked = (value: unknown, run: Run): unknown => (toMillis(value, run) === FAILED ? FAILED : value);

  function encode(value: unknown, run: Run): string | number | Failed {
    const instant = instantIn(value, run);
    if (instant === FAILED) return FAILED;
    const offset = offsetFor(value, instant);
    if (!inRange(instant + offset)) return outOfRange(run);
    const shownIn = ownOffset ? (type.zoneOf?.(value as Value) ?? fixedZone(offset)) : writingZone;
    return format.write(instant, offset, shownIn, fractionOf?.(value as Value));
  }

  function spelling(each: Format): string {
    const shownIn = each.zone ?? zone;
    return `${each.name}, like ${JSON.stringify(each.write(EXAMPLE, shownIn.offsetAt(EXAMPLE), shownIn))}`;
  }

  function refuseInput(data: unknown, run: Run): Failed {
    if (unreadable) throw new DefinitionError(unreadable);
    const wanted = `a valid ${noun} in the format ${readers.map(spelling).join(', or ')}`;
    const wires = [...new Set<string>(readers.map(wireOf))];
    if (data === '' && wires.includes('string'))
      return run.fail('format', `must not be empty; expected ${wanted}`);
    if (wires.includes(typeof data)) return run.expected(wanted, data, 'format');
    return run.expected(`a ${wires.join(' or a ')} with ${wanted}`, data);
  }

  return {
    name: 'date',
    label: `${type.name} (${format.name})`,
    wire,
    alsoReads: readers.some((each) => each.numeric !== format.numeric)
      ? [format.numeric ? 'string' : 'number']
      : undefined,
    spec,
    unreadable,
    toMillis,
    fromMillis: (instant) => build(instant, { zone, zoneId: zone.id }),
    encode,
    print: format.needsEscaping
      ? undefined
      : (value, run) => {
          const written = encode(value, run);
          return written === FAILED ? FAILED : typeof written === 'string' ? `"${written}"` : `${written}`;
        },
    decode(data, run) {
      for (const reader of readers) {
        if (reader.numeric ? typeof data !== 'number' : typeof data !== 'string') continue;
        reading.zoneId = zone.id;
        const instant = reader.read(data as string | number, reading);
        if (Number.isNaN(instant)) continue;
        if (inRange(instant, DAY)) return build(instant, reading);
        // At the ends of the range, the offset decides whether it could be written again.
        return inRange(instant, -DAY)
          ? checked(build(instant, reading), run)
          : run.expected(`a date in the years 0 to 9999, in the format ${spelling(reader)}`, data, 'range');
      }
      return is(data) ? checked(data, run) : refuseInput(data, run);
    },
    schema({ input }) {
      const schemas = (input && !unreadable ? readers : [format]).map((each): JsonSchema => {
        const known = input ? each.input : each.output;
        return {
          type: wireOf(each),
          ...(!known?.format && { description: `A ${noun} in the format ${spelling(each)}` }),
          ...known,
        };
      });
      return schemas.length > 1 ? { anyOf: schemas } : (schemas[0] as JsonSchema);
    },
  };
}
