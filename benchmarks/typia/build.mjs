// Compiles generated.ts, with typia's plugin, into .build/generated.js. Run it in this folder.
import { mkdirSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import transform from 'typia/lib/transform';

const program = ts.createProgram(['generated.ts'], {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Node20,
  strict: true,
  experimentalDecorators: true,
});

/** @type {ts.Diagnostic[]} */
const faults = [];
// `finite` makes it refuse NaN, as the other contenders do.
const plugin = transform(program, { finite: true }, { addDiagnostic: (fault) => faults.push(fault) });

let code = '';
program.emit(
  program.getSourceFile('generated.ts'),
  (_, text) => {
    code = text;
  },
  undefined,
  false,
  { before: [plugin] },
);

for (const { messageText } of faults) console.error(ts.flattenDiagnosticMessageText(messageText, '\n'));
if (faults.length > 0 || code === '') process.exit(1);
mkdirSync('.build', { recursive: true });
writeFileSync('.build/generated.js', code);
