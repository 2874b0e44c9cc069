// Generated classes: fields under any names, inheritance, embedding, unions and generics.
import fc from 'fast-check';
import { decorate, Serializable, t } from 'tagwire';
import { type FieldShape, fieldsOf, mark, secretOf } from './fields';
import { containers, entriesOf, jsonValues, leaves, quoted, type Shape, shape, string } from './shapes';
import { hostileName } from './text';

export interface Model extends Shape {
  /** Every key that it may have in some profile. A class that extends or embeds it avoids them. */
  keys: string[];
  fields: Record<string, FieldShape>;
}

/** Each generated class's fields, by its prototype. */
export const fieldsByPrototype = new WeakMap<object, Record<string, FieldShape>>();

// As properties these change what an object is to JavaScript, whatever a serializer does.
const property = hostileName.filter((name) => !['__proto__', 'constructor', 'toJSON', 'then'].includes(name));
const sometimes = <T>(arbitrary: fc.Arbitrary<T>) =>
  fc.oneof({ weight: 2, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });
const define = (target, key, value) =>
  Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });

function unused(name: string, taken: Set<string>) {
  let free = name;
  while (taken.has(free)) free += '$';
  taken.add(free);
  return free;
}

/** What the naming rules make of a property. */
const spellingsOf = (name: string) =>
  ['myField', 'my_field', 'my-field', 'MyField'].map((spelling) => name.replace('myField', spelling));

function plainProperty(taken: Set<string>) {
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

function build({ parent, members, embeds, naming, redeclare }: any): Model {
  const taken = new Set<string>(parent?.keys);
  const own: Record<string, FieldShape> = {};
  const type = class Generated extends (parent?.type ?? class {}) {
    constructor() {
      super();
      for (const [name, { initial }] of Object.entries(own)) if (initial) define(this, name, initial());
    }
  };

  for (const { field, name, key, alias, partnerKey, accessor } of members) {
    const decorated = field.marks.length > 0;
    const wireKey = field.hidden ? secretOf(field.hidden) : (key ?? name);
    const marks = [...field.marks];
    if (decorated && wireKey !== undefined) {
      const aliases = alias === undefined ? [] : [unused(alias, taken)];
      marks.push(mark('JsonName', unused(wireKey, taken), { aliases }));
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
  if (naming) Serializable({ naming })(type);

  const lines = Object.entries(own).map(
    ([name, { marks, initial }]) =>
      `${marks.map(({ source }) => `${source} `).join('')}${Object.hasOwn(type.prototype, name) ? 'accessor ' : ''}${quoted(name)}${initial ? ` = ${quoted(initial())}` : ''};`,
  );
  const source = `${naming ? `@Serializable({ naming: '${naming}' }) ` : ''}class ${parent ? `extends (${parent.source}) ` : ''}{ ${lines.join(' ')} }`;
  return modelOf(source, type, { ...parent?.fields, ...own }, [...taken]);
}

function modelOf(source: string, type, fields: Record<string, FieldShape>, keys: string[]): Model {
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
function extended(parent: Model, name: string, field: FieldShape): Model {
  const type = decorate(class Extended extends parent.type {}, {
    [name]: field.marks.map((one) => one.decorator),
  });
  const source = `class extends (${parent.source}) { ${field.marks[0].source} ${name} }`;
  return modelOf(source, type, { ...parent.fields, [name]: field }, [...parent.keys, ...spellingsOf(name)]);
}

function withRest(parent: Model): Model {
  const free = hostileName.filter((key) => !parent.keys.includes(key));
  const values = entriesOf(free, jsonValues).map(Object.fromEntries);
  return extended(parent, 'restOfKeys', { marks: [mark('Rest')], values });
}

function generic([parent, item]: [Model, Shape]): Shape {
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

function union([members, tagName, contentName]: [[string, Model][], string, string | undefined]): Shape {
  const taken = new Set(members.flatMap(([, { keys }]) => keys));
  const tag = unused(tagName, taken);
  const options = contentName === undefined ? {} : { content: unused(contentName, taken) };
  return shape(
    `t.union(${quoted(tag)}, { ${members.map(([name, { source }]) => `${quoted(name)}: ${source}`).join(', ')} }, ${quoted(options)})`,
    t.union(tag, Object.fromEntries(members.map(([name, { type }]) => [name, type])), options),
    fc.oneof(...members.map(([, { values }]) => values)),
  );
}

function modelsOf(types: fc.Arbitrary<Shape>, simpler?: fc.Arbitrary<Model>): fc.Arbitrary<Model> {
  const member = fc.record({
    field: fieldsOf(types),
    name: sometimes(property),
    key: sometimes(hostileName),
    alias: sometimes(hostileName),
    partnerKey: sometimes(hostileName),
    accessor: sometimes(fc.constant(true)),
  });
  const embed =
    simpler &&
    fc.record({
      inner: simpler,
      missing: sometimes(fc.constantFrom('Nullable', 'Optional')),
      prefix: fc.oneof(fc.constant(''), hostileName),
    });
  return fc
    .record({
      parent: simpler ? sometimes(simpler) : fc.constant(undefined),
      members: fc.array(member, { minLength: 1, maxLength: 4 }),
      embeds: embed
        ? sometimes(fc.array(embed, { maxLength: 2 })).map((list) => list ?? [])
        : fc.constant([]),
      naming: sometimes(fc.constantFrom('snake', 'kebab', 'pascal', 'camel')),
      redeclare: fc.boolean(),
    })
    .map(build);
}

function typesOf(simpler: fc.Arbitrary<Shape>, classes: fc.Arbitrary<Model>): fc.Arbitrary<Shape> {
  const members = fc.uniqueArray(fc.tuple(hostileName, classes), {
    minLength: 1,
    maxLength: 2,
    selector: ([name]) => name,
  });
  const built = fc.oneof(
    classes,
    classes.map(withRest),
    fc.tuple(members, hostileName, sometimes(hostileName)).map(union),
    fc.tuple(classes, simpler).map(generic),
  );
  return fc.oneof(simpler, leaves, built, containers(fc.oneof(simpler, built)));
}

const flatTypes = fc.oneof(leaves, containers(leaves));
const flatModels = modelsOf(flatTypes);
const nestedTypes = typesOf(flatTypes, flatModels);
const nestedModels = modelsOf(nestedTypes, modelsOf(flatTypes, flatModels));

const printable = <T extends Shape>(one: T): T => ({ ...one, [fc.toStringMethod]: () => one.source });

/** Classes, up to four deep. */
export const models = fc.oneof(flatModels, nestedModels, nestedModels.map(withRest)).map(printable);

/** Any type that can be the root of a call. */
export const types = fc.oneof(models, typesOf(nestedTypes, nestedModels).map(printable));
