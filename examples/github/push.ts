import { DateTime } from 'luxon';
import { DateFormat, Embedded, Field, JsonName, Nullable, Omit, OmitEmpty, Optional } from 'tagwire';
import { Account, GitHubObject, Repository } from './common';

/** Someone as git knows them, who may have no account. */
export class Person extends GitHubObject {
  @Field() name!: string;
  @Omit({ profile: 'digest' }) @Optional() @Nullable(String) email?: string | null;
}

export class Commit extends GitHubObject {
  @JsonName('id') @JsonName('sha', { profile: 'digest' }) sha!: string;
  @Field() message!: string;
  /** A DateTime keeps the author's offset, which a Date would lose. */
  @Field() timestamp!: DateTime;
  @Field() author!: Person;
  @Omit({ profile: 'digest' }) @Field() committer!: Person;
  // Payloads that GitHub Actions hands to a workflow leave the three lists out.
  @OmitEmpty({ profile: 'digest' }) @Optional() @Field([String]) added?: string[];
  @OmitEmpty({ profile: 'digest' }) @Optional() @Field([String]) removed?: string[];
  @OmitEmpty({ profile: 'digest' }) @Optional() @Field([String]) modified?: string[];
}

const unixSeconds = DateFormat('unix', { accept: ['rfc3339'], except: 'digest' });

/** In a push, and nowhere else, two of a repository's dates are Unix seconds. */
export class PushRepositoryDates {
  @unixSeconds @Field() createdAt!: Date;
  @Field() updatedAt!: Date;
  @unixSeconds @Nullable(Date) pushedAt!: Date | null;
}

export class PushRepository extends Repository {
  @Embedded() dates!: PushRepositoryDates;
}

export class PushEvent extends GitHubObject {
  @Field() ref!: string;
  @JsonName('from', { profile: 'digest' }) @Field() before!: string;
  @JsonName('to', { profile: 'digest' }) @Field() after!: string;
  @Field() created!: boolean;
  @Field() deleted!: boolean;
  @Field() forced!: boolean;
  @OmitEmpty({ profile: 'digest' }) @Nullable(String) baseRef!: string | null;
  @Field([Commit]) commits!: Commit[];
  @Omit({ profile: 'digest' }) @Nullable(Commit) headCommit!: Commit | null;
  @JsonName('repo', { profile: 'digest' }) @Field() repository!: PushRepository;
  @Field() pusher!: Person;
  @JsonName('actor', { profile: 'digest' }) @Optional() sender?: Account;
}
