// Which reader a type gets. `anyReader` is right for every type; the others leave out or keep what it would not.

import { type ClassModel, type FieldModel, type TypeNode } from '../../core/model/model.js';
import { isScalar, nodeOf } from '../../types/type-node.js';
import { asUnion } from '../../types/union/kind.js';
import { readsStamps } from '../accept.js';
import { ifAllowed } from '../code.js';
import { choiceReader, listReader, taggedReader } from './generate.js';
import { membersReader } from './objects.js';
import {
  anyReader,
  dateReader,
  decimalReader,
  freeReader,
  numberReader,
  type Reader,
  rawReader,
  recordReader,
  stringReader,
} from './values.js';

type Member = readonly [path: readonly string[], reader: Reader];

/** The literal that holds the keys of all of a union's classes is slow beyond this. */
const MOST_UNION_KEYS = 64;
/** An enum with more members is read as any string is. */
const MOST_CHOICES = 64;

const scalarReaders: Partial<Record<TypeNode['form'], Reader>> = {
  string: stringReader,
  number: numberReader,
  integer: numberReader,
  bigint: numberReader,
  decimal: decimalReader,
  raw: rawReader,
  boolean: freeReader,
  literal: freeReader,
  bytes: freeReader,
  json: freeReader,
  any: freeReader,
  value: freeReader,
  delimited: freeReader,
  'json-string': freeReader,
};

/** By kind; and the readers of lists, by that of their items. */
const readers = new WeakMap<object, Reader>();

function cached(key: object, make: () => Reader): Reader {
  if (!readers.has(key)) readers.set(key, make());
  return readers.get(key) as Reader;
}

/** A reader that is generated when the first value comes, which also lets a class hold itself. */
function lazily(generate: (reader: Reader) => Reader['read'], isFree = false): Reader {
  const reader: Reader = {
    read(at, levels) {
      reader.read = ifAllowed(() => generate(reader)) ?? anyReader.read;
      return reader.read(at, levels);
    },
    isFree,
  };
  return reader;
}

function showsData(field: FieldModel): boolean {
  if (field.steps.transform) return true;
  return field.place === 'embedded' ? needsWhole(field.embedded) : field.place !== 'key';
}

/** Whether a class takes keys that it does not declare, or shows its data to the user's code. */
function needsWhole(model: ClassModel): boolean {
  return model.beforeRead.length > 0 || model.fields.some(showsData);
}

/** Whether an undeclared key is refused, or may be a declared one in another letter case. Only a field tells that. */
function heedsOthers({ rejectsUnknown, leaves: [first] }: ClassModel): boolean {
  return rejectsUnknown || !first || first.key.anyCase !== undefined;
}

function fieldReader({ type, steps, absentData }: FieldModel, isChecked: boolean): Reader {
  const reader = steps.prepare ? anyReader : readerOf(type);
  // A date's text may count as absent, and a plugin's check is shown the items of a field that has failed.
  const needsStrings = isScalar(type) ? absentData : isChecked;
  return needsStrings && reader.isFree ? freeReader : reader;
}

function membersOf({ leaves, checks }: ClassModel): Member[] {
  return leaves.flatMap((field) =>
    field.key.paths.map((path): Member => [path, fieldReader(field, checks.length > 0)]),
  );
}

/** The reader of a value, for the members whose paths lead to it or into it. */
function valueReader(members: readonly Member[], othersMatter: boolean): Reader {
  const [first] = members;
  if (!first) return freeReader;
  if (members.every(([path]) => path.length > 0))
    return lazily((reader) => groupReader(reader, members, [], othersMatter));
  if (members.some(([path]) => path.length > 0)) return anyReader;
  if (members.every(([, reader]) => reader === first[1])) return first[1];
  return members.every(([, reader]) => reader.isFree) ? freeReader : anyReader;
}

/** Reads an object that holds these paths, and perhaps the `unread` keys. */
function groupReader(
  reader: Reader,
  members: readonly Member[],
  unread: Iterable<string>,
  othersMatter: boolean,
): Reader['read'] {
  const byKey = new Map<string, Reader>();
  for (const key of new Set([...members.map(([path]) => path[0] as string), ...unread])) {
    // A literal cannot hold `__proto__`, and `constructor: undefined` would hide what it is.
    if (key in Object.prototype) return anyReader.read;
    const under = members.filter(([path]) => path[0] === key);
    const shortened = under.map(([path, inner]): Member => [path.slice(1), inner]);
    byKey.set(key, valueReader(shortened, othersMatter));
  }
  return membersReader(reader, byKey, othersMatter);
}

/** The reader of an object that is one of these classes. */
function classesReader(classes: readonly TypeNode[], tag: readonly Member[] = []): Reader {
  const models = classes.flatMap((member) => (member.form === 'class' ? member.model() : []));
  if (models.length < classes.length || models.some(needsWhole)) return anyReader;
  const known = new Set(models.flatMap(({ keys }) => [...keys]));
  const othersMatter = models.some(heedsOthers);
  // Among several classes, one's key is unknown to another, and the literal would lose the order that it came in.
  if (models.length > 1 && (othersMatter || known.size > MOST_UNION_KEYS)) return anyReader;
  return lazily((reader) => groupReader(reader, [...tag, ...models.flatMap(membersOf)], known, othersMatter));
}

function enumReader(wires: Iterable<unknown>): Reader {
  const strings = [...wires].filter((wire) => typeof wire === 'string');
  const isWorthIt = strings.length > 0 && strings.length <= MOST_CHOICES;
  return isWorthIt ? lazily(() => choiceReader(strings), true) : freeReader;
}

function unionReader({ kind, members, tagKey }: TypeNode & { form: 'union' }): Reader {
  const byTag = [...(asUnion(kind)?.union.byTag ?? [])];
  const tag: Member[] = [[[tagKey], enumReader(byTag.map(([tag]) => tag))]];
  return lazily(() => {
    const tagged = new Map<string, Reader>();
    for (const [value, member] of byTag)
      if (typeof value === 'string') tagged.set(value, classesReader([nodeOf(member.kind)], tag));
    return taggedReader(tagKey, tagged, classesReader(members, tag));
  });
}

export function readerOf(node: TypeNode): Reader {
  switch (node.form) {
    case 'nullable':
    case 'checked':
      return readerOf(node.inner);
    case 'list':
    case 'set': {
      const item = readerOf(node.inner);
      return item === anyReader ? item : cached(item, () => lazily(() => listReader(item), item.isFree));
    }
    case 'record':
    case 'map':
      return recordReader(readerOf(node.inner));
    case 'date':
      return readsStamps(node) ? dateReader : freeReader;
    case 'enum':
      return cached(node.kind, () => enumReader(node.wires.values()));
    case 'class':
      return cached(node.kind, () => classesReader([node]));
    case 'union':
      return node.content === undefined ? cached(node.kind, () => unionReader(node)) : anyReader;
    case 'one-of':
      return cached(node.kind, () => classesReader(node.members));
    default:
      return scalarReaders[node.form] ?? anyReader;
  }
}
