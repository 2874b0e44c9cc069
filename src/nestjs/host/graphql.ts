// GraphQL reaches instances by ways that no resolver returns: getters, lazy relations, loaders, references and events.
// So each field's resolver gets a view of its parent.
import type { ModulesContainer } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import type { Class } from '../../index.js';
import { classOf, type Properties } from '../../internal.js';
import { mayHide } from '../classes.js';
import { FieldView, viewOf, withFieldViews } from '../output/view.js';
import { isContainer } from '../output/walk.js';
import { Writer } from '../output/writer.js';
import { callOptionsOf } from '../output/writing.js';
import type { Policy } from '../policy.js';
import type { Route } from '../route.js';
import { guardedSchemas, writersByPath } from '../transports/answer.js';

type Path = { readonly prev?: Path };
type Resolve = (
  ...given: [parent: unknown, args: unknown, context: unknown, info: { fieldName: string; path?: Path }]
) => unknown;

interface GraphqlType {
  readonly name: string;
  readonly ofType?: GraphqlType;
  readonly [Symbol.toStringTag]: string;
  getFields(): Record<string, { type: GraphqlType; resolve?: Resolve }>;
}

interface Schema {
  getTypeMap(): Record<string, GraphqlType>;
}

const MIDDLEWARE = 'graphql:field_resolver_middleware';
const PLAIN_SCALARS = ['String', 'Int', 'Float', 'Boolean', 'ID'];

/** A scalar such as JSON prints whatever it is given. */
const mayPrintInstances = ({ ofType, name, [Symbol.toStringTag]: sort }: GraphqlType): boolean =>
  ofType ? mayPrintInstances(ofType) : sort === 'GraphQLScalarType' && !PLAIN_SCALARS.includes(name);

/** As graphql-js resolves a field that has no resolver. */
const byProperty: Resolve = (parent, args, context, info) => {
  const value = (parent as Properties | null | undefined)?.[info.fieldName];
  return typeof value === 'function' ? value.call(parent, args, context, info) : value;
};

/** That of the nearest resolver above, which may have chosen a profile. */
function writerAt(given: Parameters<Resolve>, policy: Policy): Writer {
  for (let path = given[3]?.path; path; path = path.prev) {
    const writer = writersByPath.get(path);
    if (writer) return writer;
  }
  const context = new ExecutionContextHost(given);
  context.setType('graphql');
  const { setup, only } = policy;
  const { type, excludePrefixes, ...chosen } = setup.options.serializeOptions ?? {};
  return new Writer(setup.variant({ transport: 'graphql' }), { context, ...callOptionsOf(chosen) }, only);
}

function guardSchema(schema: Schema, classes: ReadonlyMap<string, Class>, policy: Policy): void {
  const isWanted = policy.only ?? mayHide;

  /** `declared` is the class of the parent's type, which also hides in rows and in instances of other classes. */
  function guarded(resolve: Resolve, declared: Class | undefined, isScalar: boolean): Resolve {
    return (...given) => {
      const [parent, ...others] = given;
      const view = viewOf(parent);
      const source = view?.source ?? parent;
      const isRow = declared && isContainer(source) && !(source instanceof declared) && isWanted(declared);
      const row = isRow ? declared : undefined;
      const hides = row || (!(view instanceof FieldView) && isContainer(source) && isWanted(classOf(source)));
      if (!hides && !isScalar) return resolve(...given);
      const writer = view?.writer ?? writerAt(given, policy);
      const how = { ...(view instanceof FieldView && view.how), row };
      const result = resolve(hides ? new FieldView(source as object, writer, how).proxy : parent, ...others);
      return isScalar ? withFieldViews(result, writer) : result;
    };
  }

  for (const type of Object.values(schema.getTypeMap())) {
    if (type[Symbol.toStringTag] !== 'GraphQLObjectType' || type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields())) {
      const guard = (resolve = byProperty): Resolve =>
        guarded(resolve, classes.get(type.name), mayPrintInstances(field.type));
      let current = guard(field.resolve);
      // Drivers set resolvers later too, as Mercurius does for its loaders.
      const set = (resolve: Resolve): void => {
        current = guard(resolve);
      };
      Object.defineProperty(field, 'resolve', {
        enumerable: true,
        configurable: true,
        get: () => current,
        set,
      });
    }
  }
  guardedSchemas.add(schema);
}

/** Each `GraphQLModule` hands its schema to a host, before its driver starts. */
export function guardSchemas(modules: ModulesContainer, policy: Policy): void {
  const instancesOf = (name: string): Properties[] =>
    [...modules.values()].flatMap(({ providers }) =>
      [...providers.values()]
        .filter(({ metatype }) => metatype?.name === name)
        .map(({ instance }) => instance as Properties),
    );
  for (const host of instancesOf('GraphQLSchemaHost')) {
    const inherited = Object.getPrototypeOf(host);
    function set(schema: Schema | undefined): void {
      const types = instancesOf('TypeDefinitionsStorage').flatMap((storage) =>
        (storage.getAllObjectTypeDefinitions as () => { type: GraphqlType; target: Class }[])(),
      );
      if (schema) guardSchema(schema, new Map(types.map(({ type, target }) => [type.name, target])), policy);
      Reflect.set(inherited, 'schema', schema, host);
    }
    const get = (): unknown => Reflect.get(inherited, 'schema', host);
    Object.defineProperty(host, 'schema', { configurable: true, get, set });
  }
}

/** Nest calls a field resolver with no decorated parameter directly, unless it has middleware. */
export function disableFastResolver({ handler, parameters }: Route): void {
  const isShortcut = !parameters.length && Reflect.hasMetadata('graphql:resolve_property', handler);
  const passOn = (_field: unknown, next: () => unknown): unknown => next();
  if (isShortcut && !Reflect.getMetadata(MIDDLEWARE, handler)?.length)
    Reflect.defineMetadata(MIDDLEWARE, [passOn], handler);
}
