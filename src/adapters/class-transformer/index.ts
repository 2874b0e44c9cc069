import type { Plugin } from '../../index.js';
import { declarationFor } from './declaration.js';
import { decorators } from './storage.js';

export { callOptionsFor } from './options.js';
export { liveStorage } from './storage.js';

/** A plugin that honours class-transformer's `@Expose`, `@Exclude`, `@Type` and `@Transform`. */
export function classTransformer(): Plugin {
  // Fails now, rather than in the first request, if the decorators cannot be seen.
  decorators();
  return { name: 'class-transformer', declare: declarationFor };
}
