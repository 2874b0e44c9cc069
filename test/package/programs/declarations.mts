// A module that only declares classes, such as one that a server shares with its front end.
import { DateFormat, Field, Omit, t } from 'tagwire';

export class Account {
  @Field(t.int) id!: number;
  @DateFormat('dd.MM.yyyy') opened!: Date;
  @Omit() passwordHash = '';
}

export class Session {
  @Field(Account) account!: Account;
  @DateFormat('unix') expires!: Date;
}
