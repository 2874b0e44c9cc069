// Go's types, with names resolved and type arguments filled in.
import type { Place } from '../description.js';
import { InputError } from '../input.js';
import { Constants } from './constants.js';
import type { GoFile, Packages, TypeSpec } from './packages.js';
import type { FieldSyntax, NameExpression, TypeExpression } from './syntax.js';

export interface NamedType {
  readonly kind: 'named';
  readonly spec: TypeSpec;
  readonly args: readonly GoType[];
}

/** A type whose declaration is nowhere to be found. */
export interface MissingType {
  readonly kind: 'missing';
  /** The import path, and what the source calls the package. */
  readonly path: string;
  readonly qualifier: string;
  readonly name: string;
  readonly place: Place;
}

export interface StructField extends Omit<FieldSyntax, 'type'> {
  readonly type: GoType;
  readonly file: GoFile;
}

export interface StructType {
  readonly kind: 'struct';
  readonly fields: readonly StructField[];
}

export type GoType =
  | NamedType
  | MissingType
  | StructType
  | { readonly kind: 'basic' | 'parameter'; readonly name: string }
  | { readonly kind: 'pointer' | 'slice'; readonly inner: GoType }
  | { readonly kind: 'array'; readonly length: number | undefined; readonly inner: GoType }
  | { readonly kind: 'map'; readonly key: GoType; readonly inner: GoType }
  | { readonly kind: 'interface'; readonly methods: readonly string[]; readonly embedded: readonly GoType[] }
  | { readonly kind: 'unsupported' };

export type UnderlyingType = Exclude<GoType, NamedType>;

type Bindings = ReadonlyMap<string, GoType>;

const NO_BINDINGS: Bindings = new Map();
const ANY: GoType = { kind: 'interface', methods: [], embedded: [] };
/** A generic type that passes itself ever longer arguments has no end. */
const MAX_NESTING = 50;

function builtIn(name: string): GoType | undefined {
  if (/^(bool|string|u?int(8|16|32|64)?|uintptr|float(32|64))$/.test(name)) return { kind: 'basic', name };
  if (name === 'byte' || name === 'rune') return { kind: 'basic', name: name === 'byte' ? 'uint8' : 'int32' };
  if (name === 'any' || name === 'error' || name === 'comparable') return ANY;
  return /^complex(64|128)$/.test(name) ? { kind: 'unsupported' } : undefined;
}

export const placeOf = ({ file, line }: { file: GoFile; line: number }): Place => ({ file: file.path, line });

export const pointee = (type: GoType): GoType => (type.kind === 'pointer' ? type.inner : type);

export function innerTypesOf(type: GoType): readonly GoType[] {
  if (type.kind === 'named') return type.args;
  if (type.kind === 'struct') return type.fields.map((field) => field.type);
  if (type.kind === 'map') return [type.key, type.inner];
  return 'inner' in type ? [type.inner] : [];
}

export class Types {
  readonly constants: Constants;
  private readonly instances = new Map<TypeSpec, Map<string, NamedType>>();
  private readonly identities = new Map<GoType, { readonly key: string; readonly nesting: number }>();
  private readonly keys = new Map<string, string>();
  private readonly underlyings = new Map<NamedType, UnderlyingType | undefined>();
  private readonly openAliases = new Set<TypeSpec>();

  constructor(private readonly packages: Packages) {
    this.constants = new Constants(packages, this);
  }

  /** A short key that is the same for identical types, and how deeply the type nests. */
  private identityOf(type: GoType): { readonly key: string; readonly nesting: number } {
    const known = this.identities.get(type);
    if (known) return known;
    const inner = innerTypesOf(type).map((each) => this.identityOf(each));
    const own = [
      type.kind === 'named' && [type.spec.file.path, type.spec.name],
      type.kind === 'struct' && type.fields.map(({ name, tag, isEmbedded }) => [name, tag, isEmbedded]),
      type.kind === 'missing' && type.path,
      'name' in type && type.name,
      'length' in type && type.length,
    ];
    const spelling = JSON.stringify([type.kind, own, inner.map(({ key }) => key)]);
    if (!this.keys.has(spelling)) this.keys.set(spelling, `${this.keys.size}`);
    const identity = {
      key: this.keys.get(spelling) as string,
      nesting: 1 + Math.max(0, ...inner.map(({ nesting }) => nesting)),
    };
    this.identities.set(type, identity);
    return identity;
  }

  /** A declared type with these arguments. By default, its parameters stand for themselves. */
  instance(spec: TypeSpec, given?: readonly GoType[]): GoType {
    const args = given ?? spec.parameters.map((name): GoType => ({ kind: 'parameter', name }));
    const identities = args.map((each) => this.identityOf(each));
    if (this.openAliases.has(spec) || identities.some(({ nesting }) => nesting > MAX_NESTING))
      throw new InputError(
        placeOf(spec),
        `${spec.name} is defined by itself without end, which Go does not allow`,
      );
    if (spec.isAlias) {
      this.openAliases.add(spec);
      const type = this.definitionOf(spec, args);
      this.openAliases.delete(spec);
      return type;
    }
    const instances = this.instances.get(spec) ?? new Map<string, NamedType>();
    const key = identities.map((each) => each.key).join();
    const type = instances.get(key) ?? { kind: 'named', spec, args };
    this.instances.set(spec, instances.set(key, type));
    return type;
  }

  private definitionOf(spec: TypeSpec, args: readonly GoType[]): GoType {
    const bindings = new Map(spec.parameters.map((name, index) => [name, args[index] as GoType]));
    return this.resolve(spec.type, spec.file, bindings);
  }

  underlying(type: GoType): UnderlyingType {
    if (type.kind !== 'named') return type;
    if (!this.underlyings.has(type)) {
      this.underlyings.set(type, undefined);
      this.underlyings.set(type, this.underlying(this.definitionOf(type.spec, type.args)));
    }
    const underlying = this.underlyings.get(type);
    if (!underlying)
      throw new InputError(
        placeOf(type.spec),
        `${type.spec.name} is defined by itself, which Go does not allow`,
      );
    return underlying;
  }

  resolve(expression: TypeExpression, file: GoFile, bindings = NO_BINDINGS): GoType {
    const inner = (part: TypeExpression): GoType => this.resolve(part, file, bindings);
    switch (expression.kind) {
      case 'name':
        return (
          (!expression.qualifier && bindings.get(expression.name)) ||
          this.lookUp(expression, file, expression.args.map(inner))
        );
      case 'pointer':
      case 'slice':
        return { kind: expression.kind, inner: inner(expression.inner) };
      case 'array': {
        const length = this.constants.evaluate(expression.length, file, 0)?.value;
        return {
          kind: 'array',
          length: length === undefined ? undefined : Number(length),
          inner: inner(expression.inner),
        };
      }
      case 'map':
        return { kind: 'map', key: inner(expression.key), inner: inner(expression.inner) };
      case 'struct':
        return {
          kind: 'struct',
          fields: expression.fields.map((field) => this.fieldOf(field, file, bindings)),
        };
      case 'interface':
        return { ...expression, embedded: expression.embedded.map(inner) };
      case 'unsupported':
        return expression;
    }
  }

  /** The type is resolved on demand, so that no package is read for a field that does not travel. */
  private fieldOf(field: FieldSyntax, file: GoFile, bindings: Bindings): StructField {
    let type: GoType | undefined;
    const resolve = (): GoType => this.resolve(field.type, file, bindings);
    return {
      ...field,
      file,
      get type() {
        type ??= resolve();
        return type;
      },
    };
  }

  private lookUp(expression: NameExpression, file: GoFile, args: readonly GoType[]): GoType {
    const { qualifier, name, line } = expression;
    const place = placeOf({ file, line });
    const [spec] = this.packages.scopeOf(expression, file).flatMap(({ types }) => types.get(name) ?? []);
    if (spec && spec.parameters.length !== args.length)
      throw new InputError(
        place,
        `${name} takes ${spec.parameters.length} type arguments, but is given ${args.length}`,
      );
    if (spec) return this.instance(spec, args);
    const path = qualifier ? (this.packages.pathBehind(qualifier, file) ?? qualifier) : file.home.path;
    return (
      (!qualifier && builtIn(name)) || {
        kind: 'missing',
        path,
        qualifier: qualifier ?? file.home.name,
        name,
        place,
      }
    );
  }
}
