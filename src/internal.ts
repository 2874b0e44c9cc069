// The helpers that the integrations share with the core. No entry point exports them, so they are free to change.

export { designType } from './declare/design-type.js';
export { accessorOf, lineage, registry } from './declare/registry.js';
export { describe, listOf, quote, tagOf } from './errors/describe.js';
export { checkedOptions } from './errors/options.js';
export { Run } from './errors/run.js';
export { suggest } from './errors/suggest.js';
export {
  classOf,
  getData,
  hasProperties,
  isBytes,
  isPlain,
  isThenable,
  type Properties,
  setOwn,
} from './json/values.js';
export { mergeWith, printWith } from './kinds/kind.js';
export { isDate } from './kinds/time/date.js';
export * from './kinds/time/internal.js';
export { unwrap } from './kinds/type.js';
