// What push and issues events share. Keys are the properties' names in snake case: see webhooks.ts.
import { Enum, Field, JsonName, Nullable, Omit, Optional, Rest } from 'tagwire';

/** GitHub sends far more keys than a program needs. The others are kept, so a payload can be passed on whole. */
export class GitHubObject {
  @Rest() @Omit({ profile: 'digest' }) rest: Record<string, unknown> = {};
}

export enum AccountType {
  User = 'User',
  Bot = 'Bot',
  Organization = 'Organization',
  Mannequin = 'Mannequin',
}

export class Account extends GitHubObject {
  @Omit({ profile: 'digest' }) @Field() id!: number;
  @JsonName('handle', { profile: 'digest' }) @Field() login!: string;
  @Optional() @Enum(AccountType) type?: AccountType;
}

export enum Visibility {
  Public = 'public',
  Private = 'private',
  Internal = 'internal',
}

/** Each event adds the dates, which it spells in its own way. */
export class Repository extends GitHubObject {
  @Field() id!: number;
  @JsonName('slug', { profile: 'digest' }) @Field() fullName!: string;
  @JsonName('private') isPrivate!: boolean;
  @Optional() @Enum(Visibility) visibility?: Visibility;
  @Nullable(String) description!: string | null;
  @Field() defaultBranch!: string;
}
