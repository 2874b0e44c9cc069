// One generated class: fields under any names and paths, inheritance and embedding.
import fc from 'fast-check';
import { decorate, Serializable } from 'tagwire';
import { type FieldShape, mark, secretOf } from './fields';
import { quoted, type Shape, string } from './shapes';

export interface Model extends Shape {
  /** Every key that it may have in some profile. A class that extends or embeds it avoids them. */
  keys: string[];
  fields: Record<string, FieldShape>;
}

/** Each generated class's fields, by its prototype. */
export const fieldsByPrototype = new WeakMap<object, Record<string, FieldShape>>();

const define = (target, key, value) =>
  Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });

export function unused(name: string, taken: Set<string>) {
  let free = name;
  while (taken.has(free)) free += '$';
  taken.add(free);
  return free;
}

/** What the naming rules make of a property. */
const spellingsOf = (name: string) =>
  ['myField', 'my_field', 'my-field', 'MyField'].map((spelling) => name.replace('myField', spelling));

export function plainProperty(taken: Set<string>) {
  let count = taken.size;
  while (taken.has(`myField${count}`)) count++;
  for (const spelling of spellingsOf(`myField${count}`)) taken.add(spelling);
  return `myField${count}`;
}

function asAccessor(prototype: object, name: string) {
  const held = new WeakMap<object, unknown>();
  Object.defineProperty(prototype, name, {
    get() {
      return held.get(this);
    },
    set(value) {
      held.set(this, value);
    },
  });
}

export function build({ parent, members, embeds, naming, redeclare, groupName }: any): Model {
  const taken = new Set<string>(parent?.keys);
  const group = unused(groupName, taken);
  const pathOf = (key: string, depth = 0) => [...Array(depth).fill(group), key];
  const own: Record<string, FieldShape> = {};
  const type = class Generated extends (parent?.type ?? class {}) {
    constructor() {
      super();
      for (const [name, { initial }] of Object.entries(own)) if (initial) define(this, name, initial());
    }
  };

  for (const { field, name, key, alias, partnerKey, accessor, depth, aliasDepth } of members) {
    const decorated = field.marks.length > 0;
    const wireKey = field.hidden ? secretOf(field.hidden) : (key ?? name);
    const marks = [...field.marks];
    if (decorated && wireKey !== undefined) {
      const aliases = alias === undefined ? [] : [pathOf(unused(alias, taken), aliasDepth)];
      marks.push(mark('JsonName', pathOf(unused(wireKey, taken), depth), { aliases }));
    }
    if (decorated && partnerKey !== undefined)
      marks.push(
        mark('JsonName', unused(field.hidden ? wireKey : partnerKey, taken), { profile: 'partner' }),
      );
    const chosen = decorated && name !== undefined ? unused(name, taken) : plainProperty(taken);
    own[chosen] = { ...field, marks };
    if (accessor && decorated && !field.initial) asAccessor(type.prototype, chosen);
  }
  for (const { inner, prefix: wanted, missing } of embeds) {
    // An object that may be missing comes back only if one of its keys holds a value.
    const anchor = { marks: [mark('Field', string)], values: string.values };
    const model = missing ? extended(inner, plainProperty(new Set(inner.keys)), anchor) : inner;
    let prefix = wanted;
    while (model.keys.some((key) => taken.has(prefix + key))) prefix += '$';
    // The name of a hidden property stays out of @Rest, with no prefix.
    for (const key of model.keys) taken.add(prefix + key).add(key);
    own[plainProperty(taken)] = {
      marks: [mark('Embedded', model, { prefix }), ...(missing ? [mark(missing)] : [])],
      values: missing
        ? fc.option(model.values, { nil: missing === 'Nullable' ? null : undefined })
        : model.values,
    };
  }
  // Declaring a hidden field again must not show it.
  for (const [name, field] of Object.entries<FieldShape>(redeclare ? (parent?.fields ?? {}) : {}))
    if (field.hidden) own[name] = { ...field, marks: [mark('Field', { description: 'again' })] };

  const declared = Object.entries(own).filter(([, { marks }]) => marks.length > 0);
  decorate(
    type,
    Object.fromEntries(declared.map(([name, { marks }]) => [name, marks.map((one) => one.decorator)])),
  );
  const hasUndecorated = declared.length < Object.keys(own).length;
  const options = { ...(naming && { naming }), ...(hasUndecorated && { fields: 'all' }) };
  if (naming || hasUndecorated) Serializable(options)(type);

  const lines = Object.entries(own).map(
    ([name, { marks, initial }]) =>
      `${marks.map(({ source }) => `${source} `).join('')}${Object.hasOwn(type.prototype, name) ? 'accessor ' : ''}${quoted(name)}${initial ? ` = ${quoted(initial())}` : ''};`,
  );
  const source = `${naming || hasUndecorated ? `@Serializable(${quoted(options)}) ` : ''}class ${parent ? `extends (${parent.source}) ` : ''}{ ${lines.join(' ')} }`;
  return modelOf(source, type, { ...parent?.fields, ...own }, [...taken]);
}

export function modelOf(source: string, type, fields: Record<string, FieldShape>, keys: string[]): Model {
  fieldsByPrototype.set(type.prototype, fields);
  const names = Object.keys(fields);
  const values = fc
    .tuple(...names.map((name) => fields[name].values))
    .map((parts) =>
      Object.assign(new type(), Object.fromEntries(names.map((name, place) => [name, parts[place]]))),
    );
  return { source, type, values, keys, fields };
}

/** A subclass with one more field. */
export function extended(parent: Model, name: string, field: FieldShape): Model {
  const type = decorate(class Extended extends parent.type {}, {
    [name]: field.marks.map((one) => one.decorator),
  });
  const source = `class extends (${parent.source}) { ${field.marks.map(({ source }) => source).join(' ')} ${name} }`;
  return modelOf(source, type, { ...parent.fields, [name]: field }, [...parent.keys, ...spellingsOf(name)]);
}
