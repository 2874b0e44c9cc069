import { serializer, type TypeOf, t } from 'tagwire';
import { Cursor, Item, Page, User } from '../models.js';

// error: typeof Item … User
t.generic<Page<User>>(Page, { items: [Item] });
// error: typeof User … User[]
t.generic<Page<User>>(Page, { items: User });
// error: Item … User
export const annotated: TypeOf<Cursor<User>> = t.generic(Cursor, { items: [Item] });
// error: Page … Cursor<User>
export const otherClass: TypeOf<Cursor<User>> = t.generic(Page, { items: [User] });
// error: Item … User
export const page: Page<User> = serializer.parse(t.generic(Page, { items: [Item] }), '');
// error: () => number … Type
serializer.parse(() => 5, '');
// error: string … Type
serializer.parse(Number.parseInt, '');
