import { DefinitionError } from '../core/issues/errors.js';

/** How a declared name becomes a wire name. */
export type Naming = 'snake' | 'camel' | 'pascal' | 'kebab' | ((name: string) => string);

const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

const JOINERS: Record<string, (words: string[]) => string> = {
  snake: (words) => words.join('_'),
  kebab: (words) => words.join('-'),
  pascal: (words) => words.map(capitalize).join(''),
  camel: (words) => words.map((word, index) => (index ? capitalize(word) : word)).join(''),
};

// Between words: separators, a capital after a small letter or digit, or the last capital of an acronym,
// unless all that follows is a plural s.
const BOUNDARY = /[-_\s]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}(?!s(?!\p{Ll}))\p{Ll})/u;

/** Applies a naming rule. Underscores at either end stay, and digits stay with their word. */
export function rename(name: string, naming: Naming | undefined): string {
  if (!naming) return name;
  if (typeof naming === 'function') {
    const renamed = naming(name);
    if (typeof renamed === 'string') return renamed;
    throw new DefinitionError(`the naming function must give a string for ${JSON.stringify(name)}`);
  }
  const join = JOINERS[naming];
  if (!join)
    throw new DefinitionError(
      `unknown naming "${naming}"; use 'snake', 'camel', 'pascal', 'kebab' or a function`,
    );
  // Most names are one word.
  if (naming !== 'pascal' && /^[a-z\d]*$/.test(name)) return name;
  return name.replace(/[^_](?:.*[^_])?/s, (core) =>
    join(core.split(BOUNDARY).map((word) => word.toLowerCase())),
  );
}
