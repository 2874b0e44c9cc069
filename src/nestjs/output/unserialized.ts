// Stock Nest hands some values to JSON.stringify, past class-transformer: the body of an exception, what a handler sends
// by itself, and a result with no ClassSerializerInterceptor. What only class-transformer would add is not sent there.
import {
  type CallOptions,
  deriveKind,
  type Plugin,
  Serializer,
  type SerializerOptions,
  type Type,
  t,
  type View,
} from '../../index.js';
import { accessorOf, decoratedProperties, designType, hasToJson } from '../../internal.js';

export const UNSERIALIZED = 'nestjs:unserialized';

export function unserializedFlags({ flags = [] }: CallOptions): readonly string[] {
  return flags.includes(UNSERIALIZED) ? flags : [...flags, UNSERIALIZED];
}

const holdsIn = ({ flags }: Pick<View, 'flags'>): boolean => !!flags?.includes(UNSERIALIZED);

/** JSON.stringify prints these as `{}`. */
const hasEntries = (value: unknown): boolean => value instanceof Map || value instanceof Set;

const byValue: Type = { kindAt: (site) => site.runtimeKind };

const asPrinted: Type = {
  kindAt: ({ runtimeKind }) =>
    deriveKind(runtimeKind, {
      encode: (value, run) =>
        runtimeKind.encode(hasToJson(value) ? value.toJSON() : { ...(value as object) }, run),
    }),
};

function withoutEntries(type: Type): Type {
  return {
    kindAt(site) {
      const kind = site.resolve(type);
      return deriveKind(kind, { encode: (value, run) => (hasEntries(value) ? {} : kind.encode(value, run)) });
    },
  };
}

const withoutEntriesOf = new WeakMap<Serializer, Serializer>();

/** A serializer that has a twin for these values. A collection that nothing declares is out of a plugin's reach. */
export function withTwin(settings: SerializerOptions): Serializer {
  const serializer = new Serializer(settings);
  const types = [...(settings.types ?? []), [Map, asPrinted] as const, [Set, asPrinted] as const];
  withoutEntriesOf.set(serializer, new Serializer({ ...settings, types }));
  return serializer;
}

export function serializerFor(serializer: Serializer, options: CallOptions): Serializer {
  return (holdsIn(options) && withoutEntriesOf.get(serializer)) || serializer;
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
