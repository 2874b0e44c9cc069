// Where Nest's pipe would give a handler other keys than tagwire has read.
import { type Class, DecodeError, type Path } from '../../index.js';
import {
  accessorOf,
  type ClassModel,
  classOf,
  decoratedProperties,
  isPlain,
  type Properties,
  quote,
} from '../../internal.js';
import { hasOption, isModel, memoized, rulesOf } from '../classes.js';
import { initialValues } from '../mapped-types/plugins.js';
import { modelOf } from '../models.js';
import { transformerEntry } from '../peers.cjs';
import type { Call } from './json-body.js';
import type { Reading } from './reading.js';

/** An instance, and the object that it was read from. */
interface Read {
  readonly made: Properties;
  readonly given: Properties;
  readonly model: ClassModel;
  readonly path: Path;
}

/** Each instance in a value that was read from `given`, at any depth. */
export function instancesIn(made: unknown, given: unknown, call: Call, path: Path): Read[] {
  if (typeof made !== 'object' || !made || typeof given !== 'object' || !given) return [];
  const inside = (item: unknown, key: string | number): Read[] =>
    instancesIn(item, Reflect.get(given, key), call, [...path, key]);
  if (Array.isArray(made) || made instanceof Set) return [...made].flatMap(inside);
  if (made instanceof Map) return [...made].flatMap(([key, item]) => inside(item, key));
  const type = classOf(made);
  const model =
    isPlain(given) &&
    isModel(type) &&
    modelOf(call.serializer, type, { ...call.options, direction: 'input' });
  if (!model || model.restField || model.beforeRead.length) return [];
  const held = model.leaves.flatMap(({ property, key }) =>
    inside(Reflect.get(made, property), key.path[0] ?? ''),
  );
  return [...held, { made: made as Properties, given, model, path }];
}

/** Whether a class says what becomes of unknown keys, or a new instance proves that it shows every property. */
const knowsItsKeys = memoized((type: Class) => {
  if (hasOption(type, 'unknownKeys')) return true;
  const shown = new Map(initialValues(type));
  const declared = [...decoratedProperties(type), ...rulesOf(type).map(({ propertyName }) => propertyName)];
  return (
    [...shown.values()].includes(undefined) &&
    declared.every((each) => shown.has(each) || accessorOf(type, each))
  );
});

/**
 * Without a whitelist the application asks for every key. Below ES2022, a property with no decorator and no initial
 * value leaves no trace in its class, so its key is set as it came, or refused where tagwire's decorators declare the
 * fields. `isListed` says that the transport's schema has let only known keys through.
 */
export function keepUnknown({ made, given, model, path }: Read, call: Call, isListed: boolean): void {
  const { type, properties, keyTable: keys } = model;
  // In a query, `tags[]` and `filter.name` are keys of a field.
  const isKnown = (key: string): boolean =>
    key in made ||
    properties.has(key) ||
    keys.reserved.has(key) ||
    keys.known.has(key.split(/[.[]/)[0] as string);
  const unknown = Object.keys(given).filter((key) => !isKnown(key));
  if (!unknown.length || (!isListed && knowsItsKeys(type))) return;
  if (!modelOf(call.serializer, type, { ...call.options, direction: 'output' })?.othersKind) return;
  if (!isListed && decoratedProperties(type).length)
    throw new DecodeError(
      unknown
        .slice(0, 100)
        .map((key) => ({ path: [...path, key], code: 'unknown_key', message: `unknown key ${quote(key)}` })),
    );
  for (const key of unknown) Reflect.set(made, key, given[key]);
}

/** What class-transformer's decorators alone say of a class's fields. */
const transformerFacts = memoized(({ options }: Reading) =>
  memoized(({ type }: ClassModel) => {
    const view = { ...options, reading: true, medium: 'json', profile: 'default', partial: false } as const;
    const isDecorated = (property: string): boolean => decoratedProperties(type).includes(property);
    const known = { isDecorated, isRequired: () => false, initial: () => undefined };
    return transformerEntry?.classTransformer().declare?.(type, view, known)?.fields;
  }),
);

/**
 * A `ValidationPipe` with no `transform` checks an instance, and throws it away. Its plain copy lacks what
 * class-transformer does not write, and the data that came lacks what a `@Transform` has filled in.
 */
export function dropUntransformed({ made, given, model }: Read, { reading }: Call): void {
  const declared = transformerFacts(reading)(model);
  for (const { property, key } of model.leaves) {
    const { writeOnly, transformsAbsent } = declared?.get(property) ?? {};
    const isFilled = transformsAbsent && key.valueIn(given) === undefined;
    if (reading.untransformed === 'copy' ? writeOnly : isFilled) delete made[property];
  }
}
