import { Check, Enum, Field, JsonName, Omit, Optional, ReadOnly, Serializer, t, WriteOnly } from 'tagwire';

export const snake = new Serializer({ naming: 'snake' });

export enum Plan {
  Free,
  Team,
}

export class Address {
  @Field(String) @Check({ minLength: 2 }) cityName = '';
}

export class User {
  @ReadOnly() @Field(t.int) id = 0;
  @Field(String) @Check({ minLength: 2 }) displayName!: string;
  @Optional() @Field(t.int) age?: number;
  @Enum(Plan, { names: 'lower' }) plan = Plan.Free;
  @Field(Date) bornAt!: Date;
  @Field([Address]) addresses: Address[] = [];
  @WriteOnly() @Optional() @Field(String) password?: string;
  @Omit() hash = '';
}

export class Search {
  @JsonName('q') @Field(String) text = '';
  @Field(t.int) pageSize = 10;
  @Field([String]) tags: string[] = [];
}

export const body = {
  id: 99,
  display_name: 'Ada',
  plan: 'team',
  born_at: '1990-12-10T00:00:00.000Z',
  password: 'secret',
};

/** What is answered for `body`, once it is stored. */
export const answer = { id: 7, display_name: 'Ada', plan: 'team', born_at: body.born_at, addresses: [] };

export const stored = (user: User): User => Object.assign(user, { id: user.id + 7, hash: 'secret' });

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the value's type is just `Expected`. */
export const typed =
  <Expected>() =>
  <Actual>(value: Actual, ..._: IsSame<Actual, Expected> extends true ? [] : [never]): Actual =>
    value;
