// Express, sockets and loggers call JSON.stringify, which a class with a hidden field refuses.
import { Field, Omit, serializer } from 'tagwire';

class User {
  @Field() name = 'Ada';
  @Omit() hash = 'x9';

  // With this method, JSON.stringify goes by the decorators.
  toJSON(): unknown {
    return serializer.toJSON(this);
  }
}

console.log(JSON.stringify({ user: new User() }));
// => {"user":{"name":"Ada"}}
