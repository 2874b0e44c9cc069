// Classes that travel as a single value.
import { Decimal } from 'decimal.js';
import { Field, Serializer, t } from 'tagwire';

// A class of your own needs two methods.
class Money {
  constructor(readonly cents: number) {}

  toJSON(): string {
    return `${this.cents}c`;
  }

  static fromJSON(data: unknown): Money {
    if (typeof data !== 'string' || !/^\d+c$/.test(data)) throw new Error('expected cents, such as "250c"');
    return new Money(Number.parseInt(data, 10));
  }
}

// For a class of another library, tell the serializer once.
const decimal = t.custom(String, {
  encode: (value: Decimal) => value.toFixed(),
  decode: (text) => new Decimal(text),
});
const api = new Serializer({ types: [[Decimal, decimal]] });

class Bill {
  @Field([Money]) lines!: Money[];
  @Field(t.map(String, Money)) taxes!: Map<string, Money>;
  @Field(Decimal) rate!: Decimal;
}

const bill = api.fromJSON(Bill, { lines: ['250c'], taxes: { vat: '50c' }, rate: '0.2' });
console.log(bill.taxes.get('vat'), api.stringify(bill));
// => Money { cents: 50 } {"lines":["250c"],"taxes":{"vat":"50c"},"rate":"0.2"}
