// Every `ts` and `js` block of the README and the manual is a program, and so is each file of examples/recipes. It
// is type-checked and run in an empty folder, and must print its `// =>` lines and nothing else.
//   DOCS=fields,types npm test -- --quick docs
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { before, describe, test } from 'node:test';
import { anchorsOf, blocksOf, manualPages, recipes, relativeLinksOf } from '../support/markdown.js';

const folder = resolve(process.env.DOCS_FOLDER ?? '.build/docs');
const filters = process.env.DOCS?.split(',') ?? [''];
const isChosen = (page: string) => filters.some((filter) => page.includes(filter));
const pages = manualPages().filter(isChosen);
const samples = [...pages.flatMap(blocksOf), ...recipes().filter(({ page }) => isChosen(page))]
  // `npm run test:frameworks` gives a folder in which this page's packages are found.
  .filter(({ page }) => page !== 'docs/frameworks.md' || process.env.DOCS_FOLDER)
  .filter(({ language }) => /^(ts|js|typescript|javascript)$/.test(language))
  .map((block) => {
    const name = `${basename(block.page, '.md')}-${block.line}`;
    const typed = block.language.startsWith('t');
    const script = `${name}.${!typed && block.code.includes('require(') ? 'cjs' : 'mjs'}`;
    return { ...block, name, script, source: typed ? `${name}.mts` : script };
  });

function node(args: string[], cwd: string) {
  return new Promise<{ error: Error | null; stdout: string; stderr: string }>((done) => {
    execFile(process.execPath, args, { cwd, timeout: 300_000 }, (error, stdout, stderr) =>
      done({ error, stdout, stderr }),
    );
  });
}

/** Compiles some samples as one program, and gives the compiler's complaints. */
async function compile(files: string[], index: number): Promise<string[]> {
  const project = `tsconfig.${index}.json`;
  const compilerOptions = { noEmit: false, rootDir: '.', outDir: '.' };
  const settings = { extends: resolve('examples/tsconfig.json'), compilerOptions, files, include: [] };
  writeFileSync(join(folder, project), JSON.stringify(settings));
  const { error, stdout } = await node([resolve('node_modules/typescript/bin/tsc'), '-p', project], folder);
  return error ? (stdout || error.message).trim().split(/\n(?=\S)/) : [];
}

const isAbout = (source: string, complaint: string) => complaint.startsWith(`${source}(`);
const hasSqlite = existsSync('node_modules/better-sqlite3/build/Release/better_sqlite3.node');

// A sample's process picks its own engine, so a second run would show nothing new.
const skip = process.env.TAGWIRE_TEST_ENGINE === 'loop' && 'already run beside the generated engine';

describe('the manual', { skip, concurrency: 2 }, () => {
  let complaints: string[] = [];

  before(async () => {
    assert.notEqual(pages.length + samples.length, 0, `no page's path holds ${filters.join(' or ')}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    // The padding makes a line of the sample the same line of its page.
    for (const { source, line, code } of samples)
      writeFileSync(join(folder, source), '\n'.repeat(line) + code);

    // Declaration merging reaches a whole program, so a sample that uses it is compiled alone.
    const programs: string[][] = [[]];
    for (const { source, code } of samples.filter(({ source }) => source.endsWith('.mts'))) {
      if (/^declare (module|global)/m.test(code)) programs.push([source]);
      else programs[0].push(source);
    }
    complaints = (await Promise.all(programs.filter((files) => files.length).map(compile))).flat();
  });

  test('the compiler has no complaint outside the samples', () => {
    assert.deepEqual(
      complaints.filter((complaint) => !samples.some(({ source }) => isAbout(source, complaint))),
      [],
    );
  });

  for (const { page, line, name, source, script, info, code, expected } of samples) {
    test(`the sample at ${page}:${line}`, async (context) => {
      assert.equal(complaints.filter((complaint) => isAbout(source, complaint)).join('\n'), '');
      if (code.includes("'better-sqlite3'") && !hasSqlite)
        return context.skip('`npm run test:databases` builds SQLite');
      // It never ends; test/package/tutorial.test.ts starts it and calls it.
      if (info === 'ts server') return;
      const cwd = join(folder, name);
      mkdirSync(cwd);
      const { error, stdout, stderr } = await node(['--no-warnings', join(folder, script)], cwd);
      assert.equal(stderr, '');
      assert.ifError(error);
      const printed = stdout.split('\n').slice(0, stdout.endsWith('\n') || !stdout ? -1 : undefined);
      assert.deepEqual(
        printed.map((each) => each.trimEnd()),
        expected,
      );
    });
  }

  for (const page of pages) {
    test(`the links of ${page}`, () => {
      const broken = relativeLinksOf(page).filter((link) => {
        const [path, anchor] = link.split('#');
        const target = path ? join(dirname(page), path) : page;
        return (
          !existsSync(target) || (anchor && target.endsWith('.md') && !anchorsOf(target).includes(anchor))
        );
      });
      assert.deepEqual(broken, []);
    });
  }
});
