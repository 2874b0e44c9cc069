// The entry of browsers. Servers get server.ts, which adds to it.
// Loaded even where a bundler drops all the rest, since it prepares the globals that decorators need.
import './declare/registry.js';

export type { BoundSerializer, JsonOf, StandardProperties, StandardResult } from './calls/bound.js';
export type { Result } from './calls/execute.js';
export type {
  CallOptions,
  DataOptions,
  RecordOptions,
  SchemaOptions,
  TextOptions,
  WriteOptions,
} from './calls/options.js';
export type { Query, SearchParams } from './calls/query.js';
export { copyFields } from './declare/copy.js';
export { recordedClass } from './declare/design-type.js';
export type { ClassFacts, Converter, FieldFacts, FieldsSetting, TransformInfo } from './declare/facts.js';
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
} from './declare/plugin.js';
export type { ProfileName, Profiles, Scoped } from './declare/profiles.js';
export { Check, type CheckOptions } from './decorators/check.js';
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
export type { SchemaTarget } from './describe/document.js';
export { DecodeError, DefinitionError, EncodeError, TagwireError } from './errors/errors.js';
export { formatPath, type Issue, type IssueCode, type Path, type Sort } from './errors/issue.js';
export { FAILED, type Failed, type Limits, limitMessage, type Run } from './errors/run.js';
export { RawJson } from './json/raw.js';
export type { Class, JsonObject, JsonValue } from './json/values.js';
/** Builders of types: `t.int64`, `t.map(String, User)`, `t.union('type', { ... })` and the rest. */
export * as t from './kinds/builders.js';
export type { BytesEncoding } from './kinds/bytes.js';
export type { Codec } from './kinds/custom.js';
export type { DecimalOptions } from './kinds/decimal.js';
export type { EnumMember, EnumOptions, EnumValues } from './kinds/enum.js';
export { deriveKind, type JsonSchema, type Kind, type SchemaContext } from './kinds/kind.js';
export type { Naming } from './kinds/naming.js';
export type { StepInfo } from './kinds/step-info.js';
export { goLayout } from './kinds/time/go-layout.js';
export type { DateFormatSpec, DateKind, DateOptions, DurationFormat, GoLayout } from './kinds/time/types.js';
export type { ClassKind, Infer, Shape, ShapeField, Site, Type, TypeOf } from './kinds/type.js';
export type { UnionOptions } from './kinds/union/declared.js';
export type { ProfileOptions, SerializerOptions, Settings } from './resolve/settings.js';
export { Serializer, serializer } from './serializer.js';
export type { StrictClassDecorator } from './strict/classes.js';
export type { FieldDecorator, StrictDecorator } from './strict/decorator.js';
export type { DeepPartial } from './strict/partial.js';

/** The type of `t`: the builders of the types that a constructor or `[type]` cannot say. */
export type Builders = typeof import('./kinds/builders.js');
