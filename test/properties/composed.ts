// Types that are made of generated classes: generics, unions, hierarchies, constructors and hooks.
import fc from 'fast-check';
import { Serializable, Subtype, t } from 'tagwire';
import { extended, fieldsByPrototype, type Model, modelOf, plainProperty, unused } from './declared';
import { mark } from './fields';
import { entriesOf, int, jsonValues, quoted, type Shape, shape } from './shapes';
import { hostileName } from './text';

export function withRest(parent: Model): Model {
  const free = hostileName.filter((key) => !parent.keys.includes(key));
  const values = entriesOf(free, jsonValues).map(Object.fromEntries);
  return extended(parent, 'restOfKeys', { marks: [mark('Rest')], values });
}

export function generic([parent, item]: [Model, Shape]): Shape {
  const { source, type, values } = extended(parent, 'payload', {
    marks: [mark('Field')],
    values: item.values,
  });
  return shape(
    `t.generic(${source}, { payload: ${item.source} })`,
    t.generic(type, { payload: item.type } as any),
    values,
  );
}

/** A subclass that adds nothing, for options that no other class may inherit. */
function subclassOf(parent: Model, options: object, type = class Sub extends parent.type {}): Model {
  Serializable(options)(type);
  return modelOf(
    `@Serializable(${quoted(options)}) class extends (${parent.source}) {}`,
    type,
    parent.fields,
    parent.keys,
  );
}

export function migrated(parent: Model): Model {
  const model = subclassOf(parent, { beforeRead: (data) => ({ ...data }) });
  return { ...model, source: `/* beforeRead */ ${model.source}` };
}

/** A class whose constructor takes its first fields. If that is all of them, it freezes the instance. */
export function constructed([parent, count]: [Model, number]): Shape {
  const names = Object.keys(parent.fields);
  // Such a class is never probed, so a field that only its initial value declares is none.
  if (names.some((name) => ['@Field()', undefined].includes(parent.fields[name].marks[0]?.source)))
    return parent;
  const construct = names.slice(0, count).reverse();
  const type = class Constructed extends parent.type {
    constructor(...given) {
      super();
      for (const [place, name] of construct.entries())
        if (given[place] !== undefined) this[name] = given[place];
      if (count >= names.length) Object.freeze(this);
    }
  };
  Serializable({ construct })(type);
  fieldsByPrototype.set(type.prototype, parent.fields);
  const values = parent.values.map((value) =>
    Object.assign(
      new type(...construct.map((name) => value[name])),
      Object.fromEntries(names.slice(count).map((name) => [name, value[name]])),
    ),
  );
  return shape(
    `@Serializable({ construct: ${quoted(construct)} }) class extends (${parent.source}) {}`,
    type,
    values,
  );
}

const oneField = { marks: [mark('Field', int)], values: int.values };
const withOneMore = (parent: Model) => extended(parent, plainProperty(new Set(parent.keys)), oneField);

/** A type whose keys are known, so that a parent or another union can avoid them. */
export interface Tagged extends Shape {
  keys: string[];
}

/** A base class, a subtype, and one below that. `innerName` gives the first a tag of its own. */
export function hierarchy([parent, tagName, innerName, tags]: [
  Model,
  string,
  string | undefined,
  any[],
]): Tagged {
  const base = withOneMore(parent);
  const middle = withOneMore(base);
  const [deep, plain] = [withOneMore(middle), subclassOf(base, {})];
  const taken = new Set(deep.keys);
  const tag = unused(tagName, taken);
  const inner = innerName === undefined ? undefined : unused(innerName, taken);
  Serializable({ tag })(base.type);
  if (inner !== undefined) Serializable({ tag: inner })(middle.type);
  for (const [place, { type }] of [middle, deep, plain].entries()) Subtype(tags[place])(type);
  const concrete = inner === undefined ? [middle, deep, plain] : [deep, plain];
  const source = `/* tags ${quoted([tag, inner])}, subtypes ${quoted(tags)} */ ${deep.source}`;
  return {
    source,
    type: base.type,
    values: fc.oneof(...concrete.map(({ values }) => values)),
    keys: [...taken],
  };
}

export interface UnionPlan {
  members: [string, Tagged][];
  tagName: string;
  contentName: string | undefined;
  tags: 'number' | 'boolean' | undefined;
  hasDefault: boolean;
}

export function union({ members, tagName, contentName, tags, hasDefault }: UnionPlan): Tagged {
  const taken = new Set(members.flatMap(([, { keys }]) => keys));
  const tag = unused(tagName, taken);
  const named = members.map(
    ([name, member], place) =>
      [`${{ number: place, boolean: !place, string: name }[tags ?? 'string']}`, member] as const,
  );
  const options = {
    content: contentName === undefined ? undefined : unused(contentName, taken),
    tags,
    default: hasDefault ? named[0][0] : undefined,
  };
  return {
    source: `t.union(${quoted(tag)}, { ${named.map(([name, { source }]) => `${quoted(name)}: ${source}`).join(', ')} }, ${quoted(options)})`,
    type: t.union(tag, Object.fromEntries(named.map(([name, { type }]) => [name, type])), options),
    values: fc.oneof(...members.map(([, { values }]) => values)),
    keys: [...taken],
  };
}

/** A class with a field of its own, and a union among its keys. */
export function embedding([inner, missing]: [Tagged, string | undefined]): Model {
  const parent = withOneMore(modelOf('class {}', class {}, {}, inner.keys));
  const values = missing
    ? fc.option(inner.values, { nil: missing === 'Nullable' ? null : undefined })
    : inner.values;
  const marks = [mark('Embedded', inner), ...(missing ? [mark(missing)] : [])];
  return extended(parent, plainProperty(new Set(parent.keys)), { marks, values });
}
