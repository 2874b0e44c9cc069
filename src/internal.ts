// The helpers that the integrations share with the core. No entry point exports them, so they are free to change.

export { bindingOf } from './calls/bound.js';
export { makeOptional } from './declare/copy.js';
export { designType } from './declare/design-type.js';
export type { Failure } from './declare/plugin.js';
export { accessorOf, ancestry, decoratedProperties, lineage, registry } from './declare/registry.js';
export { describe, listOf, quote, tagOf } from './errors/describe.js';
export { type TrailStep, trailOf } from './errors/issue.js';
export { checkedOptions } from './errors/options.js';
export { Run } from './errors/run.js';
export { suggest } from './errors/suggest.js';
export { printExact } from './json/print.js';
export {
  type Collection,
  classOf,
  compacted,
  getData,
  hasProperties,
  isBytes,
  isCollection,
  isPlain,
  isThenable,
  type Properties,
  setOwn,
} from './json/values.js';
export { KEYWORDS } from './kinds/checked.js';
export { type DecimalKind, plainDigits } from './kinds/decimal.js';
export { printWith } from './kinds/kind.js';
export { mergeWith } from './kinds/merge.js';
export { textOf } from './kinds/query.js';
export { dateKind, isDate } from './kinds/time/date.js';
export * from './kinds/time/internal.js';
export { unwrap } from './kinds/type.js';
export { baseOf, formOf, nodeOf } from './kinds/type-node.js';
export { lenientUnionKind } from './kinds/union/kind.js';
export { isOmitted } from './model/omission.js';
export { heldBy, ormOf, ormOfValue, unwrapRelation } from './orms/hook.js';
export { transformerStorages } from './resolve/foreign.js';
