// Classes as applications write them.
import { DateTime, Duration } from 'luxon';
import {
  AsString,
  Convert,
  DateFormat,
  Embedded,
  Enum,
  Field,
  JsonName,
  JsonString,
  type JsonValue,
  Lowercase,
  Nullable,
  Omit,
  Optional,
  RawJson,
  Rest,
  Trim,
  type TypeOf,
  t,
} from 'tagwire';
import { decimal128, objectId } from 'tagwire/bson';
import { Temporal } from 'temporal-polyfill';
import { Admin, Author, Colour, Cursor, Item, Page, Role, User, type UserId } from '../models.js';

declare const cents: unique symbol;
type Cents = number & { readonly [cents]: true };
type Ref<T> = T;
type Tree = string | Tree[];
type FrozenTree = string | readonly FrozenTree[];
declare const tree: TypeOf<Tree>;
interface Preferences {
  theme: string;
  sizes?: number[];
}
interface Named {
  name: string;
}
const Plan = { Free: 'free', Paid: 'paid' } as const;

export class Account {
  @Field(String) readonly id!: UserId;
  @Field(t.int) balance!: Cents;
  @Field(String) state: 'open' | 'closed' = 'open';
  @Field(String) locator!: `urn:${string}`;
  @Field(Number) stars!: 1 | 2 | 3;
  @Field(Boolean) accepted!: true;
  @Field(Boolean) active = false;
  @Field(String) role!: Role;
  @Field(t.int64) @AsString() followers!: bigint;
  @Field(BigInt) huge = 0n;
  @Trim() @Lowercase() @JsonName('e_mail') email!: string;
  @Optional() @Field(String) nickname?: string;
  @Optional() @Nullable(String) bio?: string | null;
  @Nullable() @Field(Number) age: number | null = null;
  @Nullable(String, { empty: true }) motto = '';
  @Nullable({ empty: true }) @Field([String]) aliases: string[] = [];
  @Field(t.nullable(Date)) deleted!: Date | null;
  @Field(Date) checked!: Date & { readonly __brand: 'Past' };
  @Field(t.bytes()) avatar!: Uint8Array;
  @Field(Buffer) key!: Buffer;
  @Field(URL) home!: URL;
  @Field(objectId) objectId!: string;
  @Field(decimal128) amount!: string;
  @Field(RawJson) raw!: RawJson;
  @Field(String) anything: any;
  @Nullable(String) @Optional() unknown: unknown;
  @Omit() @Field(String) private hash = '';
  @Field(Number) protected attempts?: number;
  @Optional() @Nullable(Date) private locked?: Date | null;
  @Field(Number) accessor visits = 0;
  @Field(String) get label(): string {
    return `${this.hash}${this.locked}`;
  }
  @Field(String) set password(text: string) {
    this.hash = text;
  }
  @Convert({ encode: (text: string) => text.trim(), decode: (text) => text }) note?: string | null;
  @Convert({ encode: (value) => value }) count = 0;
  @Convert({ encode: (value: string | number) => value }) wider = 0;
}

export class Enums {
  @Enum(Colour) colour = Colour.Red;
  @Enum(Colour, { fallback: Colour.Red }) @Lowercase() shouted!: Colour;
  @Enum(Colour) @Nullable() perhaps?: Colour | null;
  @Enum(Colour) readonly fixed = Colour.Green;
  @Field(t.enum(Role)) readonly fixedRole = Role.Guest;
  @Enum(Colour) number!: number;
  @Enum(Colour) list: readonly Colour[] = [];
  @Enum(Colour) @Field(t.set(Number)) set = new Set<Colour>();
  @Enum(Role) @Field(t.map(String, String)) map = new Map<string, Role>();
  @Enum(Role) @Field(t.record(String)) record: Record<string, Role> = {};
  @Enum(Role) values!: `${Role}`;
  @Enum(Plan) plan!: (typeof Plan)[keyof typeof Plan];
  @Enum(['s', 'm']) size = 'm';
  @Enum(['s', 'm']) exact!: 's' | 'm';
  @Enum(Object.keys(Plan)) loose!: keyof typeof Plan;
}

export class Times {
  @DateFormat('unix') created = new Date();
  @DateFormat('date') @Nullable(DateTime) due!: DateTime | null;
  @DateFormat('date') @Field(DateTime) valid!: DateTime<true>;
  @DateFormat('date') holidays!: readonly Date[];
  @DateFormat('iso') @Field(t.record(Date)) seen!: Partial<Record<Role, Date>>;
  @DateFormat('iso') @Field(t.tuple(String, Date)) stamp!: [string, Date];
  @DateFormat('unix') @AsString() quoted!: Date;
  @DateFormat('unix') @Field(Temporal.Instant) instant!: Temporal.Instant;
  @DateFormat('dd.MM.yyyy') @Field([Temporal.PlainDate]) days!: Temporal.PlainDate[];
  @DateFormat('HH:mm') @Nullable(Temporal.PlainTime) opens!: Temporal.PlainTime | null;
  @DateFormat('ns') @Field(Temporal.Duration) took!: Temporal.Duration;
  @Field(Duration) span!: Duration;
  @Field(t.duration('go')) timeout = Duration.fromMillis(5);
}

export class Collections {
  @Field([Item]) items: readonly Item[] = [];
  @Field([String]) @Trim() untyped = [];
  @Field([[String]]) grid!: readonly (readonly ('x' | 'o')[])[];
  @Field([String]) owners!: UserId[];
  @Field([String]) some!: [string, ...string[]];
  @Field([String]) iterable!: Iterable<string>;
  @Field([t.nullable(Number)]) gaps!: (number | null)[];
  @Field(t.set(String)) tags!: ReadonlySet<UserId>;
  @Field(t.map(String, [Item])) carts!: ReadonlyMap<UserId, readonly Item[]>;
  @Field(t.record(Number)) quotas!: Partial<Record<Role, number>>;
  @Field(t.record(String)) headers!: { readonly [name: string]: string | undefined };
  @Field(t.tuple(Number, String)) pair!: readonly [size: Cents, unit: 'px' | 'em'];
  @Field(t.oneOf(String, [String])) oneOrMany!: string | readonly string[];
  @Field(t.json) preferences!: Preferences;
  @Field(t.json) json!: JsonValue;
  @Field(t.record(t.json)) settings!: Preferences;
  @Field(t.record(t.json)) object!: object;
  @Field([t.json]) history!: Preferences[];
  @Field(tree) tree!: FrozenTree;
  @Trim() @Field(tree) trimmed!: Tree;
  @JsonString([Item]) packed!: Item[];
  @Rest() others: Record<string, unknown> = {};
}

export class Relations {
  @Field(() => Relations) parent?: Ref<Relations>;
  @Field([() => Relations]) children: Relations[] = [];
  @Field(User) frozen!: Readonly<User>;
  @Field(User) named!: Named;
  @Field(User) lazy!: Promise<User>;
  @Field(User) subtypes!: Admin | Author;
  @Field([Item]) collection!: { getItems(): Item[] };
  @Field(User) reference!: { isInitialized(): boolean; unwrap(): User };
  @Field(t.union('kind', { admin: Admin, author: Author })) members!: Admin | Author;
  @Field(t.union('kind', { admin: Admin, author: Author })) base!: User;
  @Field(Page) open!: Page<User>;
  @Field(t.generic(Page, { items: [User] })) page!: Page<User>;
  @Field(t.generic(Cursor, { items: [User] })) cursor!: Cursor<User>;
  @Embedded() item = new Item();
  @Embedded(Item, { prefix: 'old_' }) @Nullable() old!: Item | null;
}

export abstract class Envelope<Data, Id extends string, Owner extends User, Code extends Colour> {
  @Field(t.json) data!: Data;
  @Field(String) @Trim() id!: Id;
  @Field([User]) owners!: Owner[];
  @Field(User) owner!: Owner;
  @Field(t.map(String, User)) byId!: Map<Id, Owner>;
  @Enum(Colour) code!: Code;
  @Optional() next?: Data;
  @Nullable(User) previous!: Owner | null;
  @Nullable() @Optional() open!: Data;
  @Embedded() flat!: Data;
  @Field(Number) total = 0;
}
