import { describe, listOf } from './describe.js';
import { DefinitionError } from './errors.js';
import { suggest } from './suggest.js';

const CHOICES: Record<string, readonly unknown[]> = {
  naming: ['snake', 'camel', 'pascal', 'kebab'],
  unknownKeys: ['ignore', 'reject'],
  fields: ['all', 'decorated'],
  duplicateKeys: ['last', 'reject'],
  as: ['name', 'value'],
  direction: ['input', 'output'],
  target: ['draft-2020-12', 'draft-07', 'openapi-3.0'],
};

/** A copy of the options that are set. It refuses a wrong choice, and with `known` an unknown option. */
export function checkedOptions<T extends object>(options: T, known?: readonly string[]): T {
  if (typeof options !== 'object' || options === null)
    throw new DefinitionError(`expected an object of options, got ${describe(options)}`);
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    if (known && !known.includes(key))
      throw new DefinitionError(`unknown option "${key}"${suggest(key, known)}`);
    const choices = CHOICES[key];
    if (choices && !choices.includes(value) && !(key === 'naming' && typeof value === 'function')) {
      throw new DefinitionError(`the option ${key} is one of ${listOf(choices)}, not ${describe(value)}`);
    }
  }
  return Object.fromEntries(
    entries.map(([key, value]) => [key, Array.isArray(value) ? [...value] : value]),
  ) as T;
}
