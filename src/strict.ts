// The objects of `tagwire`, under types that compare each decorator with its property.
import * as loose from './index.js';
import type { ClassDecorators } from './strict/classes.js';
import type { FieldDecorators } from './strict/fields.js';
import type { StrictSerializer } from './strict/serializer.js';

export * from './index.js';
export type { StrictClassDecorator } from './strict/classes.js';
export type { StrictDecorator } from './strict/decorator.js';
export type { OtherDate } from './strict/fields.js';
export type { BoundSerializer, DeepPartial } from './strict/serializer.js';

/** Declares a field and its type: `@Field(String)`, `@Field([Item])`, `@Field(t.int64)`. */
export const Field = loose.Field as FieldDecorators['Field'];
/** The key may be absent. With `@Nullable`, absent, `null` and a value are three states. */
export const Optional = loose.Optional as FieldDecorators['Optional'];
/** The field is of this type, or `null`. */
export const Nullable = loose.Nullable as FieldDecorators['Nullable'];
/** The field holds members of an enum. A numeric enum travels by member name, a string enum by value. */
export const Enum = loose.Enum as FieldDecorators['Enum'];
/** Flattens the fields of this class into the parent. In a clash, the shallowest field wins. */
export const Embedded = loose.Embedded as FieldDecorators['Embedded'];
/** The field is a record that takes the unknown keys, and writes them back last. */
export const Rest = loose.Rest as FieldDecorators['Rest'];
/** The format of the field's dates: a named one such as `'unix'`, Luxon's tokens, or a `goLayout`. */
export const DateFormat = loose.DateFormat as FieldDecorators['DateFormat'];
/** The field's numbers or booleans travel inside strings: `"12345"`. */
export const AsString = loose.AsString as FieldDecorators['AsString'];
/** A value of this type travels as JSON text inside a string. */
export const JsonString = loose.JsonString as FieldDecorators['JsonString'];
/** Trims the field's strings on reading, before validation. */
export const Trim = loose.Trim as FieldDecorators['Cleaner'];
/** Puts the field's strings in lower case on reading, before validation. */
export const Lowercase = loose.Lowercase as FieldDecorators['Cleaner'];
/** Puts the field's strings in upper case on reading, before validation. */
export const Uppercase = loose.Uppercase as FieldDecorators['Cleaner'];
/** Your own steps around the field's type. To change the type on the wire, use `t.custom`. */
export const Convert = loose.Convert as FieldDecorators['Convert'];
/** Rules on the value that was read. Those of numbers and strings also reach a list's items. */
export const Check = loose.Check as FieldDecorators['Check'];
/** A plugin's check of one instance after it is read. */
export type Check = loose.Check;
/** Sets options for a whole class. No class needs it. From plain JavaScript: `Serializable(options)(TheClass)`. */
export const Serializable = loose.Serializable as ClassDecorators['Serializable'];
/** Decorates a class from plain JavaScript, or a class that is not yours: `decorate(User, { id: [Field(Number)] })`. */
export const decorate = loose.decorate as ClassDecorators['decorate'];

/** Writes and reads decorated classes. It never changes after it is made. */
export interface Serializer extends StrictSerializer {}
/** Makes a serializer. Throws a `DefinitionError` if an option is wrong. */
export const Serializer = loose.Serializer as new (options?: loose.SerializerOptions) => Serializer;
/** A ready serializer with the default options. */
export const serializer = loose.serializer as Serializer;
