// Stacks of class-transformer's and class-validator's decorators that several models need.
import 'reflect-metadata';
import { type ClassConstructor, Transform, Type } from 'class-transformer';
import { IsArray, IsDate, IsObject, ValidateNested } from 'class-validator';

export function all(...decorators: PropertyDecorator[]): PropertyDecorator {
  return (target, key) => {
    for (const decorator of decorators) decorator(target, key);
  };
}

export function Nested(type: ClassConstructor<object>): PropertyDecorator {
  return all(
    Type(() => type),
    IsObject(),
    ValidateNested(),
  );
}

export function NestedArray(type: ClassConstructor<object>): PropertyDecorator {
  return all(
    Type(() => type),
    IsArray(),
    ValidateNested(),
  );
}

/** Not `@Type(() => Date)`, which would turn the written text back into a Date. */
export function WrittenDate(write: (date: Date) => string | number): PropertyDecorator {
  return all(
    IsDate(),
    Transform(({ value }) => value && new Date(value), { toClassOnly: true }),
    Transform(({ value }) => value && write(value), { toPlainOnly: true }),
  );
}

/** A numeric enum that travels by name. An unknown name becomes -1, for `@IsEnum` to refuse. */
export function Named(names: readonly string[]): PropertyDecorator {
  return all(
    Transform(({ value }) => (value === undefined ? value : names.indexOf(value)), { toClassOnly: true }),
    Transform(({ value }) => names[value], { toPlainOnly: true }),
  );
}

/** class-transformer cannot embed, so the parent gets a decorated accessor for each of the part's fields. */
export function embed(
  parent: ClassConstructor<object>,
  part: string,
  fields: Record<string, PropertyDecorator>,
): void {
  type Parent = Record<string, Record<string, unknown>>;
  for (const [name, decorator] of Object.entries(fields)) {
    Object.defineProperty(parent.prototype, name, {
      get(this: Parent): unknown {
        return this[part]?.[name];
      },
      set(this: Parent, value: unknown): void {
        (this[part] as Record<string, unknown>)[name] = value;
      },
    });
    decorator(parent.prototype, name);
  }
}
