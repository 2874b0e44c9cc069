// The usual data of a type, which generated code takes with a quick test. Any other goes to the type's kind.

import { type FieldModel, type TypeNode } from '../core/model/model.js';
import { DAY, inRange } from '../types/time/calendar.js';
import { type DateKind } from '../types/time/types.js';
import { withinBounds } from './bounds.js';
import { type Code, joined, js, type Unit } from './code.js';
import { GUARDS } from './common.js';
import { isKeptByOneOf } from './one-of.js';

/** Where `test` holds, the value is `result`, or the data itself. The source may use a variable `quick`. */
export interface Acceptance {
  readonly test: Code;
  readonly result?: Code;
}

/** An enum with more members is looked up in a map. */
const MOST_COMPARED = 12;

const { getTime } = Date.prototype;
const isUsualDate = (value: unknown): boolean => value instanceof Date && inRange(getTime.call(value), DAY);

/** Whether a type makes a `Date` of every stamp in RFC 3339, whatever its zone. */
export function readsStamps(node: TypeNode): boolean {
  if (node.form !== 'date') return false;
  const { dateTime, strict, format = 'iso' } = (node.kind as DateKind).spec;
  return !dateTime && !strict && (format === 'iso' || format === 'rfc3339');
}

function ofEnum(wires: ReadonlyMap<unknown, unknown>, value: Code, unit: Unit): Acceptance[] {
  const members = [...wires] as [member: string | number, wire: string | number][];
  if (members.length > MOST_COMPARED) {
    const byWire = unit.use(new Map(members.map(([member, wire]) => [wire, member])), js`members`);
    return [{ test: js`(quick = ${byWire}.get(${value})) !== undefined`, result: js`quick` }];
  }
  return members.map(([member, wire]) => ({
    test: js`${value} === ${wire}`,
    result: unit.use(member, js`member`),
  }));
}

/** The source of the data for a member of an enum, and of `undefined` for any other value. */
export function wireOf(wires: ReadonlyMap<unknown, unknown>, value: Code, unit: Unit): Code {
  if (wires.size > MOST_COMPARED) return js`${unit.use(wires, js`wires`)}.get(${value})`;
  const cases = [...wires].map(
    ([member, wire]) => js`${value} === ${unit.use(member, js`member`)} ? ${unit.use(wire, js`wire`)} : `,
  );
  return js`(${cases}undefined)`;
}

export function acceptedByType(node: TypeNode, value: Code, unit: Unit): Acceptance[] {
  const { guard, quick } = node.kind;
  if (node.form === 'nullable')
    return [{ test: js`${value} === null` }, ...acceptedByType(node.inner, value, unit)];
  if (guard) return [{ test: GUARDS[guard](value) }];
  if (node.form === 'one-of') return [{ test: js`(${isKeptByOneOf(node.kind, value)})` }];
  if (node.form === 'enum') return ofEnum(node.wires, value, unit);
  if (node.form === 'literal') {
    const literal = unit.use(node.value, js`literal`);
    return [{ test: js`${value} === ${literal}`, result: literal }];
  }
  if (node.form === 'checked' && node.inner.kind.guard)
    return [
      { test: js`(${GUARDS[node.inner.kind.guard](value)}) && ${withinBounds(value, node.bounds, unit)}` },
    ];
  if (readsStamps(node))
    return [{ test: js`typeof ${value} === 'object' && ${unit.use(isUsualDate, js`isDate`)}(${value})` }];
  if (!quick) return [];
  return [{ test: js`(quick = ${unit.use(quick, js`quick`)}(${value})) !== undefined`, result: js`quick` }];
}

/** What a field's rules make of `null` and of an absent key, where that is a constant. */
function acceptedAsEmpty(field: FieldModel, value: Code): (Acceptance | false)[] {
  const { whenNull, whenAbsent, emptyData, absentData, defersAbsent, key, steps } = field;
  const isAbsent = key.only !== undefined && !steps.transformsAbsent && js`${value} === undefined`;
  const keepsNull = whenNull === 'null' && emptyData === undefined && !steps.transform && !absentData;
  return [
    keepsNull && { test: js`${value} === null` },
    isAbsent && whenAbsent === 'skip' && { test: isAbsent },
    isAbsent &&
      whenAbsent === 'null' &&
      emptyData === undefined &&
      !defersAbsent && { test: isAbsent, result: js`null` },
  ];
}

/** A secret field is not direct only for the sake of its messages, and accepted data has none. */
export function acceptedByField(field: FieldModel, value: Code, unit: Unit): Acceptance[] {
  const { guard, type, steps, absentData, isDirect, secret } = field;
  const isPlain = !absentData && !steps.prepare && !steps.convert && !steps.transform;
  const inner = type.form === 'nullable' ? type.inner : type;
  const isTyped = isDirect || (secret && isPlain && inner.form === 'checked');
  const byType = isTyped ? acceptedByType(inner, value, unit) : guard ? [{ test: GUARDS[guard](value) }] : [];
  // What `null` means is for the field to say.
  const mayTakeNull = !guard && field.type.kind.takesNull;
  const there = byType.map((each) =>
    mayTakeNull ? { ...each, test: js`${value} !== null && (${each.test})` } : each,
  );
  return [...there, ...acceptedAsEmpty(field, value).filter((each) => each !== false)];
}

/** A statement that leaves the accepted value in its variable, and else runs the block `otherwise`. */
export function accepting(accepted: readonly Acceptance[], value: Code, otherwise: Code): Code {
  const branches = accepted.map(
    ({ test, result }) => js`if (${test}) {${result && js` ${value} = ${result}; `}}`,
  );
  return joined(js`\n  else `, [...branches, js`{\n    ${otherwise}\n  }`]);
}
