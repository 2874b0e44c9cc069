// Without a whitelist the application asks for every key. Below ES2022, a property with no decorator and no initial
// value leaves no trace in its class, so its key must not be dropped as unknown.
import { type Class, DecodeError, type Path } from '../../index.js';
import {
  accessorOf,
  classOf,
  decoratedProperties,
  isPlain,
  lineage,
  type Properties,
  quote,
} from '../../internal.js';
import { isModel, remembered, rulesOf } from '../classes.js';
import { initialValues } from '../mapped-types/plugins.js';
import { modelOf } from '../models.js';
import type { Call } from './json-body.js';

/** Whether a class says what becomes of unknown keys, or a new instance proves that it shows every property. */
const knowsItsKeys = remembered((type: Class) => {
  if (lineage(type).some(({ own }) => own.some(({ facts }) => facts.unknownKeys))) return true;
  const shown = new Map(initialValues(type, () => true));
  const declared = [...decoratedProperties(type), ...rulesOf(type).map(({ propertyName }) => propertyName)];
  return (
    [...shown.values()].includes(undefined) &&
    declared.every((each) => shown.has(each) || accessorOf(type, each))
  );
});

/**
 * Sets such keys as they came, as Nest's pipe does, or refuses them where tagwire's decorators declare the fields.
 * `isListed` says that the transport's schema has let only known keys through.
 */
export function keepUnknown(made: unknown, given: unknown, call: Call, isListed: boolean, path: Path): void {
  if (Array.isArray(made) && Array.isArray(given))
    for (const [index, item] of made.entries())
      keepUnknown(item, given[index], call, isListed, [...path, index]);
  if (!isPlain(given) || typeof made !== 'object' || !made || !isModel(classOf(made))) return;
  const type = classOf(made);
  const modelFor = (direction: 'input' | 'output') =>
    modelOf(call.serializer, type, { ...call.options, direction });
  const model = modelFor('input');
  if (!model || model.restField || model.beforeRead.length) return;
  for (const {
    property,
    key: {
      path: [key = ''],
    },
  } of model.leaves)
    if (typeof given[key] === 'object')
      keepUnknown((made as Properties)[property], given[key], call, isListed, [...path, key]);

  const { properties, keyTable: keys } = model;
  // In a query, `tags[]` and `filter.name` are keys of a field.
  const isKnown = (key: string): boolean =>
    key in made ||
    properties.has(key) ||
    keys.reserved.has(key) ||
    keys.known.has(key.split(/[.[]/)[0] as string);
  const unknown = Object.keys(given).filter((key) => !isKnown(key));
  if (!unknown.length || (!isListed && knowsItsKeys(type)) || !modelFor('output')?.othersKind) return;
  if (!isListed && decoratedProperties(type).length)
    throw new DecodeError(
      unknown
        .slice(0, 100)
        .map((key) => ({ path: [...path, key], code: 'unknown_key', message: `unknown key ${quote(key)}` })),
    );
  for (const key of unknown) Reflect.set(made, key, given[key]);
}
