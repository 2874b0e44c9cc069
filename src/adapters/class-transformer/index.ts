import type { Plugin } from '../../index.js';
import { declarationFor } from './declaration.js';
import { decorators } from './storage.js';

export { callOptionsFor } from './options.js';
export { liveStorage } from './storage.js';

/**
 * A plugin that honours class-transformer's `@Expose`, `@Exclude`, `@Type` and `@Transform`.
 *
 * - Two properties with one `@Expose({ name })` are both read.
 * - A discriminator changes neither the input nor the instance. An unknown or missing tag is read as the base class,
 *   though the input schema asks for one. A class that it does not list writes its nearest listed ancestor's tag.
 * - `@Type(() => Item)` reads arrays to any depth, but its schema shows one level.
 * - A storage profile takes only the types from `@Type`.
 */
export function classTransformer(): Plugin {
  // Fails now, rather than in the first request, if the decorators cannot be seen.
  decorators();
  return { name: 'class-transformer', declare: declarationFor };
}
