// What a serializer makes of a type.
import type { CallOptions, ClassKind, Kind, Serializer, Shape, Type, TypeOf } from '../../index.js';
import { registry } from '../../internal.js';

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

export const planOf = (kind: Kind): Shape | undefined => (kind as Partial<ClassKind>).plan?.();

/** How a class travels, unless it is a value such as a date. */
export function shapeOf(serializer: Serializer, type: Type, usage: Usage): Shape | undefined {
  return planOf(kindOf(serializer, type, usage));
}
