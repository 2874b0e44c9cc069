// An API that puts everything in strings: numbers, dates, enums, lists and more JSON.
import { AsString, DateFormat, Enum, Field, JsonName, JsonString, serializer, t } from 'tagwire';

enum Status {
  Inactive,
  Active,
}

class Preferences {
  @Field() theme!: string;
  @Field() notifications!: boolean;
}

class User {
  @JsonName('user_id') @AsString() id!: number;
  @JsonName('created_at') @DateFormat('rfc3339') created!: Date;
  @Enum(Status, { names: 'lower' }) status!: Status;
  @JsonString(Preferences) preferences!: Preferences;
}

const text = String.raw`{"user_id":"12345","created_at":"2023-12-25T10:30:00Z","status":"active","preferences":"{\"theme\":\"dark\",\"notifications\":true}"}`;
const user = serializer.parse(User, text);
console.log(user.id, user.preferences, serializer.stringify(user) === text);
// => 12345 Preferences { theme: 'dark', notifications: true } true

// A list in a string. The empty string is the empty list.
const list = serializer.for(t.delimited(String));
console.log(list.fromJSON('a,b,c'), list.fromJSON(''), list.toJSON(['x', 'y']));
// => [ 'a', 'b', 'c' ] [] x,y
