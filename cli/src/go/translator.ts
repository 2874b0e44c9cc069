// From Go's types to the description of classes.
import {
  type AliasDeclaration,
  type ClassDeclaration,
  type Constant,
  type Declaration,
  type Leaf,
  type Note,
  named,
  nullable,
  type Place,
  type Type,
} from '../description.js';
import { InputError } from '../input.js';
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
} from '../leaves.js';
import { className } from '../names.js';
import type { PackageModule } from './folders.js';
import { Keys } from './keys.js';
import type { Mapping } from './mappings.js';
import { Methods } from './methods.js';
import type { GoPackage, Packages, TypeSpec } from './packages.js';
import { fieldsOf, type Placed } from './struct.js';
import { isExported } from './syntax.js';
import {
  type GoType,
  innerTypesOf,
  type MissingType,
  type NamedType,
  placeOf,
  type StructField,
  Types,
} from './types.js';
import { wellKnownTypes } from './well-known.js';

/** Where a type stands. `hint` names an anonymous struct there. */
interface Site {
  readonly hint: string;
  readonly field: Pick<StructField, 'file' | 'line'>;
}

type Heading = Pick<Declaration, 'name' | 'module' | 'comment'>;

/** What a type with its own methods writes. Its zero value is as unknown as its methods. */
const ANY_JSON = leaf('t.json', 'JsonValue');
const ANY_TEXT = leaf('String', 'string');
const LONGEST_TUPLE = 4;

function parametersIn(type: GoType): string[] {
  return type.kind === 'parameter' ? [type.name] : [...new Set(innerTypesOf(type).flatMap(parametersIn))];
}

/** A type as a part of a name: `PageOfUserList` for `Page[[]User]`. */
function spelled(type: GoType): string {
  const inner = innerTypesOf(type);
  if (type.kind === 'named')
    return className(type.spec.name) + (inner.length ? `Of${inner.map(spelled).join('And')}` : '');
  if (type.kind === 'struct') return 'Struct';
  if (!inner.length) return 'name' in type ? className(type.name) : 'Any';
  return inner.map(spelled).join('') + (type.kind === 'slice' ? 'List' : className(type.kind));
}

export class Translator {
  readonly types: Types;
  readonly methods: Methods;
  readonly keys: Keys;
  readonly declarations: Declaration[] = [];
  /** By import path. */
  readonly modules = new Map<string, PackageModule>();
  readonly notes = new Map<string, Note>();
  private readonly wellKnown: ReadonlyMap<string, Type>;
  private readonly given: ReadonlySet<GoPackage>;
  private readonly translated = new Map<unknown, Type>();
  /** Classes are filled in later, since they may form a long chain. */
  private readonly unfilled: [ClassDeclaration, Placed][] = [];

  constructor(
    packages: Packages,
    private readonly tastes: Tastes,
    private readonly mappings: readonly Mapping[],
  ) {
    this.types = new Types(packages);
    this.methods = new Methods(this.types);
    this.keys = new Keys(this.types);
    this.wellKnown = wellKnownTypes(tastes);
    this.given = new Set(packages.given);
  }

  /** Declares a type of the source, and all that it reaches. */
  add(spec: TypeSpec): void {
    const type = this.types.instance(spec);
    const site = { hint: className(spec.name), field: spec };
    const heading = this.headingOf(spec);
    if (spec.isAlias && type.kind === 'struct' && !this.translated.has(type))
      this.remember(type, this.structClass(type, heading, parametersIn(type)));
    else if (spec.isAlias && !spec.parameters.length)
      this.declare({ kind: 'alias', ...heading, type: this.typeOf(type, site) });
    else this.typeOf(type, site);
    for (let next = this.unfilled.pop(); next; next = this.unfilled.pop())
      next[0].fields = fieldsOf(next[1], next[0], this);
  }

  note(place: Place, message: string, remedy: string): void {
    this.notes.set(`${place.file}:${place.line}:${message}`, { ...place, message, remedy });
  }

  noteMissing({ path, qualifier, name, place }: MissingType, embedding?: StructField): void {
    const outcome = embedding ? 'the keys that it embeds go to @Rest' : 'it is read as any JSON';
    const mapping = embedding ? '' : `, or pass --map ${qualifier}.${name}=EXPRESSION`;
    const finding = /^[^/]*\./.test(path) ? 'Run "go mod download", or add its folder' : 'Add its folder';
    this.note(
      embedding ? placeOf(embedding) : place,
      `${qualifier}.${name} was not found in ${path}, so ${outcome}`,
      finding + mapping,
    );
  }

  fullNameOf(type: GoType): string | undefined {
    return type.kind === 'named' ? `${type.spec.file.home.path}.${type.spec.name}` : undefined;
  }

  private mappingOf(type: GoType): Mapping | undefined {
    if (type.kind !== 'named' && type.kind !== 'missing') return undefined;
    const { name } = type.kind === 'named' ? type.spec : type;
    const { path } = type.kind === 'named' ? type.spec.file.home : type;
    const packageName = type.kind === 'named' ? type.spec.file.home.name : type.qualifier;
    return this.mappings.findLast(
      (each) =>
        each.name === name &&
        (['', packageName].includes(each.qualifier) || `/${path}`.endsWith(`/${each.qualifier}`)),
    );
  }

  private marshalerOf(type: GoType): string | undefined {
    return ['MarshalJSON', 'MarshalText'].find((name) => this.methods.find(type, name));
  }

  /** Whether its JSON does not follow from its declaration. */
  writesItself(type: GoType): boolean {
    return (
      !!(this.mappingOf(type) || this.marshalerOf(type)) || this.fullNameOf(type) === 'encoding/json.Number'
    );
  }

  /** Whether encoding/json refuses to write it. */
  isUnsupported(type: GoType): boolean {
    const underlying = this.types.underlying(type);
    const isRefused =
      underlying.kind === 'unsupported' || (underlying.kind === 'map' && !this.keyTypeOf(underlying.key));
    return isRefused && !this.writesItself(type);
  }

  private moduleOf({ path, comment }: Pick<GoPackage, 'path' | 'comment'>): PackageModule {
    const module = this.modules.get(path) ?? { folder: '', prefix: '', hasIndex: true, comment };
    this.modules.set(path, module);
    return module;
  }

  private headingOf({ name, file, comment }: TypeSpec): Heading & { rank: number } {
    const rank = !isExported(name) ? 2 : this.given.has(file.home) ? 0 : 1;
    return { name: className(name), rank, module: this.moduleOf(file.home), comment };
  }

  private declare<D extends Declaration>(declaration: D): D {
    this.declarations.push(declaration);
    return declaration;
  }

  private remember(key: unknown, type: Type): Type {
    this.translated.set(key, type);
    return type;
  }

  private classOf(placed: Placed, heading: Heading, parameters: readonly string[]): Type {
    const generic = parameters.length ? { parameters } : {};
    const declaration = this.declare<ClassDeclaration>({
      kind: 'class',
      rank: 3,
      ...heading,
      ...generic,
      fields: [],
    });
    this.unfilled.push([declaration, placed]);
    return { kind: 'named', declaration, args: parameters.map((name) => ({ kind: 'parameter', name })) };
  }

  private structClass(type: GoType, heading: Heading, parameters: readonly string[]): Type {
    return this.classOf({ type, keys: this.keys.of(type), around: [] }, heading, parameters);
  }

  /** A class that the source has no name for. */
  unnamedClass(placed: Placed, heading: Heading, args: readonly GoType[]): Type {
    return this.classOf(placed, heading, [...new Set(args.flatMap(parametersIn))]);
  }

  typeOf(type: GoType, site: Site): Type {
    const known = this.translated.get(type);
    if (known) return known;
    const mapping = this.mappingOf(type);
    if (mapping) return this.mapped(type as NamedType | MissingType, mapping);
    if (type.kind === 'named') return this.remember(type, this.namedType(type, site));
    if (type.kind === 'struct') return this.remember(type, this.anonymousStruct(type, site));
    const shape = this.shapeOf(type, site);
    return type.kind === 'slice' || type.kind === 'map' ? nullable(shape) : shape;
  }

  private mapped(type: NamedType | MissingType, mapping: Mapping): Type {
    mapping.isUsed = true;
    const key = type.kind === 'named' ? type.spec : `${type.path}.${type.name}`;
    const heading =
      type.kind === 'named'
        ? this.headingOf(type.spec)
        : { name: className(type.name), rank: 1, module: this.moduleOf(type) };
    const { expression } = mapping;
    const value: Leaf = {
      kind: 'leaf',
      value: expression.startsWith('[') ? `${expression} as const` : expression,
    };
    return (
      this.translated.get(key) ??
      this.remember(key, named(this.declare({ kind: 'alias', ...heading, type: value })))
    );
  }

  private anonymousStruct(type: GoType, { hint, field }: Site): Type {
    const module = this.moduleOf(field.file.home);
    const marshaler = this.marshalerOf(type);
    if (marshaler === 'MarshalText') return ANY_TEXT;
    if (marshaler) {
      this.note(
        placeOf(field),
        'this struct has a promoted MarshalJSON, so it is read as any JSON',
        'Name the struct, and pass --map',
      );
      return ANY_JSON;
    }
    if (innerTypesOf(type).length) return this.structClass(type, { name: hint, module }, parametersIn(type));
    return (
      this.translated.get(module) ??
      this.remember(module, this.structClass(type, { name: 'EmptyStruct', module }, []))
    );
  }

  private namedType(type: NamedType, site: Site): Type {
    const { spec, args } = type;
    const wellKnown = this.wellKnown.get(this.fullNameOf(type) as string);
    if (wellKnown) return wellKnown;
    const underlying = this.types.underlying(type);
    if (underlying.kind === 'interface') return JSON_VALUE;
    const marshaler = this.marshalerOf(type);
    if (marshaler) return this.translated.get(spec) ?? this.remember(spec, this.selfWriting(type, marshaler));
    if (underlying.kind === 'unsupported') return JSON_VALUE;
    this.noteReaders(type);

    const isGeneric = parametersIn(type).length > 0;
    if (underlying.kind === 'struct' && isGeneric && type !== this.types.instance(spec)) {
      const generic = this.typeOf(this.types.instance(spec), site) as Type & { kind: 'named' };
      return { ...generic, args: args.map((each) => this.typeOf(each, site)) };
    }
    // What a field does with `null` or `omitempty` depends on its type, so each instance has a class of its own.
    const instance = args.length && !isGeneric ? { name: spelled(type), rank: 3 } : {};
    const heading = { ...this.headingOf(spec), ...instance };
    if (underlying.kind === 'struct')
      return this.structClass(type, heading, isGeneric ? spec.parameters : []);

    const withNil = (inner: Type): Type =>
      /^(slice|map|pointer)$/.test(underlying.kind) ? nullable(inner) : inner;
    if (isGeneric) {
      // An alias has no parameters, so it is spelled out, and is any JSON where it holds itself.
      this.remember(type, JSON_VALUE);
      return withNil(this.shapeOf(underlying, site));
    }
    const alias = this.declare<AliasDeclaration>({ kind: 'alias', ...heading, type: JSON_VALUE });
    this.remember(type, withNil(named(alias)));
    alias.type = this.shapeOf(underlying, { hint: `${heading.name}Item`, field: spec });
    if (underlying.kind === 'basic') alias.constants = this.constantsOf(type, alias.type as Leaf);
    return withNil(named(alias));
  }

  private selfWriting(type: NamedType, marshaler: string): Type {
    const { spec } = type;
    const isText = marshaler === 'MarshalText';
    const name = `${spec.file.home.name}.${spec.name}`;
    const owner = this.methods.find(type, marshaler)?.owner;
    const method = owner === type ? 'its own MarshalJSON' : 'a promoted MarshalJSON';
    const example = owner && this.fullNameOf(owner) === 'time.Time' ? ', such as Temporal.ZonedDateTime' : '';
    if (!isText)
      this.note(
        placeOf(spec),
        `${name} has ${method}, so it is read as any JSON`,
        `Pass --map ${name}=EXPRESSION${example}`,
      );
    return named(
      this.declare({ kind: 'alias', ...this.headingOf(spec), type: isText ? ANY_TEXT : ANY_JSON }),
    );
  }

  private noteReaders(type: NamedType): void {
    const reader = ['UnmarshalJSON', 'UnmarshalText'].find((name) => this.methods.find(type, name));
    const name = `${type.spec.file.home.name}.${type.spec.name}`;
    if (reader)
      this.note(
        placeOf(type.spec),
        `${name} has ${reader}, but is read only as Go writes it`,
        `If it comes in other forms, pass --map ${name}=EXPRESSION`,
      );
  }

  private constantsOf(type: NamedType, scalar: Leaf): Constant[] {
    const { constants } = this.types;
    return constants.ofType(type, type.spec.file.home).flatMap((spec) => {
      const exact = constants.of(spec)?.value;
      const isRounded = typeof exact === 'bigint' && scalar.type === 'number';
      const value = isRounded ? Number(exact) : exact;
      if (value !== undefined && (!isRounded || Number.isSafeInteger(value)))
        return [{ name: spec.name, value, comment: spec.comment }];
      const cause = value === undefined ? 'cannot be worked out' : 'is too large for a number';
      this.note(
        placeOf(spec),
        `the constant ${spec.name} ${cause}, so it is left out`,
        'Write its value where you need it',
      );
      return [];
    });
  }

  private basic(name: string): Leaf {
    if (name === 'string' || name === 'bool') return name === 'bool' ? BOOLEAN : STRING;
    if (name === 'int' || name.startsWith('float')) return name === 'int' ? INTEGER : NUMBER;
    return sizedInteger(name === 'uintptr' ? 'uint64' : name, this.tastes);
  }

  private keyTypeOf(key: GoType): Leaf | undefined {
    const underlying = this.types.underlying(key);
    const method = this.methods.find(key.kind === 'pointer' ? key.inner : key, 'MarshalText');
    const isText = method && (!method.needsAddress || key.kind === 'pointer');
    if (isText || underlying.kind === 'parameter' || underlying.kind === 'missing') return STRING;
    return underlying.kind === 'basic' && /string|int/.test(underlying.name)
      ? this.basic(underlying.name)
      : undefined;
  }

  private mapOf(key: GoType, value: GoType, site: Site): Type {
    const keyType = this.keyTypeOf(key);
    if (!keyType) return JSON_VALUE;
    // A map's value has no address, so Go misses a method that needs one, and writes what lies beneath.
    const missesMethod =
      !this.mappingOf(value) &&
      this.marshalerOf(value) &&
      this.methods.find(value, this.marshalerOf(value) as string)?.needsAddress;
    const inner = missesMethod ? JSON_VALUE : this.typeOf(value, site);
    if (missesMethod)
      this.note(
        placeOf(site.field),
        "Go misses a pointer's marshaling method on a map's value, so it is read as any JSON",
        'Make it a map of pointers',
      );
    return keyType === STRING ? { kind: 'record', inner } : { kind: 'map', key: keyType, inner };
  }

  private arrayOf(length: number | undefined, inner: Type, { field }: Site): Type {
    if (length === undefined) {
      this.note(
        placeOf(field),
        'the length of this array cannot be worked out, so any is read',
        'Write it as a number',
      );
      return { kind: 'list', inner };
    }
    if (!Number.isSafeInteger(length) || length < 0)
      throw new InputError(placeOf(field), `an array cannot have the length ${length}`);
    if (length > 0 && length <= LONGEST_TUPLE)
      return { kind: 'tuple', members: Array.from({ length }, () => inner) };
    return { kind: 'checked', inner: { kind: 'list', inner }, rules: { minItems: length, maxItems: length } };
  }

  /** A type that has no name, apart from a slice's or a map's `nil`. */
  private shapeOf(type: GoType, site: Site): Type {
    switch (type.kind) {
      case 'basic':
        return this.basic(type.name);
      case 'parameter':
        return { kind: 'parameter', name: type.name };
      case 'pointer':
        return nullable(this.typeOf(type.inner, site));
      case 'slice': {
        const item = this.types.underlying(type.inner);
        const isBytes = item.kind === 'basic' && item.name === 'uint8' && !this.marshalerOf(type.inner);
        return isBytes ? BYTES : { kind: 'list', inner: this.typeOf(type.inner, site) };
      }
      case 'array':
        return this.arrayOf(type.length, this.typeOf(type.inner, site), site);
      case 'map':
        return this.mapOf(type.key, type.inner, site);
      case 'missing':
        this.noteMissing(type);
        return ANY_JSON;
      default:
        return JSON_VALUE;
    }
  }
}
