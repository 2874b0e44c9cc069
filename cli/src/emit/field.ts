// One field of a class, with its decorators.
import { type Field, partsOf, type Type } from '../description.js';
import type { Rules } from '../support/rules.js';
import { type Code, commentLines, flat, linesOf, literal, quote, WIDTH } from './layout.js';
import type { TypePrinter } from './types.js';

const INDENT = '  ';

const OF_NUMBERS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'];

/** The keywords of `@Check`, by what they apply to. */
const CHECKS: Readonly<Record<string, readonly string[]>> = {
  list: ['minItems', 'maxItems', 'uniqueItems'],
  string: ['minLength', 'maxLength', 'pattern', 'format'],
  number: OF_NUMBERS,
  bigint: OF_NUMBERS,
};

/** The formats that mean the same in `@Check`. Its `url` takes no URN, as `uri` does. */
const SAME_FORMATS: readonly unknown[] = ['email', 'uuid', 'hostname', 'ipv4', 'ipv6', 'date'];

/** Whether two values that differ in JSON also differ once they are read, as two spellings of a date do not. */
function staysDistinct(type: Type): boolean {
  if (type.kind === 'nullable' || type.kind === 'checked') return staysDistinct(type.inner);
  if (type.kind === 'named')
    return type.declaration.kind === 'alias' && type.declaration.type.kind === 'enum';
  return (
    type.kind === 'enum' || (type.kind === 'leaf' && /^(string|number|bigint|boolean)$/.test(`${type.type}`))
  );
}

function meansTheSame(keyword: string, bound: unknown, type: Type): boolean {
  if (keyword === 'format') return SAME_FORMATS.includes(bound);
  return keyword !== 'uniqueItems' || (type.kind === 'list' && staysDistinct(type.inner));
}

/** Moves into `checks` the rules that `@Check` can say: those of the field's own list, and of its one scalar. */
function withoutChecks(type: Type, checks: Record<string, unknown>, isTop: boolean): Type {
  if (type.kind === 'nullable') return { ...type, inner: withoutChecks(type.inner, checks, isTop) };
  if (type.kind === 'list' || type.kind === 'record')
    return { ...type, inner: withoutChecks(type.inner, checks, false) };
  if (type.kind !== 'checked') return type;

  const subject = type.inner.kind === 'leaf' ? type.inner.type : isTop && type.inner.kind;
  const left: Record<string, unknown> = {};
  for (const [keyword, bound] of Object.entries(type.rules)) {
    const isCheck = CHECKS[`${subject}`]?.includes(keyword) && meansTheSame(keyword, bound, type.inner);
    (isCheck ? checks : left)[keyword] = bound;
  }
  const inner = type.inner.kind === 'checked' ? type.inner : withoutChecks(type.inner, checks, false);
  return Object.keys(left).length ? { kind: 'checked', inner, rules: left as Rules } : inner;
}

/** The decorators that the leaves of a type ask for. They reach through an alias, but not into a class. */
function leafDecorators(type: Type, seen = new Set<Type>()): string[] {
  if (seen.has(type)) return [];
  seen.add(type);
  if (type.kind === 'leaf') return type.decorator ? [type.decorator] : [];
  const parts =
    type.kind === 'named' && type.declaration.kind === 'alias' ? [type.declaration.type] : partsOf(type);
  return parts.flatMap((part) => leafDecorators(part, seen));
}

function decoratorsOf(field: Field, printer: TypePrinter): Code[] {
  const { place, property, whenAbsent, absent, marks = [] } = field;
  const bare = (name: string): string => printer.imports.value(`@${name}()`);
  if (place === 'rest') return [bare('Rest'), printer.call('@Field', printer.value(field.type))];

  const checks = {};
  const type = withoutChecks(field.type, checks, true);
  const isNullable = type.kind === 'nullable';
  const value = printer.value(isNullable ? type.inner : type);
  // With no `@Nullable`, keys that are all `null` make an embedded object, as they do in Go.
  if (place === 'embedded') return [printer.call('@Embedded', value)];

  const decorators: Code[] = [];
  if (place.key !== property) decorators.push(printer.call('@JsonName', quote(place.key)));
  if (whenAbsent === 'unset') decorators.push(bare('Optional'));
  if (whenAbsent === 'refuse' && isNullable) decorators.push(bare('Required'));
  decorators.push(...marks.map(bare), ...leafDecorators(type).map((code) => printer.imports.value(code)));
  decorators.push(
    printer.call(isNullable ? '@Nullable' : '@Field', value, ...(absent ? [literal({ absent })] : [])),
  );
  if (Object.keys(checks).length) decorators.push(printer.call('@Check', literal(checks)));
  return decorators;
}

/** With `emitDecoratorMetadata` the compiler refers to a property's class, which must not be one that comes later. */
function annotationOf(type: Type, printer: TypePrinter): Code {
  const holdsLate = (part: Type): boolean =>
    part.kind === 'named'
      ? printer.isLate(part.declaration) && part.declaration !== printer.owner
      : ['nullable', 'checked', 'oneOf', 'union'].includes(part.kind) && partsOf(part).some(holdsLate);
  const annotation = printer.type(type);
  return holdsLate(type) ? [printer.imports.type('Ref'), '<', annotation, '>'] : annotation;
}

function propertyOf({ property, type, whenAbsent }: Field, printer: TypePrinter): Code {
  const annotation = annotationOf(type, printer);
  if (whenAbsent === 'refuse' || whenAbsent === 'unset')
    return [property, whenAbsent === 'refuse' ? '!: ' : '?: ', annotation, ';'];
  const initial = whenAbsent === 'zero' ? printer.zero(type) : literal(whenAbsent.initial);
  const isObvious =
    /^(string|number|bigint|boolean)$/.test(flat(annotation)) ||
    flat(initial) === `new ${flat(annotation)}()`;
  return [property, isObvious ? '' : [': ', annotation], ' = ', initial, ';'];
}

export function fieldLines(field: Field, printer: TypePrinter): string[] {
  const parts = [...decoratorsOf(field, printer), propertyOf(field, printer)];
  const single = INDENT + parts.map(flat).join(' ');
  const code = single.length <= WIDTH ? [single] : parts.flatMap((part) => linesOf(part, INDENT));
  return [...commentLines(field.comment, INDENT), ...code];
}
