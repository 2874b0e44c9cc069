// The entry of servers installs the generated text reader. Without it, `JSON.parse` gives the same results.
import type { scanText as generatedReader } from './parse-text.js';

let installed: typeof generatedReader | undefined;

export function installTextReader(reader: typeof generatedReader): void {
  installed = reader;
}

export const scanText: typeof generatedReader = (kind, text, bytes, run, options) =>
  installed?.(kind, text, bytes, run, options);
