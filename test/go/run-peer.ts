import { execFileSync } from 'node:child_process';
import { SEED } from '../../cli/test/support/random';

export { SEED };

/** The lines that one command of the Go program in peer/ writes. */
export function runPeer(
  program: string,
  count: number,
  command: string,
  lines: readonly string[] = [],
): string[] {
  const output = execFileSync(program, [`-seed=${SEED}`, `-count=${count}`, command], {
    input: lines.join('\n'),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    // Go gives a time the machine's zone if the offset fits it, and deep equality would see that.
    env: { TZ: 'UTC' },
  });
  return output.split('\n').slice(0, -1);
}
