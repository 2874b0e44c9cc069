// Nest's PartialType and its kin make a new class with no link to the old one, and copy only what they find in
// class-validator's global storage. They run while the user's modules load, maybe before any entry point but the
// main one, so this must stand here: without it an `@Omit` field would be read and written again, in silence.

import { copyFields } from '../declare/copy.js';
import { inDefault, lineage, record } from '../declare/registry.js';
import type { Class } from '../json/values.js';

interface Rule {
  target?: Class;
  propertyName: string;
  tagwireSource?: Class;
}

interface RuleStorage {
  getTargetValidationMetadatas(type: Class, schema: unknown, ...others: unknown[]): Rule[];
  addValidationMetadata(rule: Rule): void;
}

const KEY = 'classValidatorMetadataStorage';
let watching = false;

function carry(target: Class, source: Class, property: string): void {
  copyFields(target, source, (each) => each === property);
  // PartialType goes on to add @IsOptional, which a serializer without that plugin would not see.
  if (target.name.startsWith('Partial')) record(target, property, inDefault('Optional', { optional: true }));
}

function extend(storage: RuleStorage): void {
  const { getTargetValidationMetadatas: list, addValidationMetadata: add } = storage;
  storage.getTargetValidationMetadatas = (type, schema, ...others) => {
    const rules = list.call(storage, type, schema, ...others);
    // Only mapped types pass null. Validation never sees these entries, so its whitelist stays as it was.
    if (schema !== null) return rules;
    const properties = new Set(lineage(type).flatMap(({ fields }) => [...fields.keys()]));
    return [...[...properties].map((propertyName) => ({ propertyName, tagwireSource: type })), ...rules];
  };
  storage.addValidationMetadata = (rule) => {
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
