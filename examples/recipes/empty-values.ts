// Null, zero, the empty string and no key at all.
import { Field, Nullable, OmitEmpty, Optional, serializer } from 'tagwire';

// An unset field is written as null. With `empty`, so is an empty string.
class Person {
  @Nullable(String) middleName?: string | null;
  @Nullable({ empty: true }) title = '';
}

console.log(serializer.stringify(new Person()));
// => {"middleName":null,"title":null}

// Zero is a value, so only the unset fields are left out.
class Stats {
  @OmitEmpty() views?: number;
  @OmitEmpty() likes?: number;
  @OmitEmpty() lastSeen?: Date;
}

console.log(serializer.stringify(Object.assign(new Stats(), { views: 0 })));
// => {"views":0}

// Go's pointer with `omitempty`, in two ways: as a null that is left out, or as an optional field that takes null.
class Stock {
  @Nullable(Number) @OmitEmpty() count!: number | null;
  @Field(String, { absent: [null] }) @Optional() note?: string;
}

console.log(serializer.stringify(serializer.parse([Stock], '[{"count":0,"note":null},{}]')));
// => [{"count":0},{}]
