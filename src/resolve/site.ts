// Turning a type into a kind, at one place.
import type { DateTime, Duration } from 'luxon';
import type { FieldFacts } from '../declare/facts.js';
import type { JsonForms } from '../declare/plugin.js';
import { describe } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { checkedOptions } from '../errors/options.js';
import { RawJson } from '../json/raw.js';
import { type Class, classOf, isBytes } from '../json/values.js';
import { listKind } from '../kinds/array.js';
import { bigintTextKind } from '../kinds/bigint.js';
import { bytesKind } from '../kinds/bytes.js';
import { foreignKind } from '../kinds/custom.js';
import { type EnumOptions, type EnumValues, enumKind } from '../kinds/enum.js';
import type { Kind } from '../kinds/kind.js';
import { queryKind } from '../kinds/query.js';
import { rawKind } from '../kinds/raw.js';
import { recursiveKind } from '../kinds/recursive.js';
import type { RuntimeSite } from '../kinds/runtime.js';
import { booleanKind, numberKind, stringKind } from '../kinds/scalars.js';
import { cleanedKind, fromText, jsonStringKind } from '../kinds/text.js';
import { dateKind, isDate } from '../kinds/time/date.js';
import { durationKind } from '../kinds/time/duration.js';
import {
  DATE_OPTIONS,
  type DateFormatSpec,
  type DateKind,
  type DateOptions,
  type DateSpec,
} from '../kinds/time/types.js';
import { type ClassKind, type Type, type TypeOf, unwrap, type Variant } from '../kinds/type.js';
import { valueKind } from '../kinds/value.js';
import { classBehind, VAGUE } from './field-type.js';
import { isDecorated } from './members.js';
import type { Scope } from './scope.js';
import { type Needs, newNeeds, verify } from './verify.js';

/** What the sites within one field, or one root type, share. */
export interface Place {
  /** `Class.property`, for messages. */
  readonly where: string;
  /** The facts that reach into collections. */
  readonly facts: FieldFacts;
  /** Those of them that have found something to apply to. */
  readonly applied: (keyof FieldFacts)[];
  /** Under a storage profile, whether the type was given for JSON, so that its formats do not hold. */
  readonly dropsFormats: boolean;
  /** The arrows and listed classes that are being resolved now. */
  readonly open: { readonly type: Type; readonly listed: boolean; kind?: Kind }[];
  /** Under a storage profile, the format of the field's `@DateFormat` for JSON. */
  readonly jsonDateFormat?: DateFormatSpec;
  readonly designType?: Class;
  readonly needs: Needs;
}

export function rootPlace(): Place {
  return { where: '', facts: {}, applied: [], open: [], dropsFormats: false, needs: newNeeds() };
}

const SCALARS = new Map<unknown, Kind>([
  [String, stringKind],
  [Number, numberKind],
  [Boolean, booleanKind],
  [BigInt, bigintTextKind],
]);

/** Classes that keep their data out of sight, and would be written as `{}`. */
const OPAQUE: readonly unknown[] = [RegExp, WeakMap, WeakSet, ArrayBuffer];
const TYPED_ARRAY: unknown = Object.getPrototypeOf(Uint8Array);

export class PlanSite implements RuntimeSite {
  constructor(
    private readonly scope: Scope,
    private readonly place: Place,
    /** Whether a query or a driver carries the values here. A row itself is not a column. */
    private readonly carried = true,
  ) {}

  get reading(): boolean {
    return this.scope.key.reading;
  }

  get profile(): string {
    return this.scope.profile.name;
  }

  get rejectsUnknown(): boolean {
    return (this.scope.key.unknownKeys ?? this.scope.profile.unknownKeys) === 'reject';
  }

  get designType(): Class | undefined {
    return this.place.designType;
  }

  get column(): PlanSite {
    return new PlanSite(this.scope, this.place);
  }

  get items(): PlanSite {
    return this.scope.key.partial
      ? new PlanSite(this.scope.with({ partial: false }), this.place, this.carried)
      : this;
  }

  get inText(): PlanSite {
    return new PlanSite(this.scope.with({ inText: true }), this.place);
  }

  get keys(): PlanSite {
    return new PlanSite(this.scope.with({ inText: true }), { ...this.place, facts: {} });
  }

  get runtimeKind(): Kind {
    return this.scope.runtimeKind(this.carried);
  }

  /** A type as JSON text in a string. */
  jsonText(type: Type): Kind {
    return jsonStringKind(this.inText.resolve(type), this.scope.profile.duplicateKeys === 'reject');
  }

  resolve(given: Type): Kind {
    const type = unwrap(given);
    const { open } = this.place;
    const outer = open.find((entry) => entry.type === type);
    if (outer && typeof type !== 'function') return recursiveKind(() => outer.kind as Kind);
    // A listed class may be its own wire type, as in [String, t.custom(String, ...)].
    const carrier = outer?.listed
      ? undefined
      : this.scope.profile.types?.find(([listed]) => listed === type)?.[1];
    if (!carrier && given === type) return this.finish(type);

    const entry: Place['open'][number] = { type, listed: !!carrier };
    open.push(entry);
    entry.kind = carrier ? foreignKind(type as Class, this.resolve(carrier)) : this.finish(type);
    open.pop();
    return entry.kind;
  }

  private finish(type: Type): Kind {
    const kind = this.build(type);
    // What a nullable type holds has been through here.
    return kind.nullable ? kind : this.carry(this.spell(kind), type);
  }

  resolveChecked(type: Type): Kind {
    const place = rootPlace();
    const kind = new PlanSite(this.scope, place, this.carried).resolve(type);
    verify(place.needs);
    return kind;
  }

  declaredClassOf(value: object): Class | undefined {
    const listed = this.scope.profile.types?.find(([type]) => value instanceof type)?.[0];
    const type = classOf(value);
    const writesItself = value instanceof RawJson || ('toJSON' in value && !isDate(value) && !isBytes(value));
    return (
      (listed as Class | undefined) ?? (writesItself || isDecorated(type, this.scope) ? type : undefined)
    );
  }

  /** The kind of a type, before the field's decorators and the medium have their say. */
  build(type: Type): Kind {
    if (Array.isArray(type) && type.length === 1) return listKind(this.items.resolve(type[0]));
    if ((type as TypeOf<unknown> | undefined)?.kindAt) return (type as TypeOf<unknown>).kindAt(this);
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
    const scalar = SCALARS.get(type);
    if (scalar) return scalar;
    if (type === Date) return this.dateKind();
    if (type === RawJson) return rawKind(() => this.runtimeKind);
    if ('isDateTime' in type) return this.dateKind(undefined, undefined, type as unknown as typeof DateTime);
    if ('isDuration' in type) return durationKind('iso', type as unknown as typeof Duration);
    if (type === Uint8Array || type.prototype instanceof Uint8Array)
      return bytesKind('base64', type as typeof Uint8Array);
    const isValue = typeof type.prototype.toJSON === 'function' && !isDecorated(type as Class, this.scope);
    if (!isValue) return this.classKind(type);
    const walked: Type = { kindAt: (site) => site.classKind(type) };
    return valueKind(type as Class, this, () => this.resolveChecked(walked));
  }

  /** Applies the field's decorators that reach a scalar wherever it stands. */
  private spell(given: Kind): Kind {
    const { facts, applied } = this.place;
    let kind = given;
    if (facts.enum && (kind === stringKind || kind === numberKind || kind.name === 'int'))
      kind = this.enumKind(facts.enum.values);
    if (facts.asString && (kind.wire === 'number' || kind.wire === 'boolean' || kind.name === 'bigint')) {
      applied.push('asString');
      if (kind.wire !== 'string') kind = fromText(kind, true);
    }
    if ((facts.trim || facts.letterCase) && kind.wire === 'string' && kind.name !== 'json-string') {
      applied.push('trim', 'letterCase');
      if (this.reading) kind = cleanedKind(kind, facts.trim, facts.letterCase);
    }
    return kind;
  }

  private jsonForms(type: Type): JsonForms {
    // The type is resolved a second time, which is not the same as meeting it inside itself.
    const site = new PlanSite(this.scope, {
      ...this.place,
      open: this.place.open.filter(({ listed }) => listed),
    });
    return { data: () => site.inText.resolve(type), text: () => site.jsonText(type) };
  }

  private carry(kind: Kind, type: Type): Kind {
    const { key, profile } = this.scope;
    if (key.inText || !this.carried) return kind;
    if (key.medium === 'query') return queryKind(kind);
    return profile.storage?.carry(kind, this.jsonForms(type)) ?? kind;
  }

  classKind(given: Type, variant?: Variant): ClassKind {
    const [type, filled] = classBehind(given);
    const kind = this.scope.classKind(
      type,
      variant && filled ? { ...filled, ...variant } : (variant ?? filled),
    );
    this.place.needs.classes.push(kind);
    return kind;
  }

  dateKind(format?: DateFormatSpec, options?: DateOptions, dateTime?: typeof DateTime): Kind {
    const { facts, applied, dropsFormats } = this.place;
    const { dateFormat, zone = 'UTC' } = this.scope.profile;
    const given = !dropsFormats && (format !== undefined || options);
    const own =
      facts.date ?? (given ? { ...checkedOptions(options ?? {}, DATE_OPTIONS), format } : undefined);
    const jsonFormat = this.place.jsonDateFormat ?? (dropsFormats ? format : undefined);
    const make = (): DateKind =>
      dateKind({ ...own, format: own?.format ?? dateFormat, jsonFormat, defaultZone: zone, dateTime });
    const kind = own || jsonFormat ? make() : this.scope.plainDateKind(dateTime ?? Date, make);
    applied.push('date');
    if (kind.unreadable) this.unreadable(kind.unreadable);
    return kind;
  }

  dateSpec(): DateSpec {
    const { facts, applied, jsonDateFormat } = this.place;
    const { dateFormat, zone = 'UTC' } = this.scope.profile;
    applied.push('date');
    return { ...facts.date, defaultFormat: dateFormat, jsonFormat: jsonDateFormat, defaultZone: zone };
  }

  enumKind(values: EnumValues, options?: EnumOptions): Kind {
    const { facts, applied, dropsFormats } = this.place;
    applied.push('enum');
    if (facts.enum) return enumKind(facts.enum.values, facts.enum.options);
    return enumKind(values, dropsFormats ? { fallback: options?.fallback, as: 'value' } : options);
  }

  audit(check: () => void): void {
    this.place.needs.audits.push([this.place.where, check]);
  }

  unreadable(reason: string): void {
    if (this.reading) this.place.needs.unreadable.push(this.place.where + reason);
  }
}
