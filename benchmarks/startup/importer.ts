// Prints the milliseconds that loading one package takes, by `require` or by `import`.
import { now } from '../support/options';

async function main(name: string, way: string): Promise<void> {
  // Node sets up its loader of ES modules on first use, whatever is imported.
  if (way === 'import') await import('node:path');
  const start = now();
  if (way === 'import') await import(name);
  else require(name);
  console.log(now() - start);
}

main(`${process.argv[2]}`, `${process.argv[3]}`);
