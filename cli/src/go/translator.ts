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
import { JSON_VALUE, type Tastes } from '../leaves.js';
import { className } from '../names.js';
import type { PackageModule } from './folders.js';
import { Keys } from './keys.js';
import type { Mapping } from './mappings.js';
import { Methods } from './methods.js';
import type { GoPackage, Packages, TypeSpec } from './packages.js';
import { ANY_JSON, ANY_TEXT, keyTypeOf, shapeOf } from './shapes.js';
import { fieldsOf, type Placed } from './struct.js';
import { isExported } from './syntax.js';
import {
  type GoType,
  innerTypesOf,
  type MissingType,
  type NamedType,
  placeOf,
  pointee,
  type StructField,
  Types,
} from './types.js';
import { wellKnownTypes } from './well-known.js';

/** Where a type stands. `hint` names an anonymous struct there. */
export interface Site {
  readonly hint: string;
  readonly field: Pick<StructField, 'file' | 'line'>;
}

type Heading = Pick<Declaration, 'name' | 'module' | 'comment'>;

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
    private readonly packages: Packages,
    readonly tastes: Tastes,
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
    const finding = /^[^/]*\./.test(path)
      ? 'Run "go mod download", or add its folder'
      : "Add its package's folder";
    this.note(
      embedding ? placeOf(embedding) : place,
      `${qualifier}.${name} was not found in ${path}, so ${outcome}`,
      finding + mapping,
    );
  }

  fullNameOf(type: GoType): string | undefined {
    return type.kind === 'named' ? `${type.spec.file.home.path}.${type.spec.name}` : undefined;
  }

  mappingOf(type: GoType): Mapping | undefined {
    if (!this.mappings.length || (type.kind !== 'named' && type.kind !== 'missing')) return undefined;
    const { name } = type.kind === 'named' ? type.spec : type;
    const home = type.kind === 'named' ? type.spec.file.home : { path: type.path, name: type.qualifier };
    const mapping = this.mappings.findLast(
      (each) => each.name === name && this.packages.isCalled(home, each.qualifier),
    );
    if (mapping) mapping.isUsed = true;
    return mapping;
  }

  /** An embedded type that gives a struct its JSON, where the table or `--map` says what that is. */
  private lenderOf(type: GoType): GoType | undefined {
    const underlying = this.types.underlying(type);
    const marshaler = this.marshalerOf(type);
    if (underlying.kind !== 'struct') return undefined;
    if (!marshaler) {
      const embedded = underlying.fields
        .filter(({ isEmbedded }) => isEmbedded)
        .map((field) => pointee(field.type));
      return embedded.find((each) => each.kind === 'missing' && this.mappingOf(each));
    }
    const owner = this.methods.find(type, marshaler)?.owner as GoType;
    // With a method of its own for reading, it may take other forms too.
    const readsAlike =
      this.methods.find(type, 'UnmarshalJSON')?.owner === this.methods.find(owner, 'UnmarshalJSON')?.owner;
    const isKnown = this.mappingOf(owner) || (readsAlike && this.wellKnown.has(`${this.fullNameOf(owner)}`));
    return owner !== type && isKnown ? owner : undefined;
  }

  marshalerOf(type: GoType): string | undefined {
    return ['MarshalJSON', 'MarshalText'].find((name) => this.methods.find(type, name));
  }

  /** Whether its JSON does not follow from its declaration. */
  writesItself(type: GoType): boolean {
    return (
      !!(this.mappingOf(type) || this.marshalerOf(type) || this.lenderOf(type)) ||
      this.fullNameOf(type) === 'encoding/json.Number'
    );
  }

  /** Whether encoding/json refuses to write it. */
  isUnsupported(type: GoType): boolean {
    const underlying = this.types.underlying(type);
    const isRefused =
      underlying.kind === 'unsupported' || (underlying.kind === 'map' && !keyTypeOf(this, underlying.key));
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
  unnamedClass(placed: Placed, heading: Heading): Type {
    return this.classOf(placed, heading, parametersIn(placed.type));
  }

  typeOf(type: GoType, site: Site): Type {
    const known = this.translated.get(type);
    if (known) return known;
    const mapping = this.mappingOf(type);
    if (mapping) return this.mapped(type as NamedType | MissingType, mapping);
    if (type.kind === 'named') return this.remember(type, this.namedType(type, site));
    if (type.kind === 'struct') return this.remember(type, this.anonymousStruct(type, site));
    const shape = shapeOf(this, type, site);
    return type.kind === 'slice' || type.kind === 'map' ? nullable(shape) : shape;
  }

  private mapped(type: NamedType | MissingType, mapping: Mapping): Type {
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
    const lender = this.lenderOf(type);
    if (lender) return this.typeOf(lender, { hint, field });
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
    if (this.marshalerOf(type) || this.lenderOf(type))
      return this.translated.get(spec) ?? this.remember(spec, this.selfWriting(type));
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
      return withNil(shapeOf(this, underlying, site));
    }
    const alias = this.declare<AliasDeclaration>({ kind: 'alias', ...heading, type: JSON_VALUE });
    this.remember(type, withNil(named(alias)));
    alias.type = shapeOf(this, underlying, { hint: `${heading.name}Item`, field: spec });
    if (underlying.kind === 'basic') alias.constants = this.constantsOf(type, alias.type as Leaf);
    return withNil(named(alias));
  }

  private selfWriting(type: NamedType): Type {
    const { spec } = type;
    const name = `${spec.file.home.name}.${spec.name}`;
    const alias = (inner: Type): Type =>
      named(this.declare({ kind: 'alias', ...this.headingOf(spec), type: inner }));
    const lender = this.lenderOf(type) as NamedType | MissingType | undefined;
    if (lender) {
      const embedded = lender.kind === 'named' ? lender.spec.name : lender.name;
      if (!this.mappingOf(lender))
        this.note(
          placeOf(spec),
          `${name} has the promoted method of ${embedded}, so only that travels`,
          'If more should, give the embedded field a name',
        );
      const inner = this.typeOf(lender, { hint: className(spec.name), field: spec });
      return inner.kind === 'nullable' ? nullable(alias(inner.inner)) : alias(inner);
    }
    const method = this.methods.find(type, 'MarshalJSON');
    if (!method) return alias(ANY_TEXT);
    const whose = method.owner === type ? 'its own' : 'a promoted';
    this.note(
      placeOf(spec),
      `${name} has ${whose} MarshalJSON, so it is read as any JSON`,
      `Pass --map ${name}=EXPRESSION`,
    );
    return alias(ANY_JSON);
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
}
