// A class under one profile, as a checked table of fields that an engine can run.

import type { Check, CheckedField } from '../declare/plugin.js';
import type { Class } from '../json/values.js';
import type { Kind } from '../kinds/kind.js';
import type { Shape, Variant } from '../kinds/type.js';
import { type Field, planField } from './field.js';
import { isInternal } from './field-kind.js';
import type { Layout, Slot } from './layout.js';
import { probe } from './probe.js';
import { holding } from './profile-facts.js';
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

function checkedField({ property, holdsClasses, slot }: Field, scope: Scope): CheckedField {
  const own = holding(slot.member.entries, scope.profile.chain);
  const declaredOptional = own.some(({ facts }) => facts.optional);
  return {
    property,
    holdsClasses,
    declaredOptional,
    declaredNullable: own.some(({ facts }) => facts.nullable),
  };
}

function planLayout(layout: Layout, variant: Variant | undefined, shared: Shared, isRoot: boolean): Plan {
  const { scope, needs } = shared;
  const { type, members, slots } = layout;
  const { reading, partial, medium } = scope.key;

  const fields: Field[] = [];
  const leaves: Field[] = [];
  for (const slot of slots) {
    if (slot.hidden || (reading ? slot.unread || isInternal(slot) : slot.unwritten)) continue;
    const embedded = slot.inner && planLayout(slot.inner, undefined, shared, false);
    const field = noting(needs.mistakes, slot.where, () => planField(slot, embedded, scope, needs));
    if (!field) continue;
    fields.push(field);
    if (embedded) leaves.push(...embedded.leaves);
    else if (!field.rest) leaves.push(field);
  }

  const { instance, failure } = probe(type);
  if (!instance && reading && !members.options.create) {
    needs.unreadable.push(
      `${type.name} cannot be read: its constructor throws without arguments (${(failure as Error)?.message}); give it @Serializable({ create })`,
    );
  }
  const checks = (reading && medium !== 'storage' ? scope.configuration.plugins : []).flatMap(
    (plugin) =>
      noting(needs.mistakes, '', () =>
        plugin.check?.(
          type,
          scope.view,
          fields.map((field) => checkedField(field, scope)),
        ),
      ) ?? [],
  );
  const restOwner = fields.find((field) => field.rest || field.embedded?.restField);
  const restField = restOwner?.embedded?.restField ?? restOwner;
  const unknownKeys = scope.key.unknownKeys ?? members.options.unknownKeys ?? scope.profile.unknownKeys;
  return {
    scope,
    needs,
    keys: shared.keys,
    reserved: shared.reserved,
    type,
    variant,
    layout,
    fields,
    leaves,
    restField,
    restOwner,
    rejectsUnknown: isRoot && reading && unknownKeys === 'reject' && !restField,
    othersKind: members.takesOthers && !reading ? scope.othersKind : undefined,
    properties: members.properties,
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
  const layout = scope.layout(type, variant);
  needs.mistakes.push(...layout.mistakes);
  if (scope.key.reading && !variant?.tag && layout.slots.every(({ hidden }) => hidden === 'not decorated')) {
    needs.unreadable.push(
      `${type.name} has no field to read; declare each with a decorator, such as @Field(String)`,
    );
  }
  return planLayout(layout, variant, { scope, keys: layout.keys, reserved: layout.reserved, needs }, true);
}
