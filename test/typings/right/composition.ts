// Decorators and serializers as values.
import { applyDecorators } from '@nestjs/common';
import * as loose from 'tagwire';
import {
  decorate,
  Field,
  type FieldDecorator,
  JsonName,
  Nullable,
  Optional,
  Serializer,
  serializer,
  Trim,
  type Type,
  t,
} from 'tagwire';
import { Serialize } from 'tagwire/nestjs';
import { readLines } from 'tagwire/stream';
import { exactly, Item } from '../models.js';

export const Id = () => Field(t.int64);
export const Name = () => applyDecorators(Field(String), Trim());
export const OfAnyType = (type: Type) => Nullable(type);
export const Listed = <T extends Type>(type: T) => Field([type]);
export const plain: FieldDecorator = Field(String);
export const legacy: PropertyDecorator = Optional();

export class Row {
  @Id() id!: bigint;
  @OfAnyType(String) note!: string | null;
  @Listed(Item) items!: Item[];
}
for (const decorator of [Field(String), Optional(), JsonName('code')]) decorator(Item.prototype, 'sku');

export function Stamped<Base extends new (...parameters: any[]) => object>(base: Base) {
  class Stamps extends base {
    @Field(Date) created = new Date();
  }
  return Stamps;
}

class Point {
  x = 0;
  label?: string;
  extra: any;
  private secret = 1;
  get length(): number {
    return this.x * this.secret;
  }
}
exactly<typeof Point>()(
  decorate(Point, {
    x: [Field(Number), JsonName('lng')],
    label: [Optional(), Field(String)],
    extra: Field(t.json),
    secret: Field(Number),
    length: loose.Field(Number),
  }),
);
declare const computed: Record<string, FieldDecorator[]>;
decorate(Point, computed);
decorate(Point as any, { other: Field(String) });

export const toLoose: loose.Serializer = new Serializer({ naming: 'snake' });
export const toStrict: Serializer = new loose.Serializer();
export const bound: loose.BoundSerializer<Item> = serializer.for(Item);
export const isOurs = (value: unknown) => value instanceof Serializer && value.parse(Item, '').sku;
export class Logged extends Serializer {
  override stringify(value: unknown): string {
    return super.stringify(value);
  }
}
readLines(serializer, Item, '');
Serialize({ type: [Item] });

declare module 'tagwire' {
  interface Profiles {
    admin: true;
    sql: true;
  }
}
// @ts-expect-error no such profile
Field(String, { profile: 'admn' });
