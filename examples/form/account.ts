// The one class that the server and the form share, with standard decorators.
import { Check, Field, JsonName, Optional, ReadOnly, Trim, t, WriteOnly } from 'tagwire';

export class Account {
  // The server sends it, and never takes it from a request.
  @ReadOnly() @Field(String) team!: string;

  @JsonName('display_name') @Field(String) @Trim() @Check({ minLength: 2 }) displayName!: string;

  @Field(String) @Check({ format: 'email' }) email!: string;

  // An input holds text. The form reads it as a number, and a blank one as unset.
  @JsonName('weekly_hours')
  @Optional()
  @Field(t.int)
  @Check({ minimum: 1, maximum: 60 })
  weeklyHours?: number;

  // The form sends these, and the server never sends them back.
  @WriteOnly() @Field(String) @Check({ minLength: 8 }) password!: string;

  @WriteOnly()
  @JsonName('password_again')
  @Field(String)
  @Check((again, { owner }) => again === owner.password || 'must match the password')
  passwordAgain!: string;
}
