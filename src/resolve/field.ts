// One field of a plan: its kind, and the rules for absent, null and empty values.

import type { FieldFacts } from '../declare/facts.js';
import { tagOf } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { Run } from '../errors/run.js';
import { getData, isPlain, type Properties } from '../json/values.js';
import { anyKind } from '../kinds/json.js';
import type { Kind } from '../kinds/kind.js';
import { fieldKind } from './field-kind.js';
import type { Slot } from './layout.js';
import type { Plan } from './plan.js';
import type { Scope } from './scope.js';
import type { Needs } from './verify.js';

export interface Field {
  readonly slot: Slot;
  readonly property: string;
  /** Its key, then its aliases. An embedded object and `@Rest` have none. */
  readonly keys: readonly string[];
  readonly kind: Kind;
  /** The plan of an embedded object. */
  readonly embedded: Plan | undefined;
  readonly rest: boolean;
  /** Whether every object inherits a property of this name, such as `constructor`. */
  readonly inherited: boolean;
  readonly required: boolean;
  readonly optional: boolean;
  readonly nullable: boolean;
  /** Whether an absent key or an unset property stands for `null`. */
  readonly absentIsNull: boolean;
  /** Whether `null` stands for an absent key or an unset property. */
  readonly nullIsAbsent: boolean;
  /** The data that `null` is read as, with `empty: true`. */
  readonly emptyData: unknown;
  readonly omitEmpty: boolean;
  readonly omitZero: boolean;
  /** The user's step before the kind writes, or in place of its reading. */
  readonly transform: ((value: unknown, owner: Properties, run: Run) => unknown) | undefined;
  /** Whether that step also sees `null`, and an absent value. */
  readonly transformsNull: boolean;
  readonly transformsAbsent: boolean;
  /** Whether a value that is there goes straight to the kind, with no rule in between. */
  readonly direct: boolean;
  readonly holdsClasses: boolean;
}

/** Whether `@OmitZero` or `@OmitEmpty` leaves a value out, as far as that shows without writing it. */
export function isOmitted(
  { omitEmpty, omitZero }: Pick<FieldFacts, 'omitEmpty' | 'omitZero'>,
  value: unknown,
): boolean {
  if (value === undefined || value === null || value === '') return !!(omitEmpty || omitZero);
  if (typeof value !== 'object') return !!omitZero && (value === 0 || value === 0n || value === false);
  if (!omitEmpty) return false;
  if (Array.isArray(value)) return !value.length;
  if (isPlain(value)) return !Object.keys(value).length;
  return (
    /^(Map|Set|Uint8Array)$/.test(tagOf(value)) &&
    (value as Iterable<unknown>)[Symbol.iterator]().next().done === true
  );
}

/** What an object holds in a field's property. */
export function propertyOf(owner: Properties, { inherited, property }: Field): unknown {
  return inherited ? getData(owner, property) : owner[property];
}

/** Whether written data is an object with no key. */
export function isBlank(data: unknown): boolean {
  return isPlain(data) && !Object.keys(data).length;
}

function auditInitial({ member: { facts, initial } }: Slot, scope: Scope): void {
  if (isOmitted(facts, initial)) return;
  const { untyped, configuration } = scope.with({
    reading: false,
    medium: scope.profile.storage ? 'storage' : 'json',
  });
  if (facts.omitEmpty && isBlank(untyped.encode(initial, new Run(configuration.limits, undefined)))) return;
  throw new DefinitionError(
    `what @${facts.omitEmpty ? 'OmitEmpty' : 'OmitZero'} leaves out would be read back as the initial value; start the field empty, or drop the decorator`,
  );
}

function emptyDataOf(kind: Kind): unknown {
  if (/^(string|delimited|unknown)$/.test(kind.name)) return '';
  if (/^(array|set)$/.test(kind.name)) return [];
  if (/^(record|map)$/.test(kind.name)) return {};
  throw new DefinitionError(
    `\`empty: true\` needs a string, an array or a map, but its type is ${kind.label}; drop it`,
  );
}

export function planField(slot: Slot, embedded: Plan | undefined, scope: Scope, needs: Needs): Field {
  const { property, facts, origin, initial } = slot.member;
  const classesBefore = needs.classes.length;
  const kind = embedded
    ? { ...anyKind, label: embedded.type.name, takesNull: false }
    : fieldKind(slot, scope, needs);
  const { reading, partial, medium, profile } = scope.key;
  const { omitEmpty = false, omitZero = false, convert } = facts;
  const omits = omitEmpty || omitZero;
  const loose = origin === 'plugin';
  const optional = !!facts.optional || loose;
  const nullable = !!(facts.nullable || kind.nullable) || loose;
  const hasInitial = initial !== undefined;
  const mayBeAbsent =
    optional || nullable || hasInitial || omits || origin === 'instance' || !!facts.rest || !!slot.unread;
  if (reading && omits && hasInitial) needs.audits.push([slot.where, () => auditInitial(slot, scope)]);

  const encode = reading ? undefined : convert?.encode;
  const step = facts.transform ?? encode;
  return {
    slot,
    property,
    keys: slot.keys,
    kind,
    embedded,
    rest: !!facts.rest,
    inherited: property in Object.prototype && !slot.member.accessor,
    required: !mayBeAbsent && !partial,
    optional,
    nullable,
    absentIsNull: nullable && !optional && !partial && (reading ? !hasInitial : medium !== 'storage'),
    // SQL has no absent column, only NULL.
    nullIsAbsent: !nullable && (reading ? medium === 'storage' && optional : mayBeAbsent && !kind.takesNull),
    emptyData: facts.nullIsEmpty ? emptyDataOf(kind) : undefined,
    omitEmpty,
    omitZero,
    transform:
      step &&
      ((value, owner, run) =>
        run[reading ? 'attemptNow' : 'attempt'](() => step(value, { profile, context: run.context, owner }))),
    transformsNull: !!facts.transform,
    transformsAbsent: !!facts.transform && (reading ? !!facts.transformsAbsent && !partial : true),
    direct: !step && (reading ? medium === 'json' && !convert : !omits && !facts.nullIsEmpty),
    holdsClasses:
      !!embedded || (needs.classes.length > classesBefore && !facts.transform && !convert?.decode),
  };
}
