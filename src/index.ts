// The entry of browsers. Servers get server.ts, which adds to it.
// Loaded even where a bundler drops all the rest, since it prepares the globals that decorators need.

import './core/declare/registry.js';

export { serializer } from './ready.js';

// The other names, by folder.

export type { BoundSerializer, JsonOf } from './calls/bound.js';
export type { Result } from './calls/execute.js';
export type {
  StandardProperties,
  StandardResult,
  StandardSchema,
  StandardSchemas,
  StandardUse,
} from './calls/standard.js';
export { copyFields } from './core/declare/copy.js';
export { recordedClass } from './core/declare/design-type.js';
export type {
  ClassFacts,
  Converter,
  FieldFacts,
  FieldsSetting,
  TransformInfo,
} from './core/declare/facts.js';
export type {
  CheckedField,
  CheckInfo,
  ClassDeclaration,
  Fault,
  JsonForms,
  KnownFields,
  Plugin,
  Storage,
  View,
} from './core/declare/plugin.js';
export type { ProfileName, Profiles, Scoped } from './core/declare/profiles.js';
export { DecodeError, DefinitionError, EncodeError, TagwireError } from './core/issues/errors.js';
export { formatPath, type Issue, type IssueCode, type Path, type Sort } from './core/issues/issue.js';
export { FAILED, type Failed, type Limits, limitMessage, type Run } from './core/issues/run.js';
export { RawJson } from './core/json/raw.js';
export type { Class, JsonObject, JsonValue } from './core/json/values.js';
export type { ProfileOptions, SerializerOptions, Settings } from './core/resolve/settings.js';
export type {
  CallOptions,
  DataOptions,
  RecordOptions,
  SchemaOptions,
  TextOptions,
  WriteOptions,
} from './core/run/options.js';
export { Check, type CheckOptions, type RuleOptions } from './decorators/check.js';
export { decorate } from './decorators/define.js';
export {
  AsString,
  Convert,
  DateFormat,
  JsonString,
  Lowercase,
  type OtherDate,
  Trim,
  Uppercase,
} from './decorators/formats.js';
export {
  JsonName,
  type JsonNameOptions,
  Omit,
  OmitEmpty,
  OmitZero,
  ReadOnly,
  Rest,
  WriteOnly,
} from './decorators/keys.js';
export { Serializable, Subtype } from './decorators/serializable.js';
export type { StrictClassDecorator } from './decorators/strict/classes.js';
export type { FieldDecorator, StrictDecorator } from './decorators/strict/decorator.js';
export type { DeepPartial } from './decorators/strict/partial.js';
export {
  Embedded,
  type EmbeddedOptions,
  Enum,
  Field,
  type FieldOptions,
  Nullable,
  type NullableOptions,
  Optional,
  Required,
} from './decorators/types.js';
export type { Query, SearchParams } from './features/query/parse.js';
export type { StringFormat } from './features/rules/formats.js';
export type { RuleFunction, RuleInfo } from './features/rules/functions.js';
export type { RuleSchema } from './features/rules/standard.js';
export { Serializer } from './serializer.js';
/** Builders of types: `t.int64`, `t.map(String, User)`, `t.union('type', { ... })` and the rest. */
export * as t from './types/builders.js';
export type { BytesEncoding } from './types/bytes.js';
export type { Codec } from './types/custom.js';
export type { DecimalOptions } from './types/decimal.js';
export type { EnumMember, EnumOptions, EnumValues } from './types/enum.js';
export type { JsonSchema, Kind, SchemaContext, SchemaTarget } from './types/kind.js';
export type { Naming } from './types/naming.js';
export type { StepInfo } from './types/step-info.js';
export { goLayout } from './types/time/go-layout.js';
export type { DateFormatSpec, DateKind, DateOptions, DurationFormat, GoLayout } from './types/time/types.js';
export type { ClassKind, Infer, Shape, ShapeField, Site, Type, TypeOf } from './types/type.js';
export { deriveKind } from './types/type-node.js';
export type { UnionOptions } from './types/union/declared.js';

/** The type of `t`: the builders of the types that a constructor or `[type]` cannot say. */
export type Builders = typeof import('./types/builders.js');
