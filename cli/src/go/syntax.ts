// What is kept of a Go file: its types, constants, imports and the methods that encoding/json calls.

export interface NameExpression {
  readonly kind: 'name';
  readonly qualifier?: string;
  readonly name: string;
  readonly args: readonly TypeExpression[];
  readonly line: number;
}

export interface FieldSyntax {
  readonly name: string;
  readonly isEmbedded: boolean;
  readonly type: TypeExpression;
  /** What its tag says under `json`. */
  readonly tag: string;
  readonly comment?: string;
  readonly line: number;
}

export type TypeExpression =
  | NameExpression
  | { readonly kind: 'pointer' | 'slice'; readonly inner: TypeExpression }
  | { readonly kind: 'array'; readonly length: Expression; readonly inner: TypeExpression }
  | { readonly kind: 'map'; readonly key: TypeExpression; readonly inner: TypeExpression }
  | { readonly kind: 'struct'; readonly fields: readonly FieldSyntax[] }
  | {
      readonly kind: 'interface';
      readonly methods: readonly string[];
      readonly embedded: readonly TypeExpression[];
    }
  | { readonly kind: 'unsupported' };

/** An integer is a `bigint`. */
export type ConstantValue = string | number | bigint | boolean;

export type Expression =
  | NameExpression
  | { readonly kind: 'literal'; readonly value: ConstantValue }
  | { readonly kind: 'operation'; readonly operator: string; readonly operands: readonly Expression[] }
  | { readonly kind: 'call'; readonly callee: Expression; readonly argument: Expression }
  | { readonly kind: 'unknown' };

export interface TypeSyntax {
  readonly name: string;
  readonly isAlias: boolean;
  readonly parameters: readonly string[];
  readonly type: TypeExpression;
  readonly comment?: string;
  readonly line: number;
}

export interface ConstantSyntax {
  readonly name: string;
  readonly type?: TypeExpression;
  readonly value: Expression;
  readonly iota: number;
  readonly comment?: string;
  readonly line: number;
}

export interface MethodSyntax {
  readonly receiver: string;
  readonly name: string;
  readonly onPointer: boolean;
}

export interface FileSyntax {
  readonly packageName: string;
  readonly comment?: string;
  readonly imports: readonly { readonly alias?: string; readonly path: string }[];
  readonly types: readonly TypeSyntax[];
  readonly constants: readonly ConstantSyntax[];
  readonly methods: readonly MethodSyntax[];
}

export const isExported = (name: string): boolean => /^\p{Lu}/u.test(name);
