// A table, for people, of what a class does under a profile.

import { listOf } from '../errors/describe.js';
import type { Type } from '../kinds/type.js';
import type { Field } from '../resolve/field.js';
import { allSlots, type Slot } from '../resolve/layout.js';
import type { Plan } from '../resolve/plan.js';
import type { Scope } from '../resolve/scope.js';
import { PlanSite, rootPlace } from '../resolve/site.js';

function fieldsOf(plan: Plan): Field[] {
  return plan.fields.flatMap((field) => (field.embedded ? [field, ...fieldsOf(field.embedded)] : [field]));
}

function notesOn(slot: Slot, read: Field | undefined, written: Field | undefined): unknown[] {
  const { facts } = slot.member;
  const shownIn = slot.member.entries.flatMap((entry) => (entry.facts.omit ? entry.except : []));
  if (slot.hidden) return [`hidden: ${slot.hidden}`, shownIn.length && `except in ${shownIn.join(', ')}`];
  return [
    slot.inner && 'embedded',
    facts.rest && 'takes unknown keys',
    read && slot.keys.length && (read.required ? 'required' : 'may be absent'),
    (read ?? written)?.nullable && 'nullable',
    facts.omitEmpty && 'omitted when empty',
    facts.omitZero && 'omitted when zero',
    !read && `not read: ${slot.unread ?? 'its type is unknown'}`,
    !written && `not written: ${slot.unwritten}`,
    slot.keys.length > 1 && `also read as ${slot.keys.slice(1).join(', ')}`,
    facts.trim && 'trimmed',
    facts.letterCase && `${facts.letterCase} case`,
    (facts.convert || facts.transform) && 'converted',
  ];
}

/** `reading` and `writing` are the plans of one class in the two directions. */
function explainClass(reading: Plan, writing: Plan): string {
  const [read, written] = [fieldsOf(reading), fieldsOf(writing)];
  const rows = allSlots(writing.layout).map((slot) => {
    const path = slot.path.join('.');
    const [reader, writer] = [read, written].map((fields) =>
      fields.find((field) => field.slot.path.join('.') === path),
    );
    const type = slot.inner?.type.name ?? (writer ?? reader)?.kind.label ?? '-';
    return [
      (slot.hidden ? undefined : slot.keys[0]) ?? '-',
      path,
      type,
      notesOn(slot, reader, writer).filter(Boolean).join(', '),
    ];
  });
  const tag = writing.variant?.tag;
  if (tag)
    rows.unshift([
      tag.key,
      '-',
      tag.fallback ? 'any other tag' : listOf(tag.schema.enum as string[]),
      'union tag',
    ]);
  rows.unshift(['key', 'property', 'type', 'notes']);
  const widths = [0, 1, 2].map((column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const lines = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
  return [`${writing.type.name}, profile "${writing.scope.profile.name}"`, ...lines].join('\n');
}

/** A table for each class that the type reaches. `scope` is one for writing. */
export function explainType(type: Type, scope: Scope): string {
  const { label } = scope.root(type);
  const place = rootPlace();
  new PlanSite(scope, place, false).resolve(type);
  const reached = new Set(place.needs.classes);
  const tables = new Set<string>();
  for (const kind of reached) {
    const plan = kind.plan() as Plan;
    const reading = plan.scope.with({ reading: true }).classKind(kind.type, kind.variant).plan() as Plan;
    tables.add(explainClass(reading, plan));
    for (const inner of plan.needs.classes) reached.add(inner);
  }
  return [...tables].join('\n\n') || label;
}
