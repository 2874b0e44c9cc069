import { describe, listOf } from './describe.js';
import { DefinitionError } from './errors.js';
import { suggest } from './suggest.js';

const CHOICES: Record<string, readonly unknown[]> = {
  naming: ['snake', 'camel', 'pascal', 'kebab'],
  unknownKeys: ['ignore', 'reject'],
  fields: ['strict', 'all', 'decorated'],
  duplicateKeys: ['last', 'reject'],
  keyCase: ['exact', 'ignore'],
  side: ['server', 'client'],
  cycles: ['error', 'omit'],
  tags: ['string', 'number', 'boolean'],
  as: ['name', 'value'],
  direction: ['input', 'output'],
  target: ['draft-2020-12', 'draft-07', 'openapi-3.0'],
};

// A string would otherwise pass for a list of letters, and 'false' for true.
const LISTS = ['groups', 'flags', 'plugins', 'types', 'pick', 'construct'];
const SWITCHES = ['partial', 'compile', 'strictProfiles', 'strict', 'ignoreCase'];

/** What an option must be, if its value is something else. */
function expectation(key: string, value: unknown): string | false {
  if (LISTS.includes(key)) return !Array.isArray(value) && 'an array';
  if (key === 'version') return Number.isNaN(value) && 'a number';
  if (key === 'naming' && typeof value === 'function') return false;
  const choices = SWITCHES.includes(key) ? [true, false] : CHOICES[key];
  return Array.isArray(choices) && !choices.includes(value) && `one of ${listOf(choices)}`;
}

/** A copy of the options that are set. It refuses a wrong value, and with `known` an unknown option. */
export function checkedOptions<T extends object>(options: T, known?: readonly string[]): T {
  if (typeof options !== 'object' || options === null)
    throw new DefinitionError(`expected an object of options, got ${describe(options)}`);
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    if (known && !known.includes(key))
      throw new DefinitionError(`unknown option "${key}"${suggest(key, known)}`);
    const expected = expectation(key, value);
    if (expected) throw new DefinitionError(`the option ${key} is ${expected}, not ${describe(value)}`);
  }
  return Object.fromEntries(
    entries.map(([key, value]) => [key, Array.isArray(value) ? [...value] : value]),
  ) as T;
}
