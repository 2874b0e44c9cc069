// A table, for people, of what a class does under a profile.

import { listOf } from '../../core/issues/describe.js';
import { type ClassModel, type FieldModel } from '../../core/model/model.js';
import { allPlaced } from '../../core/resolve/key-table.js';
import { type PlacedProperty, type ResolvedClassKind } from '../../core/resolve/records.js';
import { Resolver } from '../../core/resolve/resolver.js';
import { rootContext, TypeSite } from '../../core/resolve/site.js';
import { classesBehind } from '../../core/resolve/verify.js';
import { type Type } from '../../types/type.js';
import { baseOf } from '../../types/type-node.js';

const nameOf = (trail: PlacedProperty['trail']): string => trail.map(({ property }) => property).join('.');

function fieldsOf({ fields }: ClassModel): FieldModel[] {
  return fields.flatMap((field) =>
    field.place === 'embedded' ? [field, ...fieldsOf(field.embedded)] : field,
  );
}

function notesOn(
  placed: PlacedProperty,
  read: FieldModel | undefined,
  written: FieldModel | undefined,
): unknown[] {
  const { facts, entries, hidden, paths } = placed;
  const shownIn = entries.flatMap((entry) => (entry.facts.omit ? entry.except : []));
  if (hidden) return [`hidden: ${hidden}`, shownIn.length && `except in ${shownIn.join(', ')}`];
  const aliases = paths.slice(1).map((path) => path.join('.'));
  const union = written?.place === 'union' ? baseOf(written.type) : undefined;
  return [
    facts.embedded && 'embedded',
    union?.form === 'union' && `tag "${union.tagKey}"`,
    union?.form === 'union' && union.content !== undefined && `payload "${union.content}"`,
    facts.rest && 'takes unknown keys',
    read && paths.length && (read.whenAbsent === 'refuse' ? 'required' : 'may be absent'),
    (read ?? written)?.whenCleared === 'null' && 'nullable',
    facts.omitEmpty && 'omitted when empty',
    facts.omitZero && 'omitted when zero',
    !read && `not read: ${placed.unread ?? 'its type is unknown'}`,
    !written && `not written: ${placed.unwritten}`,
    aliases.length && `also read as ${aliases.join(', ')}`,
    facts.trim && 'trimmed',
    facts.letterCase && `${facts.letterCase} case`,
    (facts.convert || facts.transform) && 'converted',
    ...(facts.rules ?? []).map(
      ({ keyword, bound }) => `${keyword} ${bound instanceof Date ? bound.toJSON() : bound}`,
    ),
  ];
}

function explainClass(kind: ResolvedClassKind): string {
  const { type, variant, resolver } = kind;
  const reader = resolver.with({ reading: true }).classKind(type, variant);
  const directions = [fieldsOf(reader.plan()), fieldsOf(kind.plan())];
  const rows = allPlaced(resolver.layout(type, variant)).map((placed) => {
    const name = nameOf(placed.trail);
    const [read, written] = directions.map((fields) => fields.find(({ key }) => nameOf(key.trail) === name));
    return [
      (placed.hidden ? undefined : placed.paths[0]?.join('.')) ?? '-',
      name,
      placed.inner?.type.name ?? (written ?? read)?.type.kind.label ?? '-',
      notesOn(placed, read, written).filter(Boolean).join(', '),
    ];
  });
  const tags = variant?.tag ? [...(variant.outerTags ?? []), variant.tag] : [];
  const tagRows = tags.map(({ key, fallback, schema }) => [
    key,
    '-',
    fallback ? 'any other tag' : listOf(schema.enum as string[]),
    'union tag',
  ]);
  rows.unshift(['key', 'property', 'type', 'notes'], ...tagRows);
  const widths = [0, 1, 2].map((column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const padded = (cell: string, column: number): string => cell.padEnd(widths[column] ?? 0);
  const lines = rows.map((row) => row.map(padded).join('  ').trimEnd());
  return [`${type.name}, profile "${resolver.options.profiles.join('", "')}"`, ...lines].join('\n');
}

/** A table for each class that the type reaches. `resolver` is one for writing. */
export function explainType(type: Type, resolver: Resolver): string {
  const { label } = resolver.root(type);
  const context = rootContext();
  new TypeSite(resolver, context, false).resolve(type);
  return [...new Set(classesBehind(context.dependencies).map(explainClass))].join('\n\n') || label;
}
