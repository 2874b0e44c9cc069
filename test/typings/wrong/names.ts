import { decorate, Field, JsonName, Nullable, Serializable } from 'tagwire';
import { Item } from '../models.js';

// error: keyNames: "skew"; classIs: Item;
decorate(Item, { skew: Field(String) });
// error: keyNames: "price"; classIs: Item;
decorate(Item, { sku: [Field(String)], price: [JsonName('cost')] });
// error: decoratorWants: number; propertyIs: string;
decorate(Item, { sku: Field(Number) });
// error: decoratorWants: null; propertyIs: string;
decorate(Item, { sku: [JsonName('id'), Nullable()] });

// error: constructNames: "cent"; classIs: Money;
@Serializable({ construct: ['cent', 'currency'] })
export class Money {
  private constructor(
    readonly cents: number,
    readonly currency: string,
  ) {}
}

// error: "form" … "from"
@Serializable<Range>({ construct: ['form'] })
export class Range {
  constructor(readonly from: number) {}
}

// error: constructNames: "contents"; classIs: Box<any>;
@Serializable({ construct: ['contents'] })
export class Box<T> {
  constructor(readonly content: T) {}
}
