import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import { Embedded, Field, JsonString, Nullable, t } from 'tagwire';
import { Admin, Author, Colour, Item, Page, type Size, User, type UserId } from '../models.js';

export class Scalars {
  // error: decoratorWants: string; propertyIs: number;
  @Field(String) count!: number;
  // error: decoratorWants: number; propertyIs: string;
  @Field(Number) title!: string;
  // error: decoratorWants: boolean; propertyIs: … "yes"
  @Field(Boolean) flag!: 'yes' | 'no';
  // error: decoratorWants: bigint; propertyIs: number;
  @Field(t.int64) id!: number;
  // error: decoratorWants: number; propertyIs: bigint;
  @Field(t.int) big!: bigint;
  // error: decoratorWants: number; propertyIs: UserId;
  @Field(Number) owner!: UserId;
  // error: decoratorWants: string; propertyIs: number;
  @Field(String) inferred = 5;
  // error: decoratorWants: string; propertyIs: number | undefined;
  @Field(String) optional?: number;
  // error: decoratorWants: string; propertyIs: string | number;
  @Field(String) either!: string | number;
  // error: decoratorWants: string | number; propertyIs: string;
  @Field(t.oneOf(String, Number)) onlyOne!: string;
  // error: decoratorWants: string | null; propertyIs: string;
  @Field(t.nullable(String)) neverNull!: string;
  // error: decoratorWants: Colour; propertyIs: Size;
  @Field(t.enum(Colour)) size!: Size;
  // error: decoratorWants: Date; propertyIs: string;
  @Field(Date) text!: string;
  // error: decoratorWants: string; propertyIs: Date;
  @Field(String) date!: Date;
  // error: decoratorWants: DateTime … propertyIs: Date;
  @Field(DateTime) native!: Date;
  // error: decoratorWants: Date; propertyIs: DateTime
  @Field(t.date('unix')) luxon!: DateTime;
  // error: decoratorWants: Duration … propertyIs: number;
  @Field(t.duration('ms')) millis!: number;
  // error: decoratorWants: Uint8Array … propertyIs: string;
  @Field(t.bytes()) base64!: string;
  // error: decoratorWants: Uint8Array … propertyIs: Buffer
  @Field(t.bytes()) buffer!: Buffer;
  // error: decoratorWants: JsonValue; propertyIs: Date;
  @Field(t.json) moment!: Date;
  // error: decoratorWants: URL; propertyIs: number;
  @Field(t.custom(String, { encode: (url: URL) => url.href, decode: (text) => new URL(text) })) link!: number;
  // error: decoratorWants: string; propertyIs: number;
  @Field(t.decimal()) price!: number;
  // error: decoratorWants: Decimal; propertyIs: string;
  @Field(t.decimal({ as: Decimal })) cost!: string;
  // error: decoratorWants: "card"; propertyIs: "cash";
  @Field(t.literal('card')) kind!: 'cash';
  // error: decoratorWants: 2; propertyIs: string;
  @Field(t.literal(2)) version!: string;
  // error: decoratorWants: string; propertyIs: number;
  @Field(String, { profile: 'admin' }) scoped!: number;
}

export class Collections {
  // error: decoratorWants: Item; propertyIs: Item[];
  @Field(Item) many!: Item[];
  // error: decoratorWants: Item[]; propertyIs: Item;
  @Field([Item]) one!: Item;
  // error: decoratorWants: string[]; propertyIs: readonly number[];
  @Field([String]) numbers!: readonly number[];
  // error: decoratorWants: number[]; propertyIs: number[][];
  @Field([Number]) grid!: number[][];
  // error: decoratorWants: string[]; propertyIs: (string | null)[];
  @Field([String]) holes!: (string | null)[];
  // error: decoratorWants: (string | null)[]; propertyIs: string[];
  @Field([t.nullable(String)]) dense!: string[];
  // error: decoratorWants: string[]; propertyIs: Set<string>;
  @Field([String]) set!: Set<string>;
  // error: decoratorWants: Set<string>; propertyIs: string[];
  @Field(t.set(String)) list!: string[];
  // error: decoratorWants: Set<string>; propertyIs: Set<number>;
  @Field(t.set(String)) ids!: Set<number>;
  // error: decoratorWants: Map<string, Item>; propertyIs: Map<number, Item>;
  @Field(t.map(String, Item)) byNumber!: Map<number, Item>;
  // error: decoratorWants: Map<string, Item>; propertyIs: Map<string, User>;
  @Field(t.map(String, Item)) users!: Map<string, User>;
  // error: decoratorWants: Map<string, number>; propertyIs: Record<string, number>;
  @Field(t.map(String, Number)) record!: Record<string, number>;
  // error: decoratorWants: Record<string, number>; propertyIs: Map<string, number>;
  @Field(t.record(Number)) map!: Map<string, number>;
  // error: decoratorWants: Record<string, JsonValue>; propertyIs: string[];
  @Field(t.record(t.json)) array!: string[];
  // error: decoratorWants: Record<string, number>; propertyIs: Record<string, string>;
  @Field(t.record(Number)) labels!: Record<string, string>;
  // error: decoratorWants: [string, number]; propertyIs: [number, string];
  @Field(t.tuple(String, Number)) swapped!: [number, string];
  // error: decoratorWants: [number, number]; propertyIs: [number, number, number];
  @Field(t.tuple(Number, Number)) longer!: [number, number, number];
  // error: decoratorWants: string[]; propertyIs: string;
  @Field(t.delimited(String)) joined!: string;
}

export class Classes {
  // error: decoratorWants: Item; propertyIs: User;
  @Field(Item) user!: User;
  // error: decoratorWants: Item; propertyIs: User;
  @Field(() => Item) later!: User;
  // error: decoratorWants: Item[]; propertyIs: User[];
  @Field([() => Item]) laterOnes!: User[];
  // error: decoratorWants: User; propertyIs: Admin;
  @Field(User) subclass!: Admin;
  // error: decoratorWants: User[]; propertyIs: Admin[];
  @Field([User]) subclasses!: Admin[];
  // error: decoratorWants: Admin | Author; propertyIs: Admin;
  @Field(t.union('kind', { admin: Admin, author: Author })) fewer!: Admin;
  // error: decoratorWants: Admin; … Item
  @Field(t.union('kind', { admin: Admin })) more!: Admin | Item;
  // error: typeof Item … propertyIs: Page<User>;
  @Field(t.generic(Page, { items: [Item] })) page!: Page<User>;
  // error: decoratorWants: string | null; propertyIs: number | null;
  @Nullable(String) nullable!: number | null;
  // error: decoratorWants: Item; propertyIs: User;
  @Embedded(Item) embedded!: User;
  // error: decoratorWants: Item[]; propertyIs: string;
  @JsonString([Item]) packed!: string;
}

export class Members<T> {
  // error: decoratorWants: string; propertyIs: number;
  @Field(String) private hidden!: number;
  // error: decoratorWants: string; propertyIs: number;
  @Field(String) protected guarded!: number;
  // error: decoratorWants: string; propertyIs: number;
  @Field(String) readonly fixed!: number;
  // error: decoratorWants: string; propertyIs: number;
  @Field(String) accessor auto = 1;
  // error: decoratorWants: string; propertyIs: number;
  @Field(String) get total(): number {
    return this.hidden;
  }
  // error: decoratorWants: string; propertyIs: number;
  @Field(String) set limit(value: number) {
    this.hidden = value;
  }
  // error: decoratorWants: string; propertyIs: T[];
  @Field(String) generic!: T[];
}

class Empty {}
class Loose {
  note?: string;
}
export class Featureless {
  // error: decoratorWants: Empty; propertyIs: Empty[];
  @Field(Empty) many!: Empty[];
  // error: decoratorWants: Loose; propertyIs: Loose[];
  @Field(Loose) more!: Loose[];
  // error: decoratorWants: Loose[]; propertyIs: Loose;
  @Field([Loose]) one!: Loose;
  // error: decoratorWants: string; propertyIs: Loose;
  @Field(String) text!: Loose;
}
