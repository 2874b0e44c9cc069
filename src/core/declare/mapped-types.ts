// Nest's PartialType and its kin make a new class with no link to the old one, and copy only what they find in
// class-validator's global storage. They run while the user's modules load, maybe before any entry point but the
// main one, so this must stand here: without it an `@Omit` field would be read and written again, in silence.

import { type Class, isPlain } from '../json/values.js';
import { copyFields, makeOptional } from './copy.js';
import { accessorOf, ancestry, decoratedProperties } from './registry.js';

interface Rule {
  target: Class;
  propertyName: string;
  type?: string;
  tagwireSource?: Class;
}

interface RuleStorage {
  getTargetValidationMetadatas(type: Class, schema: unknown, ...others: unknown[]): Rule[];
  addValidationMetadata(rule: Rule): void;
}

const KEY = 'classValidatorMetadataStorage';
let watching = false;

/** The properties that each mapped type got from us: decorated fields, and others that only stand behind an accessor. */
const carried = new WeakMap<Class, Map<string, 'field' | 'backing'>>();

/** The decorated properties of a class, and those that may hold the values of its accessors. */
function propertiesToCarry(type: Class): string[] {
  const inherited = ancestry(type).flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype));
  const backing = inherited.filter((name) => accessorOf(type, name)).map((name) => `_${name}`);
  return [...decoratedProperties(type), ...backing];
}

function carry(target: Class, source: Class, property: string): void {
  copyFields(target, source, (each) => each === property);
  const role = decoratedProperties(source).includes(property) ? 'field' : 'backing';
  carried.set(target, (carried.get(target) ?? new Map()).set(property, role));
}

/** Whether a rule is one to keep. PartialType adds a condition to each property that it has seen, ours too. */
function keeps(rule: Rule): boolean {
  const { target, propertyName, type } = rule;
  const roles = carried.get(target);
  const role = roles?.get(propertyName);
  // A rule that is copied is a plain object.
  if (type !== 'conditionalValidation' || isPlain(rule)) {
    if (role === 'backing') roles?.delete(propertyName);
    return true;
  }
  // A serializer without the plugin would not see the condition.
  if (role === 'field') makeOptional(target, propertyName);
  // A rule would make a field of it, and put it on the whitelist.
  return role !== 'backing';
}

function extend(storage: RuleStorage): void {
  const { getTargetValidationMetadatas: list, addValidationMetadata: add } = storage;
  storage.getTargetValidationMetadatas = (type, schema, ...others) => {
    const rules = list.call(storage, type, schema, ...others);
    // Only mapped types pass null. Validation never sees these entries, so its whitelist stays as it was.
    if (schema !== null) return rules;
    return [
      ...propertiesToCarry(type).map((propertyName) => ({ target: type, propertyName, tagwireSource: type })),
      ...rules,
    ];
  };
  storage.addValidationMetadata = (rule) => {
    if (rule.tagwireSource) carry(rule.target, rule.tagwireSource, rule.propertyName);
    else if (keeps(rule)) add.call(storage, rule);
  };
}

/** Makes mapped types carry tagwire's decorators, whether class-validator is loaded now, later or never. */
export function watchMappedTypes(): void {
  if (watching) return;
  watching = true;
  const existing = (globalThis as { [KEY]?: RuleStorage })[KEY];
  if (existing) extend(existing);
  else {
    Reflect.defineProperty(globalThis, KEY, {
      configurable: true,
      set(value: RuleStorage) {
        Object.defineProperty(globalThis, KEY, { value, writable: true });
        extend(value);
      },
    });
  }
}
