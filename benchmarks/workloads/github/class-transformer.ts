// class-transformer keeps undeclared keys on the instance itself, so these classes need no `rest`.
import { Exclude, Expose, Transform } from 'class-transformer';
import { IsArray, IsBoolean, IsDate, IsEnum, IsIn, IsNumber, IsOptional, IsString } from 'class-validator';
import { DateTime } from 'luxon';
import { writeShortDate } from '../checks';
import { all, embed, Named, Nested, NestedArray, WrittenDate } from '../peer-decorators';
import {
  AccountType,
  type Action,
  Association,
  actions,
  associationNames,
  IssuesRepositoryDates,
  Lifetime,
  PushRepositoryDates,
  State,
  Visibility,
} from './model';
import { writeUnixDate } from './write';

const TextDate = WrittenDate(writeShortDate);
const UnixDate = all(
  Transform(({ value }) => value && new Date(value * 1000), { toClassOnly: true }),
  Transform(({ value }) => value && writeUnixDate(value), { toPlainOnly: true }),
  IsDate(),
);
const Paths = all(IsOptional(), IsArray(), IsString({ each: true }));

class Account {
  @IsNumber() id!: number;
  @IsString() login!: string;
  @IsOptional() @IsEnum(AccountType) type?: AccountType;
}

class Person {
  @IsString() name!: string;
  @IsOptional() @IsString() email?: string | null;
}

class Repository {
  @IsNumber() id!: number;
  @Expose({ name: 'full_name' }) @IsString() fullName!: string;
  @Expose({ name: 'private' }) @IsBoolean() isPrivate!: boolean;
  @IsOptional() @IsEnum(Visibility) visibility?: Visibility;
  @IsOptional() @IsString() description!: string | null;
  @Expose({ name: 'default_branch' }) @IsString() defaultBranch!: string;
}

class PushRepository extends Repository {
  @Exclude() dates = new PushRepositoryDates();
}

class IssuesRepository extends Repository {
  @Exclude() dates = new IssuesRepositoryDates();
}

for (const [parent, EventDate] of [
  [PushRepository, UnixDate],
  [IssuesRepository, TextDate],
] as const) {
  embed(parent, 'dates', {
    createdAt: all(Expose({ name: 'created_at' }), EventDate),
    updatedAt: all(Expose({ name: 'updated_at' }), TextDate),
    pushedAt: all(Expose({ name: 'pushed_at' }), IsOptional(), EventDate),
  });
}

class Commit {
  @Expose({ name: 'id' }) @IsString() sha!: string;
  @IsString() message!: string;
  @Transform(({ value }) => DateTime.fromISO(value, { setZone: true }), { toClassOnly: true })
  @Transform(({ value }) => value.toISO({ suppressMilliseconds: true }), { toPlainOnly: true })
  timestamp!: DateTime;
  @Nested(Person) author!: Person;
  @Nested(Person) committer!: Person;
  @Paths added?: string[];
  @Paths removed?: string[];
  @Paths modified?: string[];
}

export class PushEvent {
  @IsString() ref!: string;
  @IsString() before!: string;
  @IsString() after!: string;
  @IsBoolean() created!: boolean;
  @IsBoolean() deleted!: boolean;
  @IsBoolean() forced!: boolean;
  @Expose({ name: 'base_ref' }) @IsOptional() @IsString() baseRef!: string | null;
  @NestedArray(Commit) commits!: Commit[];
  @Expose({ name: 'head_commit' }) @IsOptional() @Nested(Commit) headCommit!: Commit | null;
  @Nested(PushRepository) repository!: PushRepository;
  @Nested(Person) pusher!: Person;
  @IsOptional() @Nested(Account) sender?: Account;
}

class Label {
  @IsString() name!: string;
  @IsString() color!: string;
}

class Milestone {
  @IsString() title!: string;
  @IsEnum(State) state!: State;
  @Expose({ name: 'due_on' }) @IsOptional() @TextDate dueOn!: Date | null;
  @Exclude() lifetime = new Lifetime();
}

class Issue {
  @IsNumber() number!: number;
  @IsString() title!: string;
  @IsOptional() @IsString() body!: string | null;
  @IsOptional() @IsEnum(State) state?: State;
  @IsOptional() @Nested(Account) user!: Account | null;
  @Expose({ name: 'author_association' })
  @Named(associationNames)
  @IsOptional()
  @IsEnum(Association)
  authorAssociation?: Association;
  @IsOptional() @NestedArray(Label) labels?: Label[];
  @IsOptional() @NestedArray(Account) assignees?: Account[];
  @IsOptional() @Nested(Milestone) milestone!: Milestone | null;
  @Exclude() lifetime = new Lifetime();
}

for (const parent of [Milestone, Issue]) {
  embed(parent, 'lifetime', {
    createdAt: all(Expose({ name: 'created_at' }), TextDate),
    updatedAt: all(Expose({ name: 'updated_at' }), TextDate),
    closedAt: all(Expose({ name: 'closed_at' }), IsOptional(), TextDate),
  });
}

export class IssuesEvent {
  @IsIn(actions) action!: Action;
  @Nested(Issue) issue!: Issue;
  @IsOptional() @Nested(Account) assignee?: Account | null;
  @IsOptional() @Nested(Label) label?: Label | null;
  @IsOptional() @Nested(Milestone) milestone?: Milestone | null;
  @Nested(IssuesRepository) repository!: IssuesRepository;
  @Nested(Account) sender!: Account;
}
