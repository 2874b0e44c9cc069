// What the right and the wrong programs share.
import { Field } from 'tagwire';

export enum Colour {
  Red,
  Green,
}
export enum Size {
  Small,
  Large,
}
export enum Role {
  Admin = 'admin',
  Guest = 'guest',
}

export class Item {
  @Field(String) sku!: string;
}
export class User {
  @Field(String) name!: string;
  greet(): string {
    return `Hello, ${this.name}`;
  }
}
export class Admin extends User {
  @Field(Number) rank!: number;
}
export class Author extends User {
  @Field([String]) books!: string[];
}
export class Page<T> {
  @Field() items!: T[];
}
export class Cursor<T> {
  private position = 0;
  @Field() items!: T[];
  next(): T | undefined {
    return this.items[this.position++];
  }
}

export type UserId = string & { readonly __brand: 'UserId' };

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the value has exactly the expected type. */
export declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => void;
