// The optional peers. This file is CommonJS in every build, since only `require` can try a package synchronously.
import type * as TransformerEntry from '../class-transformer/index.js';
import type * as ValidatorEntry from '../class-validator/index.js';

/** Only the package's own absence is excused: a broken install must not switch validation off in silence. */
function ifInstalled<T>(name: string, load: () => T): T | undefined {
  try {
    return load();
  } catch (error) {
    const missing = /(?:Cannot find module|Could not resolve) ['"]([^'"/]+)/.exec((error as Error).message);
    if (missing?.[1] === name) return undefined;
    throw error;
  }
}

export const validator: typeof import('class-validator') | undefined = ifInstalled('class-validator', () =>
  require('class-validator'),
);

export const validatorEntry: typeof ValidatorEntry | undefined =
  validator && require('../class-validator/index.js');

export const transformer: typeof import('class-transformer') | undefined = ifInstalled(
  'class-transformer',
  () => require('class-transformer'),
);

export const transformerEntry: typeof TransformerEntry | undefined =
  transformer && require('../class-transformer/index.js');
