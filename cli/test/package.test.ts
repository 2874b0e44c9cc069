// Both packages, packed and installed in an empty folder, as the manual's page on the command uses them.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { Project } from './support/project';

const page = readFileSync('docs/cli.md', 'utf8');
const blockOf = (language: string): string => page.split(`\`\`\`${language}\n`)[1].split('```')[0];

test('the installed command writes the class that the manual shows, and that runs', {
  skip: process.platform === 'win32',
}, () => {
  const project = new Project({ 'shop/order.go': blockOf('go') });
  function succeed(command: string, ...args: string[]): string {
    const { status, stdout, stderr } = project.run(command, ...args);
    assert.equal(status, 0, stdout + stderr);
    return stdout;
  }

  // Copies with no scripts are packed, since a new build would pull dist from under the other tests.
  for (const [from, to] of [
    ['.', 'packs/library'],
    ['cli', 'packs/cli'],
  ]) {
    const { scripts, ...manifest } = JSON.parse(readFileSync(`${from}/package.json`, 'utf8'));
    project.write({ [`${to}/package.json`]: JSON.stringify(manifest) });
    cpSync(`${from}/dist`, project.path(to, 'dist'), { recursive: true });
    succeed('npm', 'pack', '--silent', `./${to}`);
  }
  const tarballs = readdirSync(project.folder).filter((name) => name.endsWith('.tgz'));
  succeed(
    'npm',
    'install',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    ...tarballs.map((name) => `./${name}`),
  );

  const [command] = /^npx tagwire .*/m.exec(page) ?? assert.fail('the page shows no command');
  succeed('npx', '--no', ...command.split(' ').slice(1));
  assert.equal(project.read('src/api/shop/Order.ts'), blockOf('ts'));

  project.write({
    'src/main.ts': `import { Order, serializer } from './api/index.js';
      console.log(serializer.stringify(serializer.parse(Order, '{"id":7,"tags":null}')));`,
  });
  project.compile('standard');
  assert.equal(succeed(process.execPath, 'standard/main.js'), '{"id":7,"ship_to":null}\n');
});
