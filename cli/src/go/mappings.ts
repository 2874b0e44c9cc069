// The option `--map pkg.Type=EXPRESSION`.
import { parseExpression } from '@babel/parser';
import { IMPORTED } from '../emit/imports.js';
import { InputError } from '../input.js';

export interface Mapping {
  readonly given: string;
  /** A package's name, or the end of its import path. */
  readonly qualifier: string;
  readonly name: string;
  readonly expression: string;
  isUsed: boolean;
}

/** The names that an expression reads as it is evaluated. Those inside a function are left to the compiler. */
function namesIn(node: unknown): string[] {
  if (typeof node !== 'object' || node === null) return [];
  const { type, name, object, value } = node as Record<string, unknown>;
  if (type === 'Identifier') return [name as string];
  if (type === 'MemberExpression') return namesIn(object);
  if (type === 'ObjectProperty') return namesIn(value);
  if (/Function|Method|^TS(Type|.*Keyword)/.test(`${type}`)) return [];
  return Object.values(node).flatMap(namesIn);
}

function checkExpression(expression: string): string | undefined {
  try {
    const tree = parseExpression(expression, { plugins: ['typescript'] });
    if (!/^(Identifier|(Member|Call|Array)Expression)$/.test(tree.type) || tree.end !== expression.length)
      return 'that is no type of tagwire';
    const stranger = namesIn(tree).find((name) => !IMPORTED.has(name) && !(name in globalThis));
    return stranger && `${stranger} is not known there`;
  } catch (error) {
    return (error as Error).message;
  }
}

export function mappingFrom(given: string): Mapping {
  const [, qualifier = '', name, expression] =
    /^\s*(?:([^=]+)\.)?([^=.\s]+)\s*=\s*(\S.*?)\s*$/s.exec(given) ?? [];
  const mistake =
    name && expression ? checkExpression(expression) : 'it must have the form pkg.Type=EXPRESSION';
  if (!name || !expression || mistake)
    throw new InputError(
      undefined,
      `--map ${given}: ${mistake}; write what @Field takes, as in --map 'money.Amount=t.decimal()'`,
    );
  return { given, qualifier, name, expression, isUsed: false };
}
