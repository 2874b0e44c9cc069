// Generated classes and types, up to four deep.
import fc from 'fast-check';
import {
  constructed,
  embedding,
  generic,
  hierarchy,
  migrated,
  type Tagged,
  union,
  withRest,
} from './composed';
import { build, type Model } from './declared';
import { fieldsOf } from './fields';
import { containers, leaves, type Shape } from './shapes';
import { hostileName } from './text';

// As properties these change what an object is to JavaScript, whatever a serializer does.
const property = hostileName.filter((name) => !['__proto__', 'constructor', 'toJSON', 'then'].includes(name));
const sometimes = <T>(arbitrary: fc.Arbitrary<T>) =>
  fc.oneof({ weight: 2, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });

function modelsOf(types: fc.Arbitrary<Shape>, simpler?: fc.Arbitrary<Model>): fc.Arbitrary<Model> {
  const member = fc.record({
    field: fieldsOf(types),
    name: sometimes(property),
    key: sometimes(hostileName),
    alias: sometimes(hostileName),
    partnerKey: sometimes(hostileName),
    accessor: sometimes(fc.constant(true)),
    depth: sometimes(fc.constantFrom(1, 2)),
    aliasDepth: sometimes(fc.constantFrom(1, 2)),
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
      groupName: hostileName,
    })
    .map(build);
}

function unionsOf(member: fc.Arbitrary<Tagged>): fc.Arbitrary<Tagged> {
  return fc
    .record({
      members: fc.uniqueArray(fc.tuple(hostileName, member), {
        minLength: 1,
        maxLength: 2,
        selector: ([name]) => name,
      }),
      tagName: hostileName,
      contentName: sometimes(hostileName),
      tags: sometimes(fc.constantFrom('number', 'boolean')),
      hasDefault: fc.boolean(),
    })
    .map(union);
}

function typesOf(simpler: fc.Arbitrary<Shape>, classes: fc.Arbitrary<Model>): fc.Arbitrary<Shape> {
  const tags = fc.uniqueArray(fc.oneof(hostileName, fc.constantFrom(0, 1.5, false)), {
    minLength: 3,
    maxLength: 3,
    selector: String,
  });
  const hierarchies = fc.tuple(classes, hostileName, sometimes(hostileName), tags).map(hierarchy);
  const unions = unionsOf(classes);
  const tagged = fc.oneof(unions, hierarchies, unionsOf(fc.oneof(unions, hierarchies)));
  const embedders = fc.tuple(tagged, sometimes(fc.constantFrom('Nullable', 'Optional'))).map(embedding);
  const built = fc.oneof(
    classes,
    classes.map(withRest),
    classes.map(migrated),
    tagged,
    fc.oneof(embedders, embedders.map(withRest)),
    fc.tuple(classes, fc.nat(5)).map(constructed),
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
export const types = fc.oneof(
  models,
  typesOf(nestedTypes, nestedModels).map(printable),
  nestedTypes.map(printable),
);
