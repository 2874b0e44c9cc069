// Turning a type into a kind, at one place.

import type { DateTime } from 'luxon';
import { listKind } from '../../types/array.js';
import { builderKinds } from '../../types/builder-table.js';
import { type EnumOptions, type EnumValues, enumKind } from '../../types/enum.js';
import { type Kind } from '../../types/kind.js';
import { recursiveKind } from '../../types/recursive.js';
import { intKind, numberKind, stringKind } from '../../types/scalars.js';
import { isDate } from '../../types/time/date.js';
import { type DateFormatSpec, type DateOptions, type DateSpec } from '../../types/time/types.js';
import { type ClassKind, type Type, type TypeOf, unwrap, type Variant } from '../../types/type.js';
import { type Form, formOf, nodeOf, withOwnShortcuts } from '../../types/type-node.js';
import { type RuntimeSite } from '../../types/untyped.js';
import { type FieldFacts } from '../declare/facts.js';
import { RawJson } from '../json/raw.js';
import { type Class, classOf, isBytes } from '../json/values.js';
import { type AnyCase } from '../json/wire-key.js';
import { type Hides } from '../orms/hook.js';
import { constructorKind } from './constructor-kind.js';
import { dateKindAt, dateSpecAt } from './date-spec.js';
import { hidesIn, refuseFlattened } from './entities.js';
import { extensions } from './extensions.js';
import { isDecorated } from './properties.js';
import { classBehind, unionOrClass } from './property-type.js';
import { type FieldContext, type Resolving } from './records.js';
import { textOptionsOf, verify } from './verify.js';

/** The forms that must know how a text spelled their values. */
const SPELLED: readonly Form[] = ['decimal', 'raw'];

/** The context of a type that stands in no field. */
export function rootContext(facts: FieldFacts = {}): FieldContext {
  const dependencies = { classes: [], audits: [], mistakes: [] };
  return { where: '', facts, applied: new Set(), open: [], dependencies };
}

export class TypeSite implements RuntimeSite {
  constructor(
    readonly resolver: Resolving,
    readonly context = rootContext(),
    /** Whether a query or a driver carries the values here. A row itself is not a column. */
    private readonly isColumn = true,
  ) {}

  get hides(): Hides {
    return hidesIn(this.resolver);
  }

  checkToJson(value: object, data: unknown): void {
    refuseFlattened(value, data, this.resolver);
  }

  get reading(): boolean {
    return this.resolver.options.reading;
  }

  get profile(): string {
    return this.resolver.options.profile;
  }

  get profiles(): readonly string[] {
    return this.resolver.options.profiles;
  }

  get readsText(): boolean {
    return this.resolver.view.medium === 'query';
  }

  get isInStoredJson(): boolean {
    return !!this.resolver.profile.storage && !!this.resolver.options.inText;
  }

  get isStored(): boolean {
    return !!this.resolver.profile.storage && !this.resolver.options.inText;
  }

  get anyCase(): AnyCase | undefined {
    return this.resolver.profile.keyCase === 'ignore' ? extensions.anyCase?.matcher() : undefined;
  }

  get rejectsUnknown(): boolean {
    return (this.resolver.options.unknownKeys ?? this.resolver.profile.unknownKeys) === 'reject';
  }

  get designType(): Class | undefined {
    return this.context.designType;
  }

  get column(): TypeSite {
    // A column holds a field's value, which the call's type does not cut.
    return new TypeSite(this.resolver, this.isColumn ? this.context : { ...this.context, facts: {} });
  }

  get items(): TypeSite {
    if (!this.resolver.options.partial) return this;
    const whole = this.resolver.with({ partial: false, inPartial: !this.reading });
    return new TypeSite(whole, this.context, this.isColumn);
  }

  get inText(): TypeSite {
    return new TypeSite(this.resolver.with({ inText: true }), this.context);
  }

  get keys(): TypeSite {
    return new TypeSite(this.resolver.with({ inText: true }), { ...this.context, facts: {} });
  }

  get runtimeKind(): Kind {
    return this.resolver.runtimeKind(this.isColumn);
  }

  /** A type as JSON text in a string. */
  jsonText(type: Type): Kind {
    const options = textOptionsOf(this.context.dependencies, this.resolver);
    return extensions.textFormats?.jsonString(this.inText.resolve(type), options) as Kind;
  }

  resolve(given: Type): Kind {
    const type = unwrap(given);
    const { open } = this.context;
    const outer = open.find((entry) => entry.type === type);
    if (outer && typeof type !== 'function') return recursiveKind(() => outer.kind as Kind);
    // A listed class may be its own wire type, as in [String, t.custom(String, ...)].
    const isListable = typeof type === 'function' && !outer?.listed;
    const listed = isListable ? extensions.listedType?.(type as Class, this.resolver.profile) : undefined;
    if (!listed && given === type) return this.#finish(type);

    const entry: FieldContext['open'][number] = { type, listed: !!listed };
    open.push(entry);
    entry.kind = listed ? listed(this) : this.#finish(type);
    open.pop();
    return entry.kind;
  }

  /** The kind of a type, with what the field's decorators and the medium do to it. */
  #finish(type: Type): Kind {
    const { context, resolver, reading } = this;
    const { facts } = context;
    let kind = this.build(type);
    if (SPELLED.includes(formOf(kind))) context.dependencies.needsSpellings = true;
    // What a nullable type holds has been through here.
    if (kind.nullable) return kind;
    if (facts.enum && [stringKind, numberKind, intKind].includes(kind))
      kind = this.enumKind(facts.enum.values);
    const { form } = nodeOf(kind);
    kind = extensions.textFormats?.onScalar(kind, context, reading) ?? kind;
    if (facts.rules) kind = extensions.rules?.onScalar(kind, form, context, reading) ?? kind;
    if (resolver.options.inText || !this.isColumn) return kind;
    if (resolver.options.editor) return resolver.options.editor.kindOf(kind, type, resolver);
    if (resolver.options.medium === 'query') return resolver.queryKind(kind);
    return (this.isStored && extensions.storage?.columnKind(kind, type, this)) || kind;
  }

  resolveChecked(type: Type): Kind {
    const site = new TypeSite(this.resolver, rootContext(), this.isColumn);
    const kind = site.resolve(type);
    verify(site.context.dependencies);
    return kind;
  }

  declaredClassOf(value: object): Class | undefined {
    const listed = this.resolver.profile.types?.find(([type]) => value instanceof type)?.[0];
    const type = classOf(value);
    const writesItself = value instanceof RawJson || ('toJSON' in value && !isDate(value) && !isBytes(value));
    const isDeclared =
      writesItself || this.resolver.profile.storage?.typeFor?.(type) || isDecorated(type, this.resolver);
    return (listed as Class | undefined) ?? (isDeclared ? type : undefined);
  }

  /** The kind of a type, before the field's decorators and the medium are applied. */
  build(type: Type): Kind {
    if (Array.isArray(type) && type.length === 1) return listKind(this.items.resolve(type[0]));
    if ((type as TypeOf<unknown> | undefined)?.kindAt)
      return withOwnShortcuts((type as TypeOf<unknown>).kindAt(this));
    return constructorKind(type, this, this.resolver);
  }

  classKind(given: Type, variant?: Variant): ClassKind {
    const [type, filled] = classBehind(given);
    const kind = this.resolver.classKind(type, { ...filled, ...variant });
    this.context.dependencies.classes.push(kind);
    if (!this.isColumn && this.resolver.profile.storage?.isFlat)
      this.audit(() => extensions.storage?.refusePaths(kind));
    return this.context.facts.subclasses === 'cut' && !this.reading ? kind.cutting() : kind;
  }

  memberKind(type: Type, given: Variant): Kind {
    const [behind, variant] = unionOrClass(type, given, this.resolver);
    return typeof behind === 'function' ? this.classKind(behind, variant) : behind.kindAt(this, variant);
  }

  isSubtype(type: Class): boolean {
    return this.resolver.classOptions(type).subtype !== undefined;
  }

  dateSpec(): DateSpec {
    return dateSpecAt(this);
  }

  get builderKinds(): object {
    return builderKinds;
  }

  dateKind(format?: DateFormatSpec, options?: DateOptions, dateTime?: typeof DateTime): Kind {
    const kind = dateKindAt(this, format, options, dateTime);
    if (kind.unreadable) this.unreadable(kind.unreadable);
    return kind;
  }

  enumKind(values: EnumValues, options?: EnumOptions): Kind {
    const { facts, applied, dropsFormats } = this.context;
    applied.add('enum');
    if (this.resolver.options.editor) return enumKind(facts.enum?.values ?? values, { as: 'value' });
    if (facts.enum) return enumKind(facts.enum.values, facts.enum.options);
    return enumKind(values, dropsFormats ? { as: 'value' } : options);
  }

  audit(check: () => void): void {
    this.context.dependencies.audits.push([this.context.where, check]);
  }

  unreadable(reason: string): void {
    if (this.reading) this.context.dependencies.mistakes.push(this.context.where + reason);
  }
}
