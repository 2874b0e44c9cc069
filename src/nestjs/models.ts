// What a serializer makes of a type.
import type {
  CallOptions,
  Class,
  ClassKind,
  FieldFacts,
  Kind,
  Serializer,
  Shape,
  Type,
  TypeOf,
} from '../index.js';
import { baseOf, formOf, nodeOf, registry } from '../internal.js';

export type Usage = CallOptions & { direction: 'input' | 'output' };

/** A function may pick groups or profiles from the request. */
const MOST_USAGES = 64;

let revision = registry.revision;
let kinds = new WeakMap<Serializer, WeakMap<object, Map<string, Kind>>>();

/** Throws the mistakes of the type's declarations. */
export function kindOf(serializer: Serializer, type: Type, usage: Usage): Kind {
  if (revision !== registry.revision) {
    revision = registry.revision;
    kinds = new WeakMap();
  }
  const { direction, profile, partial, fields, groups, version, flags } = usage;
  const key = JSON.stringify([direction, profile, partial, fields, groups, version, flags]);
  const byType = kinds.get(serializer) ?? new WeakMap<object, Map<string, Kind>>();
  const byUsage = byType.get(type) ?? new Map<string, Kind>();
  if (!byUsage.has(key)) {
    if (byUsage.size >= MOST_USAGES) byUsage.clear();
    const kindAt: TypeOf<unknown>['kindAt'] = (site) => byUsage.set(key, site.resolve(type)).get(key) as Kind;
    try {
      serializer.for({ kindAt }, { direction, profile, partial, fields, groups, version, flags });
    } catch (error) {
      byUsage.delete(key);
      throw error;
    }
    kinds.set(serializer, byType.set(type, byUsage));
  }
  return byUsage.get(key) as Kind;
}

/** What the module needs of the core's model of a class. */
export interface Model {
  readonly type: Class;
  readonly fields: readonly ModelField[];
  readonly properties: ReadonlySet<string>;
  readonly othersKind: Kind | undefined;
}

export interface ModelField {
  readonly property: string;
  readonly type: { readonly kind: Kind };
  readonly steps: Pick<FieldFacts, 'convert' | 'transform'> & { readonly profiles: readonly string[] };
}

const ownTypes = new WeakMap<Class, Type>();

/** The fields of a class itself, though it may stand for its subtypes. A value such as a date has none. */
export function modelOf(serializer: Serializer, type: Class, usage: Usage): Model | undefined {
  if (!ownTypes.has(type)) ownTypes.set(type, { kindAt: (site) => site.classKind(type) });
  const kind = kindOf(serializer, type, usage);
  const node = baseOf(
    nodeOf<Model>(formOf(kind) === 'union' ? kindOf(serializer, ownTypes.get(type) as Type, usage) : kind),
  );
  return node.form === 'class' ? node.model() : undefined;
}

/** The keys of a class, unless it is a value or stands for its subtypes. */
export function shapeOf(serializer: Serializer, type: Type, usage: Usage): Shape | undefined {
  return (kindOf(serializer, type, usage) as Partial<ClassKind>).plan?.();
}
