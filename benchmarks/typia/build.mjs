// Compiles generated.ts and .build/many.ts, with typia's plugin, into .build. Run it in this folder.
import { writeFileSync } from 'node:fs';
import ts from 'typescript';
import transform from 'typia/lib/transform';

const sources = { generated: 'generated.ts', many: '.build/many.ts' };
const program = ts.createProgram(Object.values(sources), {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Node20,
  strict: true,
  experimentalDecorators: true,
});

/** @type {ts.Diagnostic[]} */
const faults = [];
// `finite` makes it refuse NaN, as the other contenders do.
const plugin = transform(program, { finite: true }, { addDiagnostic: (fault) => faults.push(fault) });

for (const [name, source] of Object.entries(sources)) {
  const write = (/** @type {string} */ _, /** @type {string} */ text) =>
    writeFileSync(`.build/${name}.js`, text);
  program.emit(program.getSourceFile(source), write, undefined, false, { before: [plugin] });
}

for (const { messageText } of faults) console.error(ts.flattenDiagnosticMessageText(messageText, '\n'));
if (faults.length > 0) process.exit(1);
