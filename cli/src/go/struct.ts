// The fields of a struct's class. Embedded structs stay embedded, so that tagwire gives each key to the field that Go does.
import { type ClassDeclaration, type Field, nullable } from '../description.js';
import { JSON_VALUE } from '../leaves.js';
import { className, propertyNames } from '../names.js';
import { keyedField } from './field.js';
import { type Keyed, tagOf } from './keys.js';
import type { Translator } from './translator.js';
import { type GoType, placeOf, pointee, type StructField } from './types.js';

/** A struct, the keys that it has where it stands, and the structs that embed it there. */
export interface Placed {
  readonly type: GoType;
  readonly keys: readonly Keyed[];
  readonly around: readonly GoType[];
}

type Unnamed = Omit<Field, 'property'> & { readonly source: string };

function embedsAny(type: GoType, others: readonly GoType[], translator: Translator): boolean {
  const reached = new Set([type]);
  for (const each of reached) {
    const underlying = translator.types.underlying(each);
    for (const field of underlying.kind === 'struct' ? underlying.fields : [])
      if (field.isEmbedded && !field.tag.split(',')[0]) reached.add(pointee(field.type));
  }
  return others.some((other) => reached.has(other));
}

/**
 * Whether an embedded struct's own class will do. It will not if it loses a key in a tie or to another embedded
 * struct, if its type writes itself, or if it embeds the struct around it.
 */
function keepsItsClass({ type, keys, around }: Placed, parent: Placed, translator: Translator): boolean {
  if (translator.writesItself(type) || embedsAny(type, around, translator)) return false;
  const own = new Map(translator.keys.of(type).map(({ key, path }) => [key, path]));
  const isOwn = ({ key, path }: Keyed): boolean =>
    own.get(key)?.length === path.length && path.every((field, depth) => own.get(key)?.[depth] === field);
  const covered = new Set(
    [...keys, ...parent.keys.filter(({ path }) => path.length === 1)].map(({ key }) => key),
  );
  return keys.every(isOwn) && [...own.keys()].every((key) => covered.has(key));
}

function embeddedField(
  field: StructField,
  keys: readonly Keyed[],
  parent: Placed,
  owner: ClassDeclaration,
  translator: Translator,
): Unnamed {
  const type = pointee(field.type);
  const placed = {
    type,
    keys: keys.map((each) => ({ ...each, path: each.path.slice(1) })),
    around: [...parent.around, parent.type],
  };
  const name = `${className(field.name)}In${owner.name}`;
  const comment = `What ${owner.name} has of ${field.name}.`;
  const inner = keepsItsClass(placed, parent, translator)
    ? translator.typeOf(type, { hint: name, field })
    : translator.unnamedClass(placed, { name, comment, module: owner.module });
  return {
    source: field.name,
    place: 'embedded',
    type: type === field.type ? inner : nullable(inner),
    whenAbsent: 'zero',
    comment: field.comment,
  };
}

function restField(field: StructField): Unnamed {
  return {
    source: field.name,
    place: 'rest',
    type: { kind: 'record', inner: JSON_VALUE },
    whenAbsent: 'zero',
    comment: field.comment,
  };
}

export function fieldsOf(placed: Placed, owner: ClassDeclaration, translator: Translator): Field[] {
  const byField = new Map<StructField | undefined, Keyed[]>();
  for (const keyed of placed.keys) byField.set(keyed.path[0], [...(byField.get(keyed.path[0]) ?? []), keyed]);

  const fields = translator.keys.structOf(placed.type).fields.flatMap((field): Unnamed[] => {
    const embedded =
      field.isEmbedded &&
      field.tag !== '-' &&
      !tagOf(field).name &&
      translator.types.underlying(pointee(field.type));
    if (embedded && embedded.kind === 'missing') translator.noteMissing(embedded, field);
    const keys = byField.get(field);
    if (!keys) return [];
    const [{ key, path }] = keys as [Keyed];
    if (path.length > 1) return [embeddedField(field, keys, placed, owner, translator)];
    if (key === undefined) return [restField(field)];
    if (translator.isUnsupported(field.type)) {
      translator.note(
        placeOf(field),
        `encoding/json cannot write ${owner.name}.${field.name}, so it is left out`,
        'Give it the tag json:"-"',
      );
      return [];
    }
    const source = /^[a-z][a-zA-Z\d]*$/.test(key) ? key : field.name;
    return [
      {
        source,
        place: { key },
        comment: field.comment,
        ...keyedField(field, owner.name + className(field.name), translator),
      },
    ];
  });
  const properties = propertyNames(fields.map(({ source }) => source));
  return fields.map(({ source, ...field }, index) => ({ ...field, property: properties[index] as string }));
}
