import assert from 'node:assert/strict';
// Listing profiles changes the types of a whole program, so this one is compiled apart from the tests.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

const program = `
import { Field, JsonName, Omit, Serializer, serializer } from 'tagwire';
declare module 'tagwire' {
  interface Profiles { admin: true; partner: true }
}
JsonName('ref', { profile: ['admin', 'partner', 'default'] });
Omit({ except: 'admin' });
new Serializer({ profiles: { partner: { extends: 'admin' } } }).toJSON({}, { profile: 'partner' });
Omit({ except: 'admn' }); // wrong
Field(String, { profile: ['admin', 'prtner'] }); // wrong
new Serializer({ profiles: { other: {} } }); // wrong
new Serializer({ profiles: { partner: { extends: 'admn' } } }); // wrong
serializer.toJSON({}, { profile: 'admn' }); // wrong
serializer.for(String).parse('""', { profile: 'admn' }); // wrong
`;

test('a name that Profiles does not list fails to compile, under import and require', (context) => {
  // Inside the package, where its own name resolves.
  const folder = mkdtempSync(join('.build', 'profiles-'));
  context.after(() => rmSync(folder, { recursive: true }));
  const wrongLines = program
    .split('\n')
    .flatMap((line, index) => (line.endsWith('// wrong') ? [index + 1] : []));
  for (const name of ['program.mts', 'program.cts']) {
    writeFileSync(join(folder, name), program);
    const compilerOptions = {
      module: 'node20',
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      types: [],
      lib: ['es2022'],
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [name] }));
    const { stdout } = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', folder], {
      encoding: 'utf8',
    });
    assert.deepEqual(
      [...stdout.matchAll(/\((\d+),\d+\): error/g)].map(([, line]) => Number(line)),
      wrongLines,
      stdout,
    );
  }
});
