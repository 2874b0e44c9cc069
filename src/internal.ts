// The helpers that the integrations share with the core. No entry point exports them, so they are free to change.

export { transformerStorages } from './adapters/transformer-storage.js';
export { bindingOf } from './calls/standard.js';
export { makeOptional } from './core/declare/copy.js';
export { designType } from './core/declare/design-type.js';
export type { Failure, QuickCheck, QuickTests } from './core/declare/plugin.js';
export { accessorOf, ancestry, decoratedProperties, lineage, registry } from './core/declare/registry.js';
export { describe, listOf, quote, shorten, tagOf } from './core/issues/describe.js';
export { type TrailStep, trailOf } from './core/issues/issue.js';
export { checkedOptions } from './core/issues/options.js';
export { Run } from './core/issues/run.js';
export { suggest } from './core/issues/suggest.js';
export { type Position, positionAfter } from './core/json/position.js';
export { printExact } from './core/json/print.js';
export { encodingOf } from './core/json/source.js';
export {
  type Collection,
  classOf,
  compacted,
  getData,
  hasProperties,
  hasToJson,
  isBytes,
  isCollection,
  isPlain,
  isPlainData,
  isThenable,
  type Properties,
  setOwn,
} from './core/json/values.js';
export type { ClassModel } from './core/model/model.js';
export { isOmitted } from './core/model/omission.js';
export { heldBy, ormOf, ormOfValue, unwrapRelation } from './core/orms/hook.js';
export { asyncRuleError } from './features/plugins/async-checks.js';
export { withoutValue } from './features/plugins/checks.js';
export { lenientUnionKind } from './features/plugins/lenient-union.js';
export { textOf } from './features/query/kind.js';
export { asUtf8, isWellFormed, narrowed } from './features/stored-values.js';
export { type DecimalKind, plainDigits } from './types/decimal.js';
export { printWith } from './types/kind.js';
export { mergeWith } from './types/merge.js';
export type { DelimitedKind } from './types/text.js';
export { dateKind, isDate } from './types/time/date.js';
export * from './types/time/internal.js';
export { unwrap } from './types/type.js';
export { baseOf, formOf, nodeOf } from './types/type-node.js';
