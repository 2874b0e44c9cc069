// Nest's PartialType and its kin make a new class with no link to the old one, and copy only what they find in
// class-validator's global storage. They run while the user's modules load, maybe before any entry point but the
// main one, so this must stand here: without it an `@Omit` field would be read and written again, in silence.

import { copyFields, makeOptional } from '../declare/copy.js';
import { accessorOf, ancestry, decoratedProperties } from '../declare/registry.js';
import { type Class, isPlain } from '../json/values.js';

interface Rule {
  target?: Class;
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

/** The decorated properties that each mapped type got. */
const carried = new WeakMap<Class, Set<string>>();

/** The decorated properties of a class, and those that may hold the values of its accessors. */
function propertiesToCarry(type: Class): string[] {
  const inherited = ancestry(type).flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype));
  const backing = inherited.filter((name) => accessorOf(type, name)).map((name) => `_${name}`);
  return [...decoratedProperties(type), ...backing];
}

function carry(target: Class, source: Class, property: string): void {
  copyFields(target, source, (each) => each === property);
  if (!decoratedProperties(source).includes(property)) return;
  carried.set(target, (carried.get(target) ?? new Set<string>()).add(property));
}

/** PartialType goes on to add a condition of its own to each property, where a copied rule is a plain object. */
function isFromPartialType(rule: Rule): boolean {
  const isCarried = !!rule.target && !!carried.get(rule.target)?.has(rule.propertyName);
  return isCarried && rule.type === 'conditionalValidation' && !isPlain(rule);
}

function extend(storage: RuleStorage): void {
  const { getTargetValidationMetadatas: list, addValidationMetadata: add } = storage;
  storage.getTargetValidationMetadatas = (type, schema, ...others) => {
    const rules = list.call(storage, type, schema, ...others);
    // Only mapped types pass null. Validation never sees these entries, so its whitelist stays as it was.
    if (schema !== null) return rules;
    return [
      ...propertiesToCarry(type).map((propertyName) => ({ propertyName, tagwireSource: type })),
      ...rules,
    ];
  };
  storage.addValidationMetadata = (rule) => {
    // A serializer without the plugin would not see that condition.
    if (isFromPartialType(rule)) makeOptional(rule.target as Class, rule.propertyName);
    if (rule.tagwireSource) carry(rule.target as Class, rule.tagwireSource, rule.propertyName);
    else add.call(storage, rule);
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
