// Clean strings on the way in, and only then check them.
import { Check, DecodeError, Lowercase, serializer, Trim } from 'tagwire';

class Signup {
  @Lowercase() name!: string;
  @Trim() @Check({ minLength: 1 }) team!: string;
}

console.log(serializer.fromJSON(Signup, { name: 'TestFirstNAME', team: ' bar ' }));
// => Signup { name: 'testfirstname', team: 'bar' }

// A query is cleaned in the same way.
console.log(serializer.fromQuery(Signup, '?name=Ada&team=%20bar%20'));
// => Signup { name: 'ada', team: 'bar' }

// Three spaces are nothing once they are trimmed, so the rule refuses them.
try {
  serializer.fromQuery(Signup, '?name=Ada&team=%20%20%20');
} catch (error) {
  if (error instanceof DecodeError) console.log(error.message);
}
// => Cannot read Signup: team: must have a length of at least 1
