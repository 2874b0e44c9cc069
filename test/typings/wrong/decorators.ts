import {
  AsString,
  Check,
  Convert,
  DateFormat,
  Embedded,
  Enum,
  Field,
  Lowercase,
  Nullable,
  Optional,
  Rest,
  Trim,
  Uppercase,
} from 'tagwire';
import { Colour, type Item, Role, Size } from '../models.js';

export class Enums {
  // error: decoratorWants: Colour; propertyIs: Size;
  @Enum(Colour) size!: Size;
  // error: decoratorWants: Colour; propertyIs: Size[];
  @Enum(Colour) sizes!: Size[];
  // error: decoratorWants: Colour; propertyIs: string;
  @Enum(Colour) name!: string;
  // error: decoratorWants: Colour; … "Red"
  @Enum(Colour) key!: keyof typeof Colour;
  // error: decoratorWants: Colour; propertyIs: Size.Small;
  @Enum(Colour) readonly small = Size.Small;
  // error: decoratorWants: Colour; propertyIs: Map<Colour, Item>;
  @Enum(Colour) keyed!: Map<Colour, Item>;
  // error: decoratorWants: Role; propertyIs: number;
  @Enum(Role) number!: number;
  // error: "s" … "l"
  @Enum(['s', 'm']) more!: 's' | 'm' | 'l';
  // error: "s" … "l"
  @Enum(['s', 'm', 'l']) fewer!: 's' | 'm';
}

export class Absence {
  // error: decoratorWants: null; propertyIs: string;
  @Nullable() bare!: string;
  // error: decoratorWants: string | null; propertyIs: string;
  @Nullable(String) typed!: string;
  // error: decoratorWants: string | null; propertyIs: string | undefined;
  @Nullable(String) onlyUndefined?: string;
  // error: decoratorWants: string; propertyIs: number;
  @Nullable(String, { empty: true }) empty!: number;
  // error: decoratorWants: undefined; propertyIs: string;
  @Optional() @Field(String) always!: string;
  // error: decoratorWants: undefined; propertyIs: string | null;
  @Optional() @Field(String) onlyNull!: string | null;
  // error: decoratorWants: undefined; propertyIs: number;
  @Optional() initial = 5;
}

export class Formats {
  // error: decoratorWants: Date … propertyIs: string;
  @DateFormat('unix') name!: string;
  // error: decoratorWants: Date … propertyIs: number;
  @DateFormat('unix') seconds!: number;
  // error: decoratorWants: Date … propertyIs: string[];
  @DateFormat('date') days!: string[];
  // error: decoratorWants: Date … propertyIs: Item;
  @DateFormat('date') item!: Item;
  // error: decoratorWants: number … propertyIs: string;
  @AsString() text!: string;
  // error: decoratorWants: string; propertyIs: number;
  @Trim() age!: number;
  // error: decoratorWants: string; propertyIs: boolean;
  @Lowercase() flag!: boolean;
  // error: decoratorWants: string; propertyIs: number[];
  @Uppercase() codes!: number[];
  // error: decoratorWants: object; propertyIs: string;
  @Embedded() scalar!: string;
  // error: decoratorWants: object; propertyIs: Item[];
  @Embedded() list!: Item[];
  // error: decoratorWants: Record<string, unknown>; propertyIs: Map<string, unknown>;
  @Rest() others!: Map<string, unknown>;
  // error: decoratorWants: string; propertyIs: number;
  @Convert({ encode: (text: string) => text.trim() }) count!: number;
}

export class Rules {
  // error: decoratorWants: string … propertyIs: number;
  @Check({ minLength: 1 }) count!: number;
  // error: decoratorWants: string … propertyIs: number[];
  @Check({ pattern: /^\d+$/ }) counts!: number[];
  // error: number … propertyIs: boolean;
  @Check({ minimum: 0 }) flag!: boolean;
  // error: readonly unknown[] … propertyIs: string;
  @Check({ minItems: 1 }) name!: string;
  // error: readonly unknown[] … propertyIs: Item;
  @Check({ maxItems: 1 }) item!: Item;
}
