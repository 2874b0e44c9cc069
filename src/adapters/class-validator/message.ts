// The text of a broken rule, as class-validator words it.
import type { ValidationArguments } from 'class-validator';
import { withoutValue } from '../../internal.js';
import type { Secrecy } from './breach.js';
import { decoyOf, MASK, swapAll, swapSecrets } from './secrets.js';

export type Template = string | ((args: ValidationArguments) => string);

function textOf(constraint: unknown): string {
  if (Array.isArray(constraint)) return constraint.join(', ');
  return `${typeof constraint === 'symbol' ? constraint.description : constraint}`;
}

function textFrom(template: Template, args: ValidationArguments): string {
  const text = (typeof template === 'function' ? template(args) : template) ?? '';
  // A rule may give any value as its message, which only a string can carry into an issue.
  return typeof text === 'string' ? text : JSON.stringify(text);
}

function attempt(template: Template, args: ValidationArguments): string | undefined {
  try {
    return textFrom(template, args);
  } catch {
    return undefined;
  }
}

/**
 * A function can quote a secret in any form. If it says the same of a decoy, it has told no more than the secret's
 * sort and size, as in "too short". Otherwise it gets only the mask.
 */
function discreetText(template: Template, args: ValidationArguments, secret: Secrecy): string {
  if (typeof template === 'string') return template;
  const swapped = (swap: (value: unknown) => unknown): ValidationArguments => ({
    ...args,
    value: secret ? swap(args.value) : swapSecrets(args.value, swap),
    object: secret === 'instance' ? swapAll(args.object, swap) : (swapSecrets(args.object, swap) as object),
  });
  const decoy = swapped(decoyOf);
  if (decoy.value === args.value && decoy.object === args.object) return textFrom(template, args);
  const text = attempt(template, args);
  // A constraint may have kept the value from its check. A very short one would match innocent words.
  const mayShow = secret && typeof args.value !== 'object' && `${args.value ?? ''}`.length > 3;
  if (text !== undefined && text === attempt(template, decoy))
    return mayShow ? withoutValue(text, args.value) : text;
  const masked = swapped(() => MASK);
  return attempt(template, masked) ?? '$property is not valid';
}

/** Fills in `$constraint1`, `$value`, `$property` and `$target`. */
export function fillMessage(template: Template, args: ValidationArguments, secret: Secrecy): string {
  const { constraints, value, property, targetName } = args;
  let message = discreetText(template, args, secret);
  for (const [index, constraint] of Array.isArray(constraints) ? constraints.entries() : []) {
    const token = `$constraint${index + 1}`;
    if (message.includes(token)) message = message.replaceAll(token, textOf(constraint));
  }
  message = message.replaceAll('$property', property).replaceAll('$target', targetName);
  if (secret) return message.replaceAll('$value', MASK);
  // Last, and through a function, so that a `$` in the client's text stays text.
  return /^(string|number|boolean)$/.test(typeof value)
    ? message.replaceAll('$value', () => `${value}`)
    : message;
}
