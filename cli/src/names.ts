// Turning the source's names into identifiers.

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{Nd}]+/gu)?.filter(isSpellable) ?? [];
const isSpellable = (word: string): boolean => /^\p{ID_Continue}+$/u.test(word);
const capitalised = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());
const withoutLeadingDigit = (name: string): string => name.replace(/^(?=\p{Nd})/u, '_');

export const isIdentifier = (text: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);

/** `pull-request` gives `PullRequest`, as a part of a name. It may be empty, or start with a digit. */
export const pascalCase = (text: string): string => wordsOf(text).map(capitalised).join('');

/** A name for a class. One that is fit for that already stays as it is. */
export function className(text: string): string {
  if (isIdentifier(text) && /^\p{Lu}/u.test(text)) return text;
  return withoutLeadingDigit(pascalCase(text)) || 'Unnamed';
}

/** `URLPath` and `url_path` give `urlPath`, and `IDs` gives `ids`. */
function camelCase(text: string): string {
  const spelled = text.replace(/^\+(?=\d)/, 'plus ').replace(/^-(?=\d)/, 'minus ');
  const words = wordsOf(/\p{Ll}/u.test(spelled) ? spelled : spelled.toLowerCase());
  const [first = 'value', ...others] = words;
  const head = first.replace(/^\p{Lu}+(?=s?(?!\p{Ll})|\p{Lu}\p{Ll})|^\p{Lu}/u, (run) => run.toLowerCase());
  return withoutLeadingDigit(head + others.map(capitalised).join(''));
}

/** The first of `name`, `name2`, `name3` and so on that is free. */
export function numbered(name: string, isTaken: (name: string) => boolean): string {
  let candidate = name;
  for (let count = 2; isTaken(candidate); count++)
    candidate = `${name}${/\d$/.test(name) ? '_' : ''}${count}`;
  return candidate;
}

/** The properties of one class, for these names in the source. One that needs no change has the first claim. */
export function propertyNames(sources: readonly string[]): string[] {
  const wanted = sources.map((source) => {
    const name = camelCase(source);
    // These would hide what every object has, or change how an instance is written.
    return name in Object.prototype || name === 'toJSON' ? `${name}_` : name;
  });
  const unchanged = new Set(wanted.filter((name, index) => name === sources[index]));
  const taken = new Set<string>();
  return wanted.map((name, index) => {
    const hasClaim = name === sources[index] && !taken.has(name);
    const property = hasClaim ? name : numbered(name, (each) => taken.has(each) || unchanged.has(each));
    taken.add(property);
    return property;
  });
}
