// A Mongoose document under the decorators of its schema's class. Its `toJSON()` still says what there is to write.
import { type Class, classOf, isPlain, type Properties } from '../json/values.js';
import { schemaClassesOf } from './schemas.js';
import { ormOf } from './shapes.js';

/** Whether a field's value has only ids, and documents that none of its declared classes would cut down. */
export function holdsDocumentsOf(value: unknown, declared: readonly Class[]): boolean {
  const isDeclared = (own: Class): boolean =>
    declared.some((type) => own === type || own.prototype instanceof type);
  const isWhole = (item: object): boolean =>
    declared.length ? schemaClassesOf(classOf(item)).some(isDeclared) : !!ormOf(item);
  return (value instanceof Map ? [...value.values()] : [value].flat()).every(
    (item) => item && (item._bsontype === 'ObjectId' || isWhole(item)),
  );
}

function leavesOf(value: unknown): unknown[] {
  const data = (value as Properties | undefined)?._doc ?? value;
  if (data instanceof Map) return [...data.values()].flatMap(leavesOf);
  return isPlain(data) || Array.isArray(data) ? Object.values(data).flatMap(leavesOf) : [data];
}

/** Whether a `toJSON()` has put a hidden value into `item`. A number that it still shows may be equal by chance. */
export function holdsHidden(
  item: unknown,
  hidden: readonly string[],
  columns: Properties,
  shown: Properties,
): boolean {
  const leaves = leavesOf(item);
  return hidden.some((property) =>
    leavesOf(columns[property]).some(
      (leaf) => leaf && leaves.includes(leaf) && (typeof leaf === 'string' || !(property in shown)),
    ),
  );
}
