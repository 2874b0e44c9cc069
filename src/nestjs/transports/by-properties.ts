// GraphQL has named and converted a resolver's arguments already. What is left is to clean and check them.
import {
  type CallOptions,
  deriveKind,
  type Kind,
  type Plugin,
  type Run,
  type Serializer,
  type Type,
  t,
} from '../../index.js';
import { classOf, designType, formOf, isPlain, type Properties } from '../../internal.js';
import { isKnown } from '../classes.js';
import { shapeOf } from '../models.js';
import type { Route } from '../route.js';

const MIDDLEWARE = 'graphql:field_resolver_middleware';

function holdsClasses(kind: Kind): boolean {
  return ['class', 'union'].includes(formOf(kind)) || (!!kind.item && holdsClasses(kind.item));
}

/** A scalar as GraphQL made it, but for the trimming of strings and the check of integers. */
function cleaned(kind: Kind, value: unknown, run: Run): unknown {
  const { item } = kind;
  if (item && formOf(item) === 'string' && Array.isArray(value))
    return value.map((each) => cleaned(item, each, run));
  const form = formOf(kind);
  const isOurs =
    typeof value === 'string' ? form === 'string' : typeof value === 'number' && form === 'integer';
  return isOurs ? kind.decode(value, run) : value;
}

const natives = new WeakMap<object, Type>();

/** A type whose scalars are GraphQL's. */
function native(type: Type): Type {
  const known = natives.get(type) ?? {
    kindAt(site) {
      const kind = site.resolve(type);
      return holdsClasses(kind)
        ? kind
        : deriveKind(kind, { decode: (value, run) => cleaned(kind, value, run) });
    },
  };
  natives.set(type, known);
  return known;
}

/** Has each field read by its property's name, with no format. The schema says what may be absent or null. */
export const byProperties: Plugin = {
  name: 'graphql',
  revise(facts, property, owner) {
    const {
      aliases,
      paths,
      required,
      embedded,
      rest,
      asString,
      jsonString,
      date,
      enum: _enum,
      ...kept
    } = facts;
    const recorded = designType(owner, property);
    const declared = facts.type ?? (isKnown(recorded) ? recorded : t.json);
    return {
      ...kept,
      name: property,
      optional: true,
      nullable: true,
      type: facts.ownsType ? declared : native(declared),
    };
  },
};

/** Below ES2022, a class shows no trace of a property that has only GraphQL's decorator. */
function addUnknown(made: unknown, given: unknown, serializer: Serializer, options: CallOptions): void {
  if (Array.isArray(made) && Array.isArray(given)) {
    for (const [index, item] of made.entries()) addUnknown(item, given[index], serializer, options);
  } else if (isPlain(given) && typeof made === 'object' && made && !isPlain(made)) {
    const shape = shapeOf(serializer, classOf(made), { ...options, direction: 'input' });
    for (const [key, value] of shape ? Object.entries(given) : []) {
      if (key in made || shape?.properties.has(key))
        addUnknown((made as Properties)[key], value, serializer, options);
      else Reflect.set(made, key, value);
    }
  }
}

export async function readArguments(
  serializer: Serializer,
  type: Type,
  value: unknown,
  options: CallOptions,
): Promise<unknown> {
  if (value === undefined || value === null) return value;
  const made = await serializer.fromJSONAsync(native(type), value, options);
  if (!options.fields) addUnknown(made, value, serializer, options);
  return made;
}

const passOn = (_field: unknown, next: () => unknown): unknown => next();

/** Nest calls a field resolver with no decorated parameter directly, unless it has middleware. */
export function keepFromShortcut({ handler, parameters }: Route): void {
  const isShortcut = !parameters.length && Reflect.hasMetadata('graphql:resolve_property', handler);
  if (isShortcut && !Reflect.getMetadata(MIDDLEWARE, handler)?.length)
    Reflect.defineMetadata(MIDDLEWARE, [passOn], handler);
}
