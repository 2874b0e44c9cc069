// The text of a broken rule, as class-validator words it.
import type { ValidationArguments } from 'class-validator';

function textOf(constraint: unknown): string {
  if (Array.isArray(constraint)) return constraint.join(', ');
  return `${typeof constraint === 'symbol' ? constraint.description : constraint}`;
}

/** Fills in `$constraint1`, `$value`, `$property` and `$target`. */
export function fillMessage(
  template: string | ((args: ValidationArguments) => string),
  args: ValidationArguments,
): string {
  const { constraints, value, property, targetName } = args;
  let message = (typeof template === 'function' ? template(args) : template) ?? '';
  // A rule may give any value as its message, which only a string can carry into an issue.
  if (typeof message !== 'string') return JSON.stringify(message);
  for (const [index, constraint] of Array.isArray(constraints) ? constraints.entries() : []) {
    const token = `$constraint${index + 1}`;
    if (message.includes(token)) message = message.replaceAll(token, textOf(constraint));
  }
  message = message.replaceAll('$property', property).replaceAll('$target', targetName);
  // Last, and through a function, so that a `$` in the client's text stays text.
  return /^(string|number|boolean)$/.test(typeof value)
    ? message.replaceAll('$value', () => `${value}`)
    : message;
}
