// What a serializer makes of a type.
import type { CallOptions, Class, Kind, Serializer, Type, TypeOf } from '../index.js';
import * as core from '../internal.js';
import { baseOf, type ClassModel, formOf, nodeOf } from '../internal.js';
import { remembered } from './classes.js';

/** The options of a call, and whether it reads or writes. */
export type Directed = CallOptions & { direction: 'input' | 'output' };

/** A function may pick groups or profiles from the request. */
const MOST_USAGES = 64;

const kindsOf = remembered((_serializer: Serializer) => new WeakMap<object, Map<string, Kind>>());

/** Throws the mistakes of the type's declarations. */
export function kindOf(serializer: Serializer, type: Type, usage: Directed): Kind {
  const { direction, profile, partial, fields, groups, version, flags } = usage;
  const key = JSON.stringify([direction, profile, partial, fields, groups, version, flags]);
  const byUsage = kindsOf(serializer).get(type) ?? new Map<string, Kind>();
  let kind = byUsage.get(key);
  if (!kind) {
    if (byUsage.size >= MOST_USAGES) byUsage.clear();
    const kindAt: TypeOf<unknown>['kindAt'] = (site) => (kind = site.resolve(type));
    serializer.for({ kindAt }, { direction, profile, partial, fields, groups, version, flags });
    kindsOf(serializer).set(type, byUsage.set(key, kind as never));
  }
  return kind as Kind;
}

const ownType = remembered((type: Class): Type => ({ kindAt: (site) => site.classKind(type) }));

export function modelIn(kind: Kind): ClassModel | undefined {
  const node = baseOf(nodeOf<ClassModel>(kind));
  return node.form === 'class' ? node.model() : undefined;
}

/** The fields of a class itself, though it may stand for its subtypes. A value such as a date has none. */
export function modelOf(serializer: Serializer, type: Class, usage: Directed): ClassModel | undefined {
  const kind = kindOf(serializer, type, usage);
  return modelIn(formOf(kind) === 'union' ? kindOf(serializer, ownType(type), usage) : kind);
}

/** A kind and those within it. `entersClasses` takes in the kinds of fields too. */
export function kindsIn(root: Kind, entersClasses: boolean): Kind[] {
  const reached = new Set([root]);
  for (const kind of reached) {
    const node = baseOf(nodeOf<ClassModel>(kind));
    const fields = node.form === 'class' && entersClasses ? node.model().fields.map(({ type }) => type) : [];
    const inner = 'members' in node ? node.members : 'inner' in node ? [node.inner] : fields;
    for (const each of node.form === 'recursive' ? [node.whole()] : inner) reached.add(each.kind);
  }
  return [...reached];
}

/** What a Standard Schema stands for, if a serializer made it. */
export const bindingOf = core.bindingOf as (
  schema: unknown,
) => { serializer: Serializer; type: Type; options: CallOptions | undefined } | undefined;
