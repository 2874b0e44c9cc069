// The peers that only the benchmark installs, in a folder of their own.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { many, typeOf } from '../workloads/many';

const folder = 'benchmarks/typia';

function succeeds(command: string, ...args: string[]): boolean {
  const shell = command === 'npm' && process.platform === 'win32';
  return (
    spawnSync(command, args, { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'], shell, timeout: 120_000 })
      .status === 0
  );
}

export const requirePeer = <Peer>(name: string): Peer => createRequire(resolve(folder, 'package.json'))(name);

/** Installs typia, sury and valibot if need be. If that fails, says so and gives false. */
export function installPeers(): boolean {
  const installed =
    existsSync(`${folder}/node_modules/valibot`) || succeeds('npm', 'ci', '--ignore-scripts', '--no-audit');
  if (!installed) console.log(`Skipped typia, sury and valibot: they could not be installed in ${folder}.`);
  return installed;
}

/** Installs the peers, and generates typia's code. If either fails, says so and gives false. */
export function buildTypia(): boolean {
  if (!installPeers()) return false;
  const members = many
    .map(typeOf)
    .map(
      (type) =>
        `{ assert: typia.createAssert<${type}>(), assertStringify: typia.json.createAssertStringify<${type}>() }`,
    );
  mkdirSync(`${folder}/.build`, { recursive: true });
  writeFileSync(`${folder}/.build/many.ts`, `import typia from 'typia';\nexport const many = [${members}];`);
  const built = succeeds(process.execPath, 'build.mjs');
  if (!built) console.log(`Skipped typia and sury: typia's code could not be built in ${folder}.`);
  return built;
}
