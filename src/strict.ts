// The objects of `tagwire`, under types that compare each decorator with its property.
// `export *` supplies every value; each `declare` only gives one of them another type.
import type * as loose from './index.js';
import type { ClassDecorators } from './strict/classes.js';
import type { FieldDecorators } from './strict/fields.js';
import type { StrictSerializer } from './strict/serializer.js';

export * from './index.js';
export type { StrictClassDecorator } from './strict/classes.js';
export type { StrictDecorator } from './strict/decorator.js';
export type { OtherDate } from './strict/fields.js';
export type { BoundSerializer, DeepPartial } from './strict/serializer.js';

/** Declares a field and its type: `@Field(String)`, `@Field([Item])`, `@Field(t.int64)`. */
export declare const Field: FieldDecorators['Field'];
/** The key may be absent. With `@Nullable`, absent, `null` and a value are three states. */
export declare const Optional: FieldDecorators['Optional'];
/** The field is of this type, or `null`. */
export declare const Nullable: FieldDecorators['Nullable'];
/** The field holds members of an enum. A numeric enum travels by member name, a string enum by value. */
export declare const Enum: FieldDecorators['Enum'];
/** Flattens the fields of this class into the parent. In a clash, the shallowest field wins. */
export declare const Embedded: FieldDecorators['Embedded'];
/** The field is a record that takes the unknown keys, and writes them back last. */
export declare const Rest: FieldDecorators['Rest'];
/** The format of the field's dates: a named one such as `'unix'`, Luxon's tokens, or a `goLayout`. */
export declare const DateFormat: FieldDecorators['DateFormat'];
/** The field's numbers or booleans travel inside strings: `"12345"`. */
export declare const AsString: FieldDecorators['AsString'];
/** A value of this type travels as JSON text inside a string. */
export declare const JsonString: FieldDecorators['JsonString'];
/** Trims the field's strings on reading, before validation. */
export declare const Trim: FieldDecorators['Cleaner'];
/** Puts the field's strings in lower case on reading, before validation. */
export declare const Lowercase: FieldDecorators['Cleaner'];
/** Puts the field's strings in upper case on reading, before validation. */
export declare const Uppercase: FieldDecorators['Cleaner'];
/** Your own steps around the field's type. To change the type on the wire, use `t.custom`. */
export declare const Convert: FieldDecorators['Convert'];
/** Rules on the value that was read. Those of numbers and strings also reach a list's items. */
export declare const Check: FieldDecorators['Check'];
/** A plugin's check of one instance after it is read. */
export type Check = loose.Check;
/** Sets options for a whole class. No class needs it. From plain JavaScript: `Serializable(options)(TheClass)`. */
export declare const Serializable: ClassDecorators['Serializable'];
/** Decorates a class from plain JavaScript, or a class that is not yours: `decorate(User, { id: [Field(Number)] })`. */
export declare const decorate: ClassDecorators['decorate'];

/** Writes and reads decorated classes. It never changes after it is made. */
export interface Serializer extends StrictSerializer {}
/** Makes a serializer. Throws a `DefinitionError` if an option is wrong. */
export declare const Serializer: new (options?: loose.SerializerOptions) => Serializer;
/** A ready serializer with the default options. */
export declare const serializer: Serializer;
