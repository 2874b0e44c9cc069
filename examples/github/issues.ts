import { Embedded, Enum, Field, JsonName, Nullable, Omit, OmitEmpty, Optional, t } from 'tagwire';
import { Account, GitHubObject, Repository } from './common';

export const actions = [
  'opened',
  'edited',
  'deleted',
  'transferred',
  'closed',
  'reopened',
  'assigned',
  'unassigned',
  'labeled',
  'unlabeled',
  'milestoned',
  'demilestoned',
  'locked',
  'unlocked',
  'pinned',
  'unpinned',
  'typed',
  'untyped',
  'field_added',
  'field_removed',
] as const;

export type Action = (typeof actions)[number];

export enum State {
  Open = 'open',
  Closed = 'closed',
}

/** A numeric enum travels by name: `FirstTimer` is "FIRST_TIMER". */
export enum Association {
  None,
  Mannequin,
  FirstTimer,
  FirstTimeContributor,
  Contributor,
  Collaborator,
  Member,
  Owner,
}

export function screamingSnakeCase(member: string): string {
  return member.replace(/\B[A-Z]/g, '_$&').toUpperCase();
}

/** Embedded in issues and in milestones: its keys stand beside theirs. */
export class Lifetime {
  @JsonName('opened', { profile: 'digest' }) @Field() createdAt!: Date;
  @Omit({ profile: 'digest' }) @Field() updatedAt!: Date;
  @JsonName('closed', { profile: 'digest' }) @Nullable(Date) closedAt!: Date | null;
}

export class Label extends GitHubObject {
  @Field() name!: string;
  @Omit({ profile: 'digest' }) @Field() color!: string;
}

export class Milestone extends GitHubObject {
  @Field() title!: string;
  @Enum(State) state!: State;
  @Nullable(Date) dueOn!: Date | null;
  @Embedded() lifetime!: Lifetime;
}

export class Issue extends GitHubObject {
  @Field() number!: number;
  @Field() title!: string;
  @Omit({ profile: 'digest' }) @Nullable(String) body!: string | null;
  /** Absent when an issue is pinned or unpinned, as its labels are. */
  @Optional() @Enum(State) state?: State;
  @JsonName('author', { profile: 'digest' }) @Nullable(Account) user!: Account | null;
  @Enum(Association, { names: screamingSnakeCase })
  @Enum(Association, { names: 'kebab', profile: 'digest' })
  @Optional()
  authorAssociation?: Association;
  @OmitEmpty({ profile: 'digest' }) @Optional() @Field([Label]) labels?: Label[];
  @OmitEmpty({ profile: 'digest' }) @Optional() @Field([t.nullable(Account)]) assignees?: (Account | null)[];
  @OmitEmpty({ profile: 'digest' }) @Nullable(Milestone) milestone!: Milestone | null;
  @Embedded() lifetime!: Lifetime;
}

export class IssuesRepositoryDates {
  @Field() createdAt!: Date;
  @Field() updatedAt!: Date;
  @Nullable(Date) pushedAt!: Date | null;
}

export class IssuesRepository extends Repository {
  @Embedded() dates!: IssuesRepositoryDates;
}

export class IssuesEvent extends GitHubObject {
  @Enum(actions) action!: Action;
  @Field() issue!: Issue;
  // What the action was about, for the actions that have it.
  @Optional() @Nullable(Account) assignee?: Account | null;
  @Optional() @Nullable(Label) label?: Label | null;
  @Optional() @Nullable(Milestone) milestone?: Milestone | null;
  @JsonName('repo', { profile: 'digest' }) @Field() repository!: IssuesRepository;
  @JsonName('actor', { profile: 'digest' }) @Field() sender!: Account;
}
