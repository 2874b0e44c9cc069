// A class or an alias, as the lines of its file.
import { type AliasDeclaration, type ClassDeclaration, partsOf, type Type } from '../description.js';
import { fieldLines } from './field.js';
import { type Code, choice, commentLines, flat, keyOf, linesOf, literal, object } from './layout.js';
import type { TypePrinter } from './types.js';

export function classLines(declaration: ClassDeclaration, name: string, printer: TypePrinter): string[] {
  const { fields, parameters, rejectsUnknown, rules } = declaration;
  const options: [string, Code][] = [];
  if (rejectsUnknown) options.push(['unknownKeys', literal('reject')]);
  if (rules) options.push(['beforeRead', printer.call('keeping', literal(rules))]);

  const lines = commentLines(declaration.comment);
  if (options.length) lines.push(...linesOf(printer.call('@Serializable', object(options))));
  else if (!fields.length) lines.push(printer.imports.value('@Serializable()'));

  const generics = parameters?.map(
    (each) => `${printer.parameter(each)} = ${printer.imports.type('JsonValue')}`,
  );
  const head = `export class ${name}${generics ? `<${generics.join(', ')}>` : ''} {`;
  if (!fields.length) return [...lines, `${head}}`];
  const blocks = fields.map((field) => fieldLines(field, printer));
  const gap = blocks.some((block) => block.length > 1) ? [''] : [];
  return [...lines, head, ...blocks.flatMap((block, index) => (index ? [...gap, ...block] : block)), '}'];
}

function scalarLines(declaration: AliasDeclaration, name: string, printer: TypePrinter): string[] {
  const { constants = [], comment } = declaration;
  const scalar = flat(printer.type(declaration.type));
  if (!constants.length) return [...commentLines(comment), `export type ${name} = ${scalar};`];
  // `& {}` keeps the constants among an editor's suggestions, and lets any other value in.
  const open = choice([`(typeof ${name})[keyof typeof ${name}]`, `(${scalar} & {})`]);
  return [
    ...commentLines(comment),
    ...linesOf([`export type ${name} = `, scalar === 'boolean' ? scalar : open, ';']),
    '',
    `export const ${name} = {`,
    ...constants.flatMap((constant) => [
      ...commentLines(constant.comment, '  '),
      `  ${keyOf(constant.name)}: ${flat(literal(constant.value))},`,
    ]),
    '} as const;',
  ];
}

export function aliasLines(declaration: AliasDeclaration, name: string, printer: TypePrinter): string[] {
  if (declaration.constants) return scalarLines(declaration, name, printer);
  const { type, comment } = declaration;
  const isRecursive = (part: Type): boolean =>
    part.kind === 'named' ? printer.isLate(part.declaration) : partsOf(part).some(isRecursive);
  // The compiler cannot infer the type of a constant that refers to itself.
  const annotation =
    type.kind !== 'named' && isRecursive(type) ? `: ${printer.imports.type('TypeOf')}<${name}>` : '';
  const value =
    type.kind === 'list' ? printer.call('t.array', printer.value(type.inner)) : printer.value(type);
  return [
    ...commentLines(comment),
    ...linesOf([`export type ${name} = `, printer.type(type), ';']),
    '',
    ...linesOf([`export const ${name}${annotation} = `, value, ';']),
  ];
}
