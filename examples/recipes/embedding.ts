// Timestamps that are an object of their own in the program, and flat in JSON.
import { DateFormat, Embedded, Field, goLayout, JsonName, serializer } from 'tagwire';

const layout = goLayout('Monday Jan _2 15:04:05 2006');

class Timestamps {
  @JsonName('created_at') @DateFormat(layout) created = new Date('2014-05-15T10:00:00Z');

  // In Go, an embedded struct's method would take over the whole company. Here it does not.
  toJSON(): string {
    return 'only the timestamps';
  }
}

class Company {
  @Field() id = 1;
  @Field() name = 'Acme';
  @Embedded() timestamps = new Timestamps();
}

console.log(serializer.stringify(new Company()));
// => {"id":1,"name":"Acme","created_at":"Thursday May 15 10:00:00 2014"}
