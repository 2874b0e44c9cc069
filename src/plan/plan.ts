// A class under one profile, as a checked table of fields that an engine can run.
import { type Class, classOf, type Properties } from '../json/values.js';
import { anyKind } from '../kinds/json.js';
import type { Kind } from '../kinds/kind.js';
import { skippingKind } from '../kinds/runtime.js';
import type { Shape, Variant } from '../kinds/type.js';
import { type Field, planField } from './field.js';
import { fieldKind, isInternal } from './field-kind.js';
import { allSlots, type Layout, layoutOf, type Slot } from './layout.js';
import type { Check } from './plugin.js';
import { probe } from './probe.js';
import type { Scope } from './scope.js';
import { type Needs, newNeeds, noting } from './verify.js';

export interface Plan extends Shape {
  readonly type: Class;
  readonly scope: Scope;
  readonly variant: Variant | undefined;
  readonly layout: Layout;
  /** The fields that travel in this direction, in order. Accessors come last. */
  readonly fields: readonly Field[];
  /** Those of them that have a key, with those of embedded objects in place. */
  readonly leaves: readonly Field[];
  /** Every key that input may hold without being unknown. */
  readonly keys: ReadonlySet<string>;
  /** Every key that `@Rest` and undeclared properties may not take: those, and the hidden ones. */
  readonly reserved: ReadonlySet<string>;
  /** The `@Rest` field of the class or of one embedded in it. */
  readonly restField: Field | undefined;
  /** That field, or the embedded object that leads to it. */
  readonly restOwner: Field | undefined;
  readonly rejectsUnknown: boolean;
  /** Writes the properties of an instance that no member stands for. Unset if they are left out. */
  readonly othersKind: Kind | undefined;
  /** The properties that are not such others. */
  readonly properties: ReadonlySet<string>;
  /** The properties that a partial read unsets. */
  readonly unset: readonly Slot[];
  readonly checks: readonly Check[];
  readonly needs: Needs;
}

type Shared = Pick<Plan, 'scope' | 'keys' | 'reserved' | 'needs'>;

function planLayout(layout: Layout, variant: Variant | undefined, shared: Shared, isRoot: boolean): Plan {
  const { scope, needs } = shared;
  const { type, members, slots } = layout;
  const { reading, partial, medium } = scope.key;

  const fields = slots.flatMap((slot) => {
    if (slot.hidden || (reading ? slot.unread || isInternal(slot) : slot.unwritten)) return [];
    const where = `${type.name}.${slot.member.property}: `;
    const embedded = slot.inner && planLayout(slot.inner, undefined, shared, false);
    const known = needs.classes.length;
    const field = noting(needs.mistakes, where, () => {
      const kind = embedded ? { ...anyKind, takesNull: false } : fieldKind(slot, where, scope, needs);
      const { transform, convert } = slot.member.facts;
      const holdsClasses = !!embedded || (needs.classes.length > known && !transform && !convert?.decode);
      return planField(slot, kind, embedded, holdsClasses, where, scope, needs);
    });
    return field ?? [];
  });

  const { instance, failure } = probe(type);
  if (!instance && reading && !members.options.create) {
    needs.unreadable.push(
      `${type.name} cannot be read: its constructor throws without arguments (${(failure as Error)?.message}); give it @Serializable({ create })`,
    );
  }
  const checks = (reading && medium !== 'storage' ? scope.configuration.plugins : []).flatMap(
    (plugin) => noting(needs.mistakes, '', () => plugin.check?.(type, scope.view, fields)) ?? [],
  );
  const restOwner = fields.find((field) => field.rest || field.embedded?.restField);
  const restField = restOwner?.embedded?.restField ?? restOwner;
  const unknownKeys = scope.key.unknownKeys ?? members.options.unknownKeys ?? scope.profile.unknownKeys;
  return {
    ...shared,
    type,
    variant,
    layout,
    fields,
    leaves: fields.flatMap((field) => field.embedded?.leaves ?? (field.rest ? [] : [field])),
    restField,
    restOwner,
    rejectsUnknown: isRoot && reading && unknownKeys === 'reject' && !restField,
    othersKind: members.takesOthers && !reading ? skippingKind(scope.runtimeKind(true)) : undefined,
    properties: new Set([...slots.map(({ member }) => member.property), ...members.backing]),
    unset: partial
      ? slots.filter(
          (slot) =>
            slot.member.initial !== undefined && !isInternal(slot) && !(slot.member.accessor && slot.unread),
        )
      : [],
    checks,
  };
}

export function planClass(type: Class, variant: Variant | undefined, scope: Scope): Plan {
  const needs = newNeeds();
  const layout = layoutOf(type, variant, scope, needs.mistakes);
  const slots = allSlots(layout);
  const keys = new Set(slots.flatMap((slot) => (slot.hidden ? [] : slot.keys)));
  const reserved = new Set(
    slots.flatMap(({ keys, hidden, member }) =>
      keys.length && member.hidden && hidden ? [...keys, member.property] : keys,
    ),
  );
  const tag = variant?.tag;
  if (tag) keys.add(tag.key);
  if (tag && !tag.fallback) reserved.add(tag.key);
  if (scope.key.reading && !tag && !slots.some(({ hidden }) => hidden !== 'not decorated')) {
    needs.unreadable.push(
      `${type.name} has no field to read; declare each with a decorator, such as @Field(String)`,
    );
  }
  return planLayout(layout, variant, { scope, keys, reserved, needs }, true);
}

/** For a value of another class than the plan's: which of the plan's properties its own class hides, if any. */
export function hiddenByOwnClass(plan: Plan, value: Properties): ReadonlySet<string> | undefined {
  const type = classOf(value);
  if (type === Object || type === plan.type) return undefined;
  let byClass = hiddenCache.get(plan);
  if (!byClass) {
    byClass = new WeakMap();
    hiddenCache.set(plan, byClass);
  }
  let hidden = byClass.get(type);
  if (!hidden) {
    const { list, hidesOthers } = plan.scope.members(type);
    const hides = (property: string): boolean => {
      const member = list.find((each) => each.property === property);
      if (!member || member.origin === 'instance') return hidesOthers;
      return !!(member.hidden || (plan.scope.key.reading ? member.unread : member.unwritten));
    };
    hidden = new Set(plan.fields.map(({ property }) => property).filter(hides));
    byClass.set(type, hidden);
  }
  return hidden.size ? hidden : undefined;
}

const hiddenCache = new WeakMap<Plan, WeakMap<Class, Set<string>>>();
