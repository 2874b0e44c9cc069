// The processor time that each supported compiler takes to check many classes, with and without the decorators' checks.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { quick, selected } from '../support/options';
import { interleave, ratioOf, type Samples } from '../support/statistics';
import { printComparison } from '../support/table';
import { recordTarget } from '../support/targets';
import { programOf } from './program';

const size = 500;
const compilers = 'test/typings/compilers';
const conventions = { legacy: { experimentalDecorators: true }, standard: {} };

function writeProject(variant: string, convention: keyof typeof conventions): string {
  const folder = join(__dirname, convention, variant);
  const common = {
    target: 'es2022',
    lib: ['es2023', 'esnext.decorators'],
    module: 'node20',
    types: ['node'],
  };
  const checks = { strict: true, skipLibCheck: true, noEmit: true };
  const compilerOptions = { ...common, ...checks, ...conventions[convention] };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'models.ts'), programOf(variant === 'checked', size));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['models.ts'] }));
  return folder;
}

/** In milliseconds. Node cannot ask for a child's processor time, and bash can. */
function timeToCheck(version: string, project: string): number {
  const tsc = [process.execPath, `${compilers}/node_modules/typescript-${version}/bin/tsc`, '-p', project];
  const script = 'TIMEFORMAT="%U %S"; time "$@"';
  const env = { ...process.env, LC_ALL: 'C' };
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script, 'bash', ...tsc], {
    env,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${project} does not compile:\n${stdout}${stderr}`);
  return stderr.split(' ').reduce((sum, seconds) => sum + Number(seconds) * 1000, 0);
}

async function main(): Promise<void> {
  if (selected('workload', ['classes']).length === 0) return;
  execFileSync('npm', ['ci', '--ignore-scripts', '--prefer-offline'], { cwd: compilers, stdio: 'ignore' });
  for (const convention of ['legacy', 'standard'] as const) {
    const columns = new Map<string, Samples>();
    for (const version of selected('job', ['5.9', '6', '7'])) {
      const samples = await interleave(['unchecked', 'checked'], quick ? 1 : 5, (variant) =>
        timeToCheck(version, writeProject(variant, convention)),
      );
      columns.set(`TypeScript ${version}`, samples);
      recordTarget({
        subject: `tsc ${version}, ${size} classes, ${convention}`,
        comparison: 'processor time, checked / unchecked',
        bound: 'at most',
        limit: 2,
        ratio: ratioOf(samples, 'checked', 'unchecked'),
      });
    }
    printComparison(`${size} classes, ${convention} decorators`, columns, 'unchecked');
  }
}

main();
