// Reading for Nest's own `ValidationPipe`, which checks the instance afterwards.
import type { Check, Class, FieldFacts, View } from '../../index.js';
import { exposureOf } from './exposure.js';
import { FOR_PIPE } from './options.js';
import { rulesOf, textTypeOf } from './validator-rules.js';

/** The pipe's rules judge what is absent or `null`, so each property that has one is a field that may be either. */
export function addRuledFields(type: Class, fields: Map<string, FieldFacts>): void {
  for (const { propertyName: property } of rulesOf(type)) {
    const facts = fields.get(property) ?? {};
    const text = textTypeOf(type, property);
    fields.set(property, text ? { type: text, ...facts } : facts);
  }
}

/**
 * `forbidNonWhitelisted` looks for unknown keys on the instance, and the package is not told whether it is set. So the
 * keys stand there with no value while the pipe looks, which it does at once, and are gone before the handler runs.
 */
const showUnknownKeys: Check = (instance, { data, shape }) => {
  const isUnknown = (key: string): boolean =>
    !shape.keys.has(key) && !shape.properties.has(key) && !(key in instance);
  const keys = shape.restField ? [] : Object.keys(data).filter(isUnknown);
  for (const key of keys) Reflect.set(instance, key, undefined);
  if (keys.length) {
    queueMicrotask(() => {
      for (const key of keys)
        if (Reflect.get(instance, key) === undefined) Reflect.deleteProperty(instance, key);
    });
  }
  return [];
};

/** Where only exposed properties are read, class-transformer drops unknown keys too. */
export function checkForPipe(type: Class, view: View): Check | undefined {
  return view.flags?.includes(FOR_PIPE) && !exposureOf(type, view).exclusive ? showUnknownKeys : undefined;
}
