// Reading a Go file, with tree-sitter.
import { readFileSync } from 'node:fs';
import { Language, type Node, Parser } from 'web-tree-sitter';
import { InputError } from '../input.js';
import { commentedChildren } from './comments.js';
import { integerOf, runeOf, stringOf, tagValue } from './literals.js';
import type {
  ConstantSyntax,
  Expression,
  FieldSyntax,
  FileSyntax,
  MethodSyntax,
  NameExpression,
  TypeExpression,
  TypeSyntax,
} from './syntax.js';

await Parser.init();
const parser = new Parser();
parser.setLanguage(
  await Language.load(readFileSync(new URL('../assets/tree-sitter-go.wasm', import.meta.url))),
);

const lineOf = (node: Node): number => node.startPosition.row + 1;
const partsOf = (node: Node): Node[] => node.namedChildren.filter(({ type }) => type !== 'comment');
const part = (node: Node, name: string): Node => node.childForFieldName(name) as Node;
const inside = (node: Node): Node => partsOf(node)[0] as Node;
const namesOf = (node: Node): string[] =>
  node.childrenForFieldName('name').flatMap((name) => (name.isNamed ? [name.text] : []));

function nameAt(node: Node, name: string, qualifier?: string): NameExpression {
  return { kind: 'name', qualifier, name, args: [], line: lineOf(node) };
}

function fieldsOf(node: Node, comment: string | undefined): FieldSyntax[] {
  const type = typeOf(part(node, 'type'));
  const literal = node.childForFieldName('tag');
  const shared = {
    tag: literal ? tagValue(stringOf(literal.text), 'json') : '',
    comment,
    line: lineOf(node),
  };
  const names = namesOf(node);
  if (names.length) return names.map((name) => ({ name, isEmbedded: false, type, ...shared }));
  const embedded: TypeExpression = node.firstChild?.type === '*' ? { kind: 'pointer', inner: type } : type;
  return [{ name: (type as NameExpression).name, isEmbedded: true, type: embedded, ...shared }];
}

function typeOf(node: Node): TypeExpression {
  switch (node.type) {
    case 'type_identifier':
      return nameAt(node, node.text);
    case 'qualified_type':
      return nameAt(node, part(node, 'name').text, part(node, 'package').text);
    case 'generic_type':
      return {
        ...(typeOf(part(node, 'type')) as NameExpression),
        args: partsOf(part(node, 'type_arguments')).map(typeOf),
      };
    case 'type_elem':
    case 'parenthesized_type':
      return typeOf(inside(node));
    case 'pointer_type':
      return { kind: 'pointer', inner: typeOf(inside(node)) };
    case 'slice_type':
      return { kind: 'slice', inner: typeOf(part(node, 'element')) };
    case 'array_type':
      return {
        kind: 'array',
        length: expressionOf(part(node, 'length')),
        inner: typeOf(part(node, 'element')),
      };
    case 'map_type':
      return { kind: 'map', key: typeOf(part(node, 'key')), inner: typeOf(part(node, 'value')) };
    case 'struct_type':
      return {
        kind: 'struct',
        fields: commentedChildren(inside(node)).flatMap(([field, comment]) => fieldsOf(field, comment)),
      };
    case 'interface_type': {
      const parts = partsOf(node);
      return {
        kind: 'interface',
        methods: parts.filter(({ type }) => type === 'method_elem').flatMap(namesOf),
        embedded: parts.filter(({ type }) => type === 'type_elem').map(typeOf),
      };
    }
    default:
      return { kind: 'unsupported' };
  }
}

function expressionOf(node: Node): Expression {
  switch (node.type) {
    case 'identifier':
    case 'iota':
      return nameAt(node, node.text);
    case 'selector_expression':
      return nameAt(node, part(node, 'field').text, part(node, 'operand').text);
    case 'parenthesized_expression':
      return expressionOf(inside(node));
    case 'interpreted_string_literal':
    case 'raw_string_literal':
      return { kind: 'literal', value: stringOf(node.text) };
    case 'int_literal':
      return { kind: 'literal', value: integerOf(node.text) };
    case 'rune_literal':
      return { kind: 'literal', value: runeOf(node.text) };
    case 'float_literal':
      return { kind: 'literal', value: Number(node.text.replaceAll('_', '')) };
    case 'true':
    case 'false':
      return { kind: 'literal', value: node.type === 'true' };
    case 'unary_expression':
    case 'binary_expression':
      return {
        kind: 'operation',
        operator: part(node, 'operator').text,
        operands: partsOf(node).map(expressionOf),
      };
    case 'call_expression': {
      const [argument, other] = partsOf(part(node, 'arguments'));
      if (!argument || other) return { kind: 'unknown' };
      return { kind: 'call', callee: expressionOf(part(node, 'function')), argument: expressionOf(argument) };
    }
    default:
      return { kind: 'unknown' };
  }
}

/** The parts of a declaration. Its own comment goes to a part that stands alone. */
function specsOf(declaration: Node, comment: string | undefined): [Node, string | undefined][] {
  const specs = commentedChildren(declaration);
  return specs.map(([spec, own]) => [spec, own ?? (specs.length === 1 ? comment : undefined)]);
}

function typeSyntaxOf([spec, comment]: [Node, string | undefined]): TypeSyntax {
  const parameters = spec.childForFieldName('type_parameters');
  return {
    name: part(spec, 'name').text,
    isAlias: spec.type === 'type_alias',
    parameters: parameters ? partsOf(parameters).flatMap(namesOf) : [],
    type: typeOf(part(spec, 'type')),
    comment,
    line: lineOf(spec),
  };
}

/** A constant with no value repeats the type and the value above it. */
function constantsOf(specs: readonly [Node, string | undefined][]): ConstantSyntax[] {
  let type: TypeExpression | undefined;
  let values: Expression[] = [];
  return specs.flatMap(([spec, comment], iota) => {
    const list = spec.childForFieldName('value');
    if (list) {
      const declared = spec.childForFieldName('type');
      type = declared ? typeOf(declared) : undefined;
      values = partsOf(list).map(expressionOf);
    }
    return namesOf(spec).map((name, index): ConstantSyntax => {
      return { name, type, value: values[index] ?? { kind: 'unknown' }, iota, comment, line: lineOf(spec) };
    });
  });
}

/** The number of parameters and of results, for each method that encoding/json calls. */
const SIGNATURES = new Map([
  ['MarshalJSON', '0,2'],
  ['MarshalText', '0,2'],
  ['UnmarshalJSON', '1,1'],
  ['UnmarshalText', '1,1'],
  ['IsZero', '0,1'],
]);

function methodOf(node: Node): MethodSyntax[] {
  const name = part(node, 'name').text;
  if (!SIGNATURES.has(name)) return [];
  const countOf = (list: Node | null): number =>
    list?.type === 'parameter_list' ? partsOf(list).length : Number(!!list);
  const signature = [countOf(part(node, 'parameters')), countOf(node.childForFieldName('result'))];
  const [receiver] = partsOf(part(node, 'receiver'));
  if (!receiver || SIGNATURES.get(name) !== `${signature}`) return [];
  const type = typeOf(part(receiver, 'type'));
  const base = (type.kind === 'pointer' ? type.inner : type) as NameExpression;
  return [{ receiver: base.name, name, onPointer: type.kind === 'pointer' }];
}

/** The first fault that could hide a declaration. A function's body may use syntax that is newer than the grammar. */
function faultIn(node: Node): Node | undefined {
  if (node.isMissing || node.isError) return node;
  if (!node.hasError) return undefined;
  if (node.type === 'block' && !node.lastChild?.isMissing) return undefined;
  if (node.type === 'var_spec' && node.childForFieldName('value')?.text.includes('new(')) return undefined;
  for (const child of node.children) {
    const fault = faultIn(child);
    if (fault) return fault;
  }
  return undefined;
}

function describeFault(fault: Node): string {
  if (fault.isMissing) return `a ${JSON.stringify(fault.type)} is missing`;
  return `cannot read what starts with ${JSON.stringify(fault.text.split('\n', 1)[0]?.slice(0, 60))}`;
}

function fileOf(root: Node, file: string): FileSyntax {
  const refuse = (line: number, cause: string): InputError =>
    new InputError({ file, line }, `this is not valid Go: ${cause}; "go vet" may say more`);
  const fault = faultIn(root);
  if (fault) throw refuse(lineOf(fault), describeFault(fault));
  const [clause, ...declarations] = commentedChildren(root);
  if (clause?.[0].type !== 'package_clause')
    throw refuse(clause ? lineOf(clause[0]) : 1, 'it does not start with "package"');
  const stray = declarations.find(([{ type }]) => !type.endsWith('_declaration') || type.startsWith('short'));
  if (stray) throw refuse(lineOf(stray[0]), describeFault(stray[0]));

  const all = (type: string) => declarations.filter(([node]) => node.type === `${type}_declaration`);
  return {
    packageName: inside(clause[0]).text,
    comment: clause[1],
    imports: all('import')
      .flatMap(([node]) => node.descendantsOfType('import_spec'))
      .map((spec) => ({
        alias: spec.childForFieldName('name')?.text,
        path: stringOf(part(spec, 'path').text),
      })),
    types: all('type').flatMap(([node, comment]) => specsOf(node, comment).map(typeSyntaxOf)),
    constants: all('const').flatMap(([node, comment]) => constantsOf(specsOf(node, comment))),
    methods: all('method').flatMap(([node]) => methodOf(node)),
  };
}

export function parseGo(text: string, file: string): FileSyntax {
  // The grammar wants the last line ended.
  const tree = parser.parse(`${text.replaceAll('\r\n', '\n')}\n`);
  try {
    return fileOf(tree?.rootNode as Node, file);
  } finally {
    tree?.delete();
  }
}
