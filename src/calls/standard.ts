// A type as a Standard Schema, for one stated use.

import { registry } from '../core/declare/registry.js';
import { describe, listOf } from '../core/issues/describe.js';
import { DefinitionError, EncodeError, withShortPaths } from '../core/issues/errors.js';
import { checkedOptions } from '../core/issues/options.js';
import { type Resolver } from '../core/resolve/resolver.js';
import { type WriteOptions } from '../core/run/options.js';
import { editor } from '../features/editor.js';
import { schemaDocument } from '../features/schema/document.js';
import { strictSchema } from '../features/schema/strict.js';
import { type JsonSchema, type SchemaTarget } from '../types/kind.js';
import { type Type } from '../types/type.js';
import { type JsonOf } from './bound.js';
import { type Answer, read, write } from './execute.js';
import { decodeData, decodeQuery, encodeData } from './jobs.js';
import { type Resolvers } from './resolvers.js';

/** What a Standard Schema is for, and so what its `validate` takes and gives. */
export type StandardUse = keyof StandardSchemas<unknown>;

/** The Standard Schema of values of type `T`, for each use. */
export interface StandardSchemas<T> {
  /** From JSON data to an instance: the body of a request. */
  json: StandardSchema<JsonOf<T>, T>;
  /** From a record of strings to an instance: a query, a posted form or the environment. */
  query: StandardSchema<JsonOf<T>, T>;
  /** From the state of a form in a browser to a new instance. Never for a request, since it sets read-only fields. */
  editor: StandardSchema<T, T>;
  /** From an instance or a row to JSON data, with hidden fields gone: a response. */
  output: StandardSchema<T, JsonOf<T>>;
  /** From a language model's structured output to an instance. */
  llm: StandardSchema<JsonOf<T>, T>;
}

/** The answer of a Standard Schema. */
export type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[] };

/** A Standard Schema and Standard JSON Schema, by which frameworks take any library's schemas. */
export interface StandardSchema<Input, Output> {
  /** All that the two standards ask for. */
  readonly '~standard': StandardProperties<Output, Input>;
}

/** What stands under `~standard`. */
export interface StandardProperties<Output, Input = unknown> {
  /** The version of the standard. */
  readonly version: 1;
  /** The library. */
  readonly vendor: string;
  /** Gives a value or issues. It answers with a promise only if a rule does. */
  readonly validate: (data: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
  /** The JSON Schema of what is read, and of what is written. */
  readonly jsonSchema: Readonly<
    Record<'input' | 'output', (options: { readonly target: string }) => JsonSchema>
  >;
  /** Only for the compiler. */
  readonly types?: { readonly input: Input; readonly output: Output };
}

/** What `serializer.standard` was given. */
export interface Binding {
  readonly serializer: object;
  readonly type: Type;
  readonly use: StandardUse;
  readonly options: WriteOptions;
}

const BINDING = Symbol.for('tagwire.binding');
const USES: readonly StandardUse[] = ['json', 'query', 'editor', 'output', 'llm'];

export function bindingOf(schema: unknown): Binding | undefined {
  return (schema as { '~standard'?: { [BINDING]?: Binding } } | undefined)?.['~standard']?.[BINDING];
}

function resolverFor({ use, options }: Binding, { find }: Resolvers): Resolver {
  const resolver = find(use !== 'output', use === 'query' || use === 'editor' ? 'query' : 'json', options);
  // A form's state also holds hidden fields, and the keys of the form's library.
  const inForm = use === 'editor' && { editor, unknownKeys: 'ignore' as const };
  return inForm || use === 'llm' ? resolver.with({ nullIsAbsent: true, ...inForm }) : resolver;
}

/** Bad input is an everyday answer here, so no error is made for it. */
const answer: Answer = {
  showsWords: true,
  accept: (value) => ({ value }),
  refuse: ({ issues }) => ({ issues: withShortPaths(issues) }),
};

/** @internal */
export function standardSchema(binding: Binding, resolvers: Resolvers): StandardSchema<unknown, unknown> {
  const { type, use, options } = binding;
  if (!USES.includes(use))
    throw new DefinitionError(`standard needs a use, one of ${listOf(USES)}, not ${describe(use)}`);
  const typed = { ...options, type };
  let revision = -1;
  let resolver: Resolver;

  function current(): Resolver {
    if (revision !== registry.revision) resolver = resolverFor(binding, resolvers);
    revision = registry.revision;
    return resolver;
  }

  const job = use === 'query' ? decodeQuery : decodeData;
  const readInput = (data: unknown): unknown =>
    read(job, current(), type, data, options.context, true, answer);

  function writeOutput(value: unknown): StandardResult<unknown> {
    try {
      return { value: write(encodeData, current(), value, typed) };
    } catch (error) {
      if (error instanceof EncodeError) return { issues: error.issues };
      throw error;
    }
  }

  function schemaOf(isInput: boolean, given?: { readonly target: string }): JsonSchema {
    const { target = 'draft-2020-12' } = checkedOptions(given ?? {}) as { target?: SchemaTarget };
    if (use === 'llm') {
      const kind = resolvers.find(true, 'json', { ...options, unknownKeys: 'ignore' }).root(type);
      // OpenAPI 3.0 has no type for `null`.
      const dialect = target === 'openapi-3.0' ? 'draft-07' : target;
      return strictSchema(schemaDocument(kind, true, dialect, undefined, true), kind.label);
    }
    // An instance has no schema, so what it would write stands for it.
    const own = isInput || use === 'editor' ? current() : resolvers.find(false, 'json', options);
    return schemaDocument(own.root(type), own.options.reading, target);
  }

  // Wrong declarations should not wait for the first request.
  current().root(type);
  if (use === 'llm') schemaOf(true);
  const standard = {
    version: 1 as const,
    vendor: 'tagwire',
    validate: (use === 'output' ? writeOutput : readInput) as StandardProperties<unknown>['validate'],
    jsonSchema: { input: schemaOf.bind(null, true), output: schemaOf.bind(null, false) },
    [BINDING]: binding,
  };
  return { '~standard': standard };
}
