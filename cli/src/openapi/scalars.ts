// The types of strings, numbers and enums.
import type { Leaf, Scalar, Type } from '../description.js';
import {
  BOOLEAN,
  BYTES,
  INTEGER,
  JSON_VALUE,
  leaf,
  NUMBER,
  STRING,
  sizedInteger,
  type Tastes,
  TIMES,
} from '../leaves.js';
import type { Rules } from '../support/rules.js';
import type { Variant } from './shapes.js';

export const checked = (inner: Type, rules: Rules): Type =>
  Object.keys(rules).length ? { kind: 'checked', inner, rules } : inner;

/** What no value fits. */
export const NOTHING = checked(JSON_VALUE, { enum: [] });

const DAYS: Readonly<Record<Tastes['time'], Leaf>> = {
  temporal: leaf('Temporal.PlainDate', 'Temporal.PlainDate'),
  date: leaf("t.date('date')", 'Date'),
  luxon: leaf("t.dateTime('date')", 'DateTime'),
};

export function integerOf({ parts }: Variant, tastes: Tastes): Leaf {
  const formats = parts.map(({ data }) => data.format);
  const format = ['int32', 'int64', 'uint64'].find((each) => formats.includes(each));
  if (format) return sizedInteger(format, tastes);
  const reachesFar = parts.some(
    ({ data }) => (data.maximum as number) > 2 ** 53 && (data.maximum as number) <= 2 ** 63,
  );
  return reachesFar ? sizedInteger('int64', tastes) : INTEGER;
}

/** With `isAlone`, no other member of a union could be taken for a date or for bytes. */
function stringOf(rules: Rules, isAlone: boolean, tastes: Tastes): Type {
  const { format, ...others } = rules;
  if (isAlone && format === 'date-time') return checked(TIMES[tastes.time], rules);
  if (isAlone && format === 'date') return checked(DAYS[tastes.time], rules);
  if (isAlone && format === 'byte') return checked(BYTES, rules);
  return checked(STRING, format ? { ...others, format } : others);
}

export function scalarOf(variant: Variant, rules: Rules, isAlone: boolean, tastes: Tastes): Type {
  const { sort, values, parts } = variant;
  if (sort === 'enum')
    return values.some((value) => typeof value === 'object')
      ? checked(JSON_VALUE, { enum: values })
      : { kind: 'enum', values: values as Scalar[] };
  if (sort === 'string') return stringOf(rules, isAlone, tastes);
  if (sort === 'boolean') return BOOLEAN;
  const isWhole =
    sort === 'integer' || parts.some(({ data }) => data.format === 'int32' || data.format === 'int64');
  return checked(isWhole ? integerOf(variant, tastes) : NUMBER, rules);
}
