// 64-bit ids and money, digit for digit.
import { Field, Serializer, t } from 'tagwire';
import { bsonProfile } from 'tagwire/bson';
import { sqlProfile } from 'tagwire/sql';

const api = new Serializer({ profiles: { sql: sqlProfile({ dialect: 'postgres' }), mongo: bsonProfile() } });

// JSON.parse would round this id.
class Message {
  @Field(t.uint64) id!: bigint;
}

const message = api.parse(Message, '{"id":18446744073709551615}');
console.log(message.id, api.stringify(message));
// => 18446744073709551615n {"id":18446744073709551615}

// A decimal keeps its digits in a string. In SQL, make its column NUMERIC.
class Price {
  @Field(t.decimal()) amount!: string;
}

const price = api.parse(Price, '{"amount":19.90}');
console.log(api.toRecord(price, { profile: 'sql' }), api.toRecord(price, { profile: 'mongo' }));
// => { amount: '19.90' } { amount: new Decimal128('19.90') }
