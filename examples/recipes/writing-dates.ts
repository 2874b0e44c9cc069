// A date format for one field, or for every field.
import { DateFormat, Field, goLayout, Serializer, serializer } from 'tagwire';

const day = new Date('2014-05-15');

// A format is a string of Luxon's tokens, or a layout in Go's reference time.
class Poster {
  @DateFormat('LLL dd, yyyy') long = day;
  @DateFormat(goLayout('Mon Jan _2')) short = day;
  @DateFormat('yyyyMMdd') packed = day;
  @DateFormat(goLayout('20060102T150405Z')) stamp = day;
}

console.log(serializer.stringify(new Poster()));
// => {"long":"May 15, 2014","short":"Thu May 15","packed":"20140515","stamp":"20140515T000000Z"}

// One option turns every date that has no format of its own into Unix time.
class Session {
  @Field() opened = new Date('2024-03-01');
  @Field([Date]) pings = [new Date('2024-03-02')];
}

console.log(new Serializer({ dateFormat: 'unix' }).stringify(new Session()));
// => {"opened":1709251200,"pings":[1709337600]}
