// Configuration from environment variables, typed and checked at start-up.
import { Check, DecodeError, Field, JsonName, serializer, t, WriteOnly } from 'tagwire';

class Config {
  // An initial value is the default, also for a variable that is set but empty.
  @JsonName('PORT') @Field(t.int) @Check({ minimum: 1, maximum: 65535 }) port = 3000;
  @JsonName('DEBUG') debug: boolean = false;
  @JsonName('ALLOWED_HOSTS') @Field(t.delimited(String)) allowedHosts: string[] = [];
  // A write-only field is never written out, and no message quotes it.
  @JsonName('API_KEY') @WriteOnly() @Check({ minLength: 8 }) apiKey!: string;
}

// In a program, pass `process.env`. The variables that the class does not name are ignored.
const env = {
  HOME: '/home/app',
  PORT: '',
  DEBUG: 'on',
  ALLOWED_HOSTS: 'a.test,b.test',
  API_KEY: 'long-secret',
};
const config = serializer.fromQuery(Config, env);
console.log(config.port, config.debug, config.allowedHosts);
// => 3000 true [ 'a.test', 'b.test' ]
console.log(serializer.stringify(config));
// => {"PORT":3000,"DEBUG":true,"ALLOWED_HOSTS":"a.test,b.test"}

// One error lists every variable that is wrong.
try {
  serializer.fromQuery(Config, { PORT: 'eighty', API_KEY: 'short' });
} catch (error) {
  if (!(error instanceof DecodeError)) throw error;
  for (const { path, message } of error.issues) console.log(`${path[0]}: ${message}`);
}
// => PORT: expected an integer, got "eighty"
// => API_KEY: must have a length of at least 8
