// Which reader a type gets. `anyReader` is right for every type; the others leave out or keep what it would not.

import { type ClassModel, type FieldModel, type TypeNode } from '../../core/model/model.js';
import { listReader, objectReader } from './generate.js';
import { anyReader, decimalReader, freeReader, type Reader, rawReader, recordReader } from './values.js';

type Member = readonly [path: readonly string[], reader: Reader];

/** The literal that holds the keys of all of a union's classes is slow beyond this. */
const MOST_UNION_KEYS = 64;

/** The forms that may hold a decimal or raw text where their reader cannot know it. */
const UNKNOWN_FORMS: readonly TypeNode['form'][] = ['opaque', 'tuple', 'recursive'];

const objects = new WeakMap<object, Reader>();
const lists = new WeakMap<Reader, Reader>();

function cached<Key extends object>(readers: WeakMap<Key, Reader>, key: Key, make: () => Reader): Reader {
  if (!readers.has(key)) readers.set(key, make());
  return readers.get(key) as Reader;
}

/** A reader that is generated when the first value comes, which also lets a class hold itself. */
function lazily(generate: () => Reader): Reader {
  const reader: Reader = {
    read() {
      reader.read = generate().read;
      return reader.read();
    },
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

function membersOf({ leaves }: ClassModel): Member[] {
  return leaves.flatMap(({ key, type, steps }) =>
    key.paths.map((path): Member => [path, steps.prepare ? anyReader : readerOf(type)]),
  );
}

/** The reader of a value, for the members whose paths lead to it or into it. */
function valueReader(members: readonly Member[], othersMatter: boolean): Reader {
  const [first] = members;
  if (!first) return freeReader;
  if (members.every(([path]) => path.length > 0)) return groupReader(members, [], othersMatter);
  return members.every(([path, reader]) => path.length === 0 && reader === first[1]) ? first[1] : anyReader;
}

/** The reader of an object that holds these paths, and perhaps the `unread` keys. */
function groupReader(members: readonly Member[], unread: Iterable<string>, othersMatter: boolean): Reader {
  const readers = new Map<string, Reader>();
  for (const key of new Set([...members.map(([path]) => path[0] as string), ...unread])) {
    // A literal cannot hold `__proto__`, and `constructor: undefined` would hide what it is.
    if (key in Object.prototype) return anyReader;
    const under = members.filter(([path]) => path[0] === key);
    const shortened = under.map(([path, reader]): Member => [path.slice(1), reader]);
    readers.set(key, valueReader(shortened, othersMatter));
  }
  return objectReader(readers, othersMatter);
}

/** The reader of an object that is one of these classes. */
function classesReader(models: readonly ClassModel[], tagKeys: readonly string[]): Reader {
  const known = new Set(models.flatMap(({ keys }) => [...keys]));
  const othersMatter = models.some(heedsOthers);
  // Among several classes, one's key is unknown to another, and the literal would lose the order that it came in.
  const isMixed = models.length > 1 && (othersMatter || known.size > MOST_UNION_KEYS);
  if (isMixed) return anyReader;
  const tags = tagKeys.map((key): Member => [[key], freeReader]);
  return groupReader([...tags, ...models.flatMap(membersOf)], known, othersMatter);
}

function objectsReader(node: TypeNode, classes: readonly TypeNode[], tagKeys: readonly string[]): Reader {
  return cached(objects, node.kind, () => {
    const models = classes.flatMap((member) => (member.form === 'class' ? member.model() : []));
    if (models.length < classes.length || models.some(needsWhole)) return anyReader;
    return lazily(() => classesReader(models, tagKeys));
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
      return item === anyReader || item === freeReader ? item : cached(lists, item, () => listReader(item));
    }
    case 'record':
    case 'map':
      return recordReader(readerOf(node.inner));
    case 'class':
      return objectsReader(node, [node], []);
    case 'union':
      return node.content === undefined ? objectsReader(node, node.members, [node.tagKey]) : anyReader;
    case 'one-of':
      return objectsReader(node, node.members, []);
    case 'decimal':
      return decimalReader;
    case 'raw':
      return rawReader;
    default:
      return UNKNOWN_FORMS.includes(node.form) ? anyReader : freeReader;
  }
}
