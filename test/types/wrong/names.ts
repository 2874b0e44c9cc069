import { decorate, Field, JsonName, Nullable } from 'tagwire/strict';
import { Item } from '../models.js';

// error: keyNames: "skew"; classIs: Item;
decorate(Item, { skew: Field(String) });
// error: keyNames: "price"; classIs: Item;
decorate(Item, { sku: [Field(String)], price: [JsonName('cost')] });
// error: decoratorWants: number; propertyIs: string;
decorate(Item, { sku: Field(Number) });
// error: decoratorWants: null; propertyIs: string;
decorate(Item, { sku: [JsonName('id'), Nullable()] });
