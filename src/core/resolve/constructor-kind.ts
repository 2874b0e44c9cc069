// The kind of a type that is a constructor: one of the platform's, Luxon's, or a class.
import type { DateTime, Duration } from 'luxon';
import { bigintTextKind } from '../../types/bigint.js';
import { bytesKind } from '../../types/bytes.js';
import { fileKind } from '../../types/file.js';
import { type Kind } from '../../types/kind.js';
import { rawKind } from '../../types/raw.js';
import { booleanKind, numberKind, stringKind } from '../../types/scalars.js';
import { isoDuration } from '../../types/time/iso-duration.js';
import { luxonIsoDurations } from '../../types/time/luxon-duration.js';
import { type Type } from '../../types/type.js';
import { type RuntimeSite } from '../../types/untyped.js';
import { valueKind } from '../../types/value.js';
import { hasDecorators } from '../declare/registry.js';
import { describe } from '../issues/describe.js';
import { DefinitionError } from '../issues/errors.js';
import { RawJson } from '../json/raw.js';
import { type Class } from '../json/values.js';
import { schemaClassesOf } from '../orms/hook.js';
import { refuseForeign } from './foreign.js';
import { isDecorated } from './properties.js';
import { VAGUE } from './property-type.js';
import { type Resolving } from './records.js';

const SCALARS = new Map<unknown, Kind>([
  [String, stringKind],
  [Number, numberKind],
  [Boolean, booleanKind],
  [BigInt, bigintTextKind],
]);

/** Classes that keep their data out of sight, and would be written as `{}`. */
const OPAQUE: readonly unknown[] = [RegExp, WeakMap, WeakSet, ArrayBuffer];
const TYPED_ARRAY: unknown = Object.getPrototypeOf(Uint8Array);

function refuseNonType(type: Type): asserts type is Class {
  if (typeof type !== 'function' || VAGUE.includes(type)) {
    const given = typeof type === 'function' ? type.name : describe(type);
    const remedy = Array.isArray(type)
      ? '[Item] holds exactly one type; for several, use t.tuple or t.oneOf'
      : `${given} is not a type; use a class, [Item], t.set, t.map, t.record, t.enum or t.json, and in an import cycle () => TheClass`;
    throw new DefinitionError(remedy);
  }
  if (OPAQUE.includes(type) || (type !== Uint8Array && Object.getPrototypeOf(type) === TYPED_ARRAY)) {
    throw new DefinitionError(
      `JSON cannot hold a ${type.name}; carry it with t.custom, or hide it with @Omit()`,
    );
  }
}

export function constructorKind(type: Type, site: RuntimeSite, resolver: Resolving): Kind {
  refuseNonType(type);
  const scalar = SCALARS.get(type);
  if (scalar) return scalar;
  if (type === Date) return site.dateKind();
  if (/^(File|Blob)$/.test(type.name) && Symbol.toStringTag in type.prototype) return fileKind(type.name);
  if (type === RawJson) return rawKind(site);
  if ('isDateTime' in type) return site.dateKind(undefined, undefined, type as unknown as typeof DateTime);
  if ('isDuration' in type) return isoDuration(luxonIsoDurations(type as unknown as typeof Duration));
  if (type === Uint8Array || type.prototype instanceof Uint8Array)
    return bytesKind(type as typeof Uint8Array);
  // Reading by the few fields that a schema's class decorates would lose the document's other paths.
  const isUnreadable = site.reading && schemaClassesOf(type).length > 0 && !hasDecorators(type);
  const isValue =
    typeof type.prototype.toJSON === 'function' && (isUnreadable || !isDecorated(type, resolver));
  if (!isValue) return site.memberKind(type, {});
  refuseForeign(type, resolver);
  const walked: Type = { kindAt: (at) => at.classKind(type) };
  return valueKind(type, site, () => site.resolveChecked(walked));
}
