// Writes api-report.md, the declarations of every entry point, so that a break shows in a diff. It fails on a
// public name or member with no doc comment, on `any`, and on declarations that do not compile.
//   node scripts/api-report.mjs [--check]
// --check writes nothing, and also fails if the report is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { entryPoints, root, setUp } from './tools.mjs';

setUp();
const program = ts.createProgram(
  entryPoints.map(({ types }) => join(root, types)),
  { module: ts.ModuleKind.Node20, target: ts.ScriptTarget.ES2022, strict: true, types: ['node'] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
/** @type {Set<string>} */
const faults = new Set();

/** @type {(node: ts.Node) => string} */
const fileOf = (node) => relative(root, node.getSourceFile().fileName).replaceAll('\\', '/');
/** @type {(node: ts.Node) => boolean} */
const isOurs = (node) => fileOf(node).startsWith('dist/cjs/');
/** @type {(node: ts.Node) => boolean} */
const isPrivate = (node) =>
  ts.isClassElement(node) &&
  (!!(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private) || node.name?.getText() === '#private');
/** @type {(symbol: ts.Symbol) => ts.Symbol} */
const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
/** @type {(node: ts.Declaration) => ts.Node} */
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
/** @type {(a: ts.Symbol, b: ts.Symbol) => number} */
const byName = (a, b) => a.name.localeCompare(b.name, 'en');

/**
 * @param {ts.Node} node
 * @param {string} problem
 * @returns {void}
 */
function report(node, problem) {
  faults.add(`${fileOf(node).replace(/^dist\/cjs(.*)\.d\.ts$/, 'src$1.ts')}: ${problem}`);
}

/**
 * Reports a name, and each of its own members, if an editor would have nothing to say about it.
 * @param {ts.Symbol} symbol
 * @param {string} name
 * @returns {void}
 */
function checkComments(symbol, name) {
  const [declaration] = symbol.declarations ?? [];
  if (!declaration || !isOurs(declaration) || isPrivate(declaration)) return;
  if (ts.isSourceFile(declaration)) {
    for (const member of checker.getExportsOfModule(symbol))
      checkComments(resolved(member), `t.${member.name}`);
    return;
  }
  if (!symbol.getDocumentationComment(checker).length) report(declaration, `${name} has no doc comment`);

  const body = ts.isTypeAliasDeclaration(declaration) ? declaration.type : declaration;
  if (!ts.isInterfaceDeclaration(body) && !ts.isClassDeclaration(body) && !ts.isTypeLiteralNode(body)) return;
  const bases = checker.getTypeAtLocation(body).getBaseTypes() ?? [];
  for (const member of body.members) {
    const own = member.name && checker.getSymbolAtLocation(member.name);
    if (own && !bases.some((base) => base.getProperty(own.name))) checkComments(own, `${name}.${own.name}`);
  }
}

/**
 * Reports each `any` in a declaration, and adds the top-level names of ours that it mentions to `found`.
 * @param {ts.Node} node
 * @param {string} name
 * @param {Set<ts.Symbol>} found
 * @returns {void}
 */
function visit(node, name, found) {
  if (isPrivate(node)) return;
  if (node.kind === ts.SyntaxKind.AnyKeyword) report(node, `${name} uses any`);
  const mentioned = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  const declaration = mentioned && resolved(mentioned).declarations?.[0];
  if (
    declaration &&
    isOurs(declaration) &&
    statementOf(declaration).parent?.kind === ts.SyntaxKind.SourceFile &&
    // A member of `t` is reported with `t`.
    !(node.parent === declaration && fileOf(node).endsWith('/builders.d.ts'))
  ) {
    found.add(resolved(mentioned));
  }
  node.forEachChild((child) => visit(child, name, found));
}

/**
 * @param {ts.Symbol} symbol
 * @returns {string}
 */
function signatureOf(symbol) {
  const declarations = resolved(symbol).declarations?.filter(isOurs) ?? [];
  if (declarations.some(ts.isSourceFile)) {
    const members = checker.getExportsOfModule(resolved(symbol)).toSorted(byName).map(signatureOf);
    return `namespace ${symbol.name} {\n${members.join('\n').replace(/^/gm, '    ')}\n}`;
  }
  if (!declarations.length) return `// ${symbol.name} is another package's`;
  return declarations
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, statementOf(node), node.getSourceFile()))
    .join('\n')
    .replace(/^(export )?(declare )?/gm, '')
    .replace(/^ +(private |#private).*\n/gm, '')
    .replace(/import\("\.[^"]*"\)\./g, '');
}

/** @type {(title: string, symbols: ts.Symbol[]) => string} */
const section = (title, symbols) =>
  `## ${title}\n\n\`\`\`ts\n${symbols.toSorted(byName).map(signatureOf).join('\n\n')}\n\`\`\`\n`;

/** @type {Set<ts.Symbol>} */
const exported = new Set();
const sections = entryPoints.map(({ name, types }) => {
  const file = program.getSourceFile(join(root, types));
  const entry = file && checker.getSymbolAtLocation(file);
  if (!entry) {
    faults.add(`package.json exports ${name}, but the build made no ${types}`);
    return '';
  }
  const symbols = checker.getExportsOfModule(entry);
  const own = symbols.filter((symbol) => !exported.has(resolved(symbol)));
  const repeated = symbols.filter((symbol) => !own.includes(symbol)).toSorted(byName);
  for (const symbol of own) exported.add(resolved(symbol));
  const also = repeated.length
    ? `\nAlso, as above: ${repeated.map((symbol) => symbol.name).join(', ')}.\n`
    : '';
  return section(name, own) + also;
});

// A declaration may name a member that the build has stripped as internal.
for (const file of program.getSourceFiles().filter(isOurs)) {
  for (const { messageText } of program.getSemanticDiagnostics(file)) {
    report(file, ts.flattenDiagnosticMessageText(messageText, ' '));
  }
}

// The loop also reaches what it adds.
const reachable = new Set(exported);
for (const symbol of reachable) {
  if (exported.has(symbol)) checkComments(symbol, symbol.name);
  for (const node of symbol.declarations?.filter(isOurs) ?? []) visit(node, symbol.name, reachable);
}
const text = [
  '<!-- biome-ignore-all format: generated -->\n',
  '# The public API\n\nWritten by `npm run api`. A line that changes or goes may break a program that uses tagwire.\n',
  ...sections,
  section(
    'Not exported, but part of the signatures above',
    [...reachable].filter((symbol) => !exported.has(symbol)),
  ),
].join('\n');

const path = join(root, 'api-report.md');
if (!process.argv.includes('--check')) writeFileSync(path, text);
else if (!existsSync(path) || readFileSync(path, 'utf8').replaceAll('\r\n', '\n') !== text) {
  faults.add('api-report.md is out of date: run `npm run api`, and read its diff');
}
console.log([...faults].join('\n') || `api-report.md holds ${exported.size} public names, all documented.`);
process.exitCode = faults.size ? 1 : 0;
