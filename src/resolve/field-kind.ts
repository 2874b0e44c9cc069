// The kind of one field: its type, with the decorators that wrap it.

import type { Converter, FieldFacts } from '../declare/facts.js';
import { DefinitionError } from '../errors/errors.js';
import { FAILED, type Run } from '../errors/run.js';
import { isPlain } from '../json/values.js';
import { listKind } from '../kinds/array.js';
import { anyKind, jsonType, scalarsKind } from '../kinds/json.js';
import { deriveKind, type Kind, mergeWith } from '../kinds/kind.js';
import { mapKind, recordType } from '../kinds/record.js';
import { runtimeType } from '../kinds/runtime.js';
import { type ClassKind, type Type, unwrap } from '../kinds/type.js';
import type { Slot } from './layout.js';
import { holding } from './profile-facts.js';
import type { Scope } from './scope.js';
import { PlanSite } from './site.js';
import type { Needs } from './verify.js';

const REACHING: readonly [fact: keyof FieldFacts, mistake: string][] = [
  ['date', '@DateFormat needs a Date or a DateTime'],
  ['enum', '@Enum needs a String or a Number'],
  ['asString', '@AsString needs a number or a boolean'],
  ['trim', '@Trim needs a string'],
  ['letterCase', '@Lowercase and @Uppercase need a string'],
];

/** An undecorated property that starts as an object of no known type, such as a cache, is never read. */
export function isInternal({ member: { origin, initial }, type }: Slot): boolean {
  return (
    origin === 'instance' &&
    !type &&
    typeof initial === 'object' &&
    initial !== null &&
    !Array.isArray(initial) &&
    !isPlain(initial)
  );
}

function typeForUnknown(
  { member: { origin, initial, facts } }: Slot,
  { key: { reading, medium } }: Scope,
): Type {
  if (facts.rest) return recordType(medium === 'storage' ? runtimeType : jsonType);
  if (!reading || origin === 'plugin') return runtimeType;
  if (origin === 'instance' && Array.isArray(initial)) return [jsonType];
  if (origin === 'instance' && isPlain(initial)) return recordType(jsonType);
  if (origin === 'instance') return { kindAt: () => scalarsKind };
  throw new DefinitionError(
    'its type is unknown, so it cannot be read; declare it, as in @Field(String), @Field([Item]), @Nullable(() => Item) or @Field(t.json)',
  );
}

/** Writes by run-time type, but a plain object under a declared class still loses what that class hides. */
function looseKind(declared: Kind, classes: readonly ClassKind[], site: PlanSite): Kind {
  const runtime = site.runtimeKind;
  const only =
    classes.length && classes.every(({ type }) => type === classes[0]?.type) ? classes[0] : undefined;
  const forPlain =
    only && declared.name !== 'record'
      ? site.classKind(only.type, { ...only.variant, open: true })
      : declared.wire === 'array'
        ? (declared.item ?? declared)
        : declared;
  const each: Kind = deriveKind(runtime, {
    encode(value, run) {
      if (Array.isArray(value) || value instanceof Set) return list.encode([...value], run);
      if (value instanceof Map) return map.encode(value, run);
      return (isPlain(value) ? forPlain : runtime).encode(value, run);
    },
  });
  const list = listKind(each);
  const map = mapKind(site.keys.runtimeKind, each);
  const writer = classes.length ? each : runtime;
  return deriveKind(declared, { guard: declared.guard, encode: writer.encode, print: writer.print });
}

function convertedKind(kind: Kind, { encode, decode }: Converter, profile: string): Kind {
  const convert = (value: unknown, run: Run): unknown =>
    value === FAILED || value === null || value === undefined
      ? value
      : run.attemptNow(() => decode?.(value, { profile, context: run.context }));
  return deriveKind(kind, {
    decode: (data, run) => convert(kind.decode(data, run), run),
    merge(current, data, run, undo) {
      const info = { profile, context: run.context, owner: undefined };
      const before = kind.merge && encode && current ? run.attempt(() => encode(current, info)) : current;
      return before === FAILED ? FAILED : convert(mergeWith(kind, before, data, run, undo), run);
    },
  });
}

/** Wraps both ways of reading, `decode` and `merge`, in one step. */
function around(
  kind: Kind,
  step: (data: unknown, run: Run, read: (data: unknown) => unknown) => unknown,
): Kind {
  return deriveKind(kind, {
    decode: (data, run) => step(data, run, (given) => kind.decode(given, run)),
    merge: (current, data, run, undo) =>
      step(data, run, (given) => mergeWith(kind, current, given, run, undo)),
  });
}

function readingKind(given: Kind, { member: { facts }, secret }: Slot, profile: string): Kind {
  const { prepare, convert } = facts;
  let kind = given;
  if (prepare) {
    kind = around(kind, (data, run, read) => {
      const prepared = data === null ? data : run.attemptNow(() => prepare(data));
      return prepared === FAILED ? FAILED : read(prepared);
    });
  }
  if (convert?.decode) kind = convertedKind(kind, convert, profile);
  if (!secret) return kind;
  return { ...around(kind, (data, run, read) => run.secretly(() => read(data))), guard: kind.guard };
}

/** Throws a `DefinitionError` if the field's type or decorators are wrong. */
export function fieldKind(slot: Slot, scope: Scope, needs: Needs): Kind {
  const { facts, entries, origin } = slot.member;
  const { name: profile, storage, chain } = scope.profile;
  const { reading } = scope.key;
  const dropsFormats = !!storage && !holding(entries, chain).some((entry) => entry.facts.type);
  const place = {
    where: slot.where,
    open: [],
    facts,
    applied: [] as (keyof FieldFacts)[],
    dropsFormats,
    jsonDateFormat:
      storage && holding(entries, ['default']).findLast((entry) => entry.facts.date)?.facts.date?.format,
    needs,
    designType: slot.designType,
  };
  const site = new PlanSite(scope, place);
  const known = needs.classes.length;

  if (facts.transform && !facts.ownsType)
    return reading ? readingKind(anyKind, slot, profile) : site.runtimeKind;
  const type = slot.type ?? typeForUnknown(slot, scope);
  // The keys of @Rest stand in the row itself, so it is no column.
  let kind = facts.rest
    ? site.build(unwrap(type))
    : site.resolve(facts.jsonString ? { kindAt: () => site.jsonText(type) } : type);
  const stray = REACHING.find((entry) => facts[entry[0]] && !place.applied.includes(entry[0]));
  if (stray) {
    throw new DefinitionError(
      `${stray[1]}, alone or in a collection, but its type is ${kind.label}; change one of the two`,
    );
  }
  if (facts.rest && (kind.name !== 'record' || facts.convert)) {
    throw new DefinitionError(
      `@Rest needs a record and no @Convert, but its type is ${kind.label}; use t.record(t.json)`,
    );
  }
  if (reading) return readingKind(kind, slot, profile);
  if (origin === 'plugin' && slot.type && !facts.ownsType && !storage)
    kind = looseKind(kind, needs.classes.slice(known), site);
  return kind;
}
