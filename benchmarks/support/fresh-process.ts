import { execFileSync } from 'node:child_process';

/** Runs a script in a new process, for what can be measured only once in each. It prints its answer as JSON. */
export function runFresh<Answer>(script: string, args: readonly string[], nodeFlags: string[] = []): Answer {
  const output = execFileSync(process.execPath, [...nodeFlags, script, ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return JSON.parse(output);
}
