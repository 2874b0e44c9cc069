// Stock Nest hands some values to JSON.stringify, past class-transformer: the body of an exception, what a handler sends
// by itself, and a result with no ClassSerializerInterceptor. What only class-transformer would add is not sent there.
import {
  type CallOptions,
  deriveKind,
  type Kind,
  type Plugin,
  Serializer,
  type SerializerOptions,
  type Type,
  t,
} from '../../index.js';
import { accessorOf, decoratedProperties, designType, hasToJson, ormOf } from '../../internal.js';

export const UNSERIALIZED = 'nestjs:unserialized';

export function unserializedFlags({ flags = [] }: CallOptions): readonly string[] {
  return flags.includes(UNSERIALIZED) ? flags : [...flags, UNSERIALIZED];
}

const holdsIn = ({ flags }: Pick<CallOptions, 'flags'>): boolean => !!flags?.includes(UNSERIALIZED);

const byValue: Type = { kindAt: (site) => site.runtimeKind };

/** A type that writes a `Map` or a `Set` as JSON.stringify does, which is `{}` unless it has a `toJSON`. */
function withoutEntries(type: Type): Type {
  return {
    kindAt(site) {
      const kind = site.resolve(type);
      const encode: Kind['encode'] = (value, run) => {
        if (!(value instanceof Map || value instanceof Set)) return kind.encode(value, run);
        return hasToJson(value) ? site.runtimeKind.encode(value.toJSON(), run) : {};
      };
      return deriveKind(kind, { encode });
    },
  };
}

const twins = new WeakMap<Serializer, Serializer>();

/** A serializer that has a twin for these values. A collection that nothing declares is out of a plugin's reach. */
export function withTwin(settings: SerializerOptions): Serializer {
  const serializer = new Serializer(settings);
  const types = [
    ...(settings.types ?? []),
    ...[Map, Set].map((type) => [type, withoutEntries(byValue)] as const),
  ];
  twins.set(serializer, new Serializer({ ...settings, types }));
  return serializer;
}

export function serializerFor(serializer: Serializer, options: CallOptions): Serializer {
  return (holdsIn(options) && twins.get(serializer)) || serializer;
}

export const unserializedPlugin: Plugin = {
  name: 'unserialized',
  declare(type, view, known) {
    if (!holdsIn(view)) return undefined;
    // A decorator of tagwire's asks for the entries.
    const fields = new Map<string, { type: Type }>();
    for (const property of decoratedProperties(type)) {
      const classes = [designType(type, property), Object(known.initial(property)).constructor];
      if (classes.includes(Map)) fields.set(property, { type: t.map(byValue, byValue) });
      if (classes.includes(Set)) fields.set(property, { type: t.set(byValue) });
    }
    return fields.size ? { fields, rulesOnly: true } : undefined;
  },
  revise(facts, property, owner, view) {
    // A `toJSON` may call class-transformer itself.
    if (!holdsIn(view) || hasToJson(owner.prototype)) return facts;
    const { type, transform } = facts;
    const ifSet: typeof transform =
      transform && ((value, info) => (value === undefined ? value : transform(value, info)));
    if (decoratedProperties(owner).includes(property)) return { ...facts, transform: ifSet };
    if (accessorOf(owner, property) || typeof owner.prototype[property] === 'function')
      return { ...facts, omit: true };
    return { ...facts, transform: ifSet, type: type && facts.ownsType ? withoutEntries(type) : type };
  },
};

/** JSON.stringify calls a class's `toJSON`, which may drop a secret that class-transformer's decorators say nothing of. */
export function keepingToJson(plugin: Plugin): Plugin {
  return {
    ...plugin,
    declare(type, view, known) {
      const declaration = plugin.declare?.(type, view, known);
      // An entity is written from what its `toJSON` gives in any case.
      const isByToJson = holdsIn(view) && hasToJson(type.prototype) && !ormOf(type)?.toData;
      return declaration && isByToJson ? { ...declaration, rulesOnly: true } : declaration;
    },
  };
}
