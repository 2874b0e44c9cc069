// The types that a compiler records under `emitDecoratorMetadata`.
import { type Class, isPlain } from '../json/values.js';
import { schemaClassesOf } from '../orms/hook.js';

/**
 * The class that `tsc` would record, for a `design:type` or a parameter's type from any compiler. SWC and Vitest see
 * one file at a time, so for an imported name they record whatever value has that name, such as an enum itself.
 */
export function recordedClass(recorded: unknown): Class<unknown> | undefined {
  if (recorded === undefined || recorded === null) return undefined;
  if (typeof recorded === 'function' && recorded.prototype) return recorded as Class;
  const entries = isPlain(recorded) ? Object.entries(recorded) : [];
  if (!entries.length) return Object;
  if (entries.every(([, value]) => typeof value === 'string')) return String;
  // Only a numeric enum maps each value back to a name. A type for other numbers may as well stand for their keys.
  const sortOfPartner = (value: unknown): string => typeof Reflect.get(recorded, value as string);
  const isNumeric = entries.every(([, value]) =>
    typeof value === 'number'
      ? sortOfPartner(value) === 'string'
      : typeof value === 'string' && sortOfPartner(value) === 'number',
  );
  return isNumeric ? Number : Object;
}

/** The class that the compiler recorded for a property. For an ORM's model, that may be on its schema's class. */
export function designType(type: Class, property: string): unknown {
  const on = ({ prototype }: Class): unknown =>
    recordedClass(Reflect.getMetadata('design:type', prototype, property));
  return on(type) ?? schemaClassesOf(type).map(on).findLast(Boolean);
}
