import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const folder = 'benchmarks/typia';

function succeeds(command: string, ...args: string[]): boolean {
  const shell = command === 'npm' && process.platform === 'win32';
  return (
    spawnSync(command, args, { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'], shell, timeout: 120_000 })
      .status === 0
  );
}

/** Installs typia and sury if need be, and generates typia's code. If either fails, says so and gives false. */
export function buildTypia(): boolean {
  const installed =
    existsSync(`${folder}/node_modules/sury`) || succeeds('npm', 'ci', '--ignore-scripts', '--no-audit');
  const built = installed && succeeds(process.execPath, 'build.mjs');
  if (!built)
    console.log(
      `Skipped typia and sury: they could not be ${installed ? 'built' : 'installed'} in ${folder}.`,
    );
  return built;
}
