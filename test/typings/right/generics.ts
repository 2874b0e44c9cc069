// Private constructors, and the result type of a generic class.
import { type Class, decorate, Field, Serializable, serializer, type Type, type TypeOf, t } from 'tagwire';
import { Cursor, exactly, Item, Page, User } from '../models.js';

@Serializable({ name: 'Money' })
@Serializable({ naming: 'snake' })
export class Money {
  @Field(Number) cents = 0;
  private constructor() {}
}
export class Box<T> {
  @Field() content!: T;
  protected constructor() {}
}
export class Wallet {
  @Field(Money) cash!: Money;
  @Field([() => Money]) coins!: Money[];
}
decorate(Money, { cents: Field(Number) });
exactly<Money>()(serializer.parse(Money, ''));
exactly<Money[]>()(serializer.for([Money]).parse(''));
exactly<Map<string, Money>>()(serializer.parse(t.map(String, Money), ''));
exactly<Money | Item>()(serializer.parse(t.union('kind', { money: Money, item: Item }), ''));
exactly<Money>()(serializer.parse(t.generic(Box, { content: Money }), '').content);
serializer.stringify({}, { type: Money });

class Batch<T> {
  private seen = 0;
  @Field() items!: T[];
  count(): number {
    return this.seen;
  }
}
export const page: Page<User> = serializer.parse(t.generic(Page, { items: [User] }), '');
export const batch: Batch<User> = serializer.parse(t.generic(Batch, { items: [User] }), '');
export const names: string[] = serializer
  .parse(t.generic(Batch, { items: [User] }), '')
  .items.map(({ name }) => name);

// Methods that mention the type parameter need it named.
exactly<Cursor<User>>()(serializer.parse(t.generic<Cursor<User>>(Cursor, { items: [User] }), ''));
export const annotated: TypeOf<Cursor<User>> = t.generic(Cursor, { items: [() => User] });
export const instantiated: Cursor<User> = serializer.parse(t.generic(Cursor<User>, { items: [User] }), '');
export const scalars: TypeOf<Cursor<string | null>> = t.generic(() => Cursor, {
  items: [t.nullable(String)],
});
export const strings = t.generic<Cursor<string>>(Cursor, { items: [String] });
export const boxed = t.generic<Box<Money>>(Box, { content: Money });
export function cursorOf<T>(item: Class<T>): TypeOf<Cursor<T>> {
  return t.generic(Cursor, { items: [item] });
}
export const unnamed: Type = t.generic(Page, { items: [User] });
exactly<User[]>()(
  serializer.parse(t.generic(Page, { items: [t.generic(Page, { items: [User] })] }), '').items[0]!.items,
);
