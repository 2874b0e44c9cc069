// What a reader of Go or of OpenAPI says about the classes, and all that the emitter knows.
import type { Rules } from './support/rules.js';

export type Scalar = string | number | boolean | null;

/** A type that holds no other. Its parts are source code, which may use the names of emit/imports.ts. */
export interface Leaf {
  readonly kind: 'leaf';
  /** The argument of `@Field`. */
  readonly value: string;
  /** The TypeScript type. Without it, that is inferred from `value`. */
  readonly type?: string;
  /** Go's zero value, if that is known. */
  readonly zero?: string;
  /** A decorator that each field of this type needs. */
  readonly decorator?: string;
}

export interface Named {
  readonly kind: 'named';
  readonly declaration: Declaration;
  /** The arguments of a generic class. */
  readonly args?: readonly Type[];
}

export interface TaggedUnion {
  readonly kind: 'union';
  readonly tag: string;
  readonly members: readonly (readonly [tag: Scalar, type: Type])[];
  readonly defaultTag?: Scalar;
  /** The class for any other tag. */
  readonly fallback?: Type;
}

export type Type =
  | Leaf
  | Named
  | TaggedUnion
  | { readonly kind: 'parameter'; readonly name: string }
  | { readonly kind: 'enum'; readonly values: readonly Scalar[] }
  | { readonly kind: 'list' | 'record' | 'nullable'; readonly inner: Type }
  | { readonly kind: 'map'; readonly key: Type; readonly inner: Type }
  | { readonly kind: 'checked'; readonly inner: Type; readonly rules: Rules }
  | { readonly kind: 'tuple' | 'oneOf'; readonly members: readonly Type[] };

/** What a property holds when its key is absent. */
export type WhenAbsent = 'refuse' | 'unset' | 'zero' | { readonly initial: unknown };

export interface Field {
  readonly property: string;
  /** An embedded object and `@Rest` have no key of their own. */
  readonly place: 'embedded' | 'rest' | { readonly key: string };
  readonly type: Type;
  readonly whenAbsent: WhenAbsent;
  /** Wire values that count as an absent key. */
  readonly absent?: readonly Scalar[];
  /** Decorators that take no argument. */
  readonly marks?: readonly ('OmitZero' | 'OmitEmpty' | 'AsString' | 'ReadOnly' | 'WriteOnly')[];
  readonly comment?: string;
}

/** A folder of the output. */
export interface Module {
  readonly folder: string;
  /** Goes before a name that is taken. */
  readonly prefix: string;
  /** Whether it gets an index.ts, which exports its declarations by their names in the source. */
  readonly hasIndex: boolean;
  readonly comment?: string;
}

interface Common {
  /** The name that it asks for: an identifier that starts with no small letter. */
  readonly name: string;
  /** Of two that ask for one name, the lower rank gets it. */
  readonly rank: number;
  readonly module: Module;
  readonly comment?: string;
}

export interface ClassDeclaration extends Common {
  readonly kind: 'class';
  readonly parameters?: readonly string[];
  fields: Field[];
  rejectsUnknown?: boolean;
  /** Rules on the object as a whole. */
  rules?: Rules;
}

export interface Constant {
  readonly name: string;
  readonly value: string | number | bigint | boolean;
  readonly comment?: string;
}

/** A name for a type. It is also a value that carries the type, unless it has `constants`. */
export interface AliasDeclaration extends Common {
  readonly kind: 'alias';
  type: Type;
  /** Well-known values of a scalar, which takes others too. There may be none. */
  constants?: readonly Constant[];
}

export type Declaration = ClassDeclaration | AliasDeclaration;

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** Something that could not be known. */
export interface Note extends Place {
  readonly message: string;
  readonly remedy: string;
}

export interface Description {
  readonly declarations: readonly Declaration[];
  /** The options of the ready serializer. */
  readonly settings: Readonly<Record<string, string>>;
  readonly notes: readonly Note[];
}

/** The types directly inside a type. */
export function partsOf(type: Type): readonly Type[] {
  if (type.kind === 'union')
    return [...type.members.map(([, member]) => member), ...(type.fallback ? [type.fallback] : [])];
  if (type.kind === 'map') return [type.key, type.inner];
  if ('inner' in type) return [type.inner];
  return 'members' in type ? type.members : [];
}

export const named = (declaration: Declaration): Named => ({ kind: 'named', declaration });

export const nullable = (inner: Type): Type =>
  inner.kind === 'nullable' ? inner : { kind: 'nullable', inner };
