// The hand-written reader. What goes into `rest` is shared with the input, unchecked, which is the cheapest way.
import { DateTime } from 'luxon';
import {
  array,
  boolean,
  indexIn,
  member,
  number,
  object,
  readDate,
  readDateOrNull,
  string,
  stringOrNull,
  strings,
} from '../checks';
import {
  Account,
  accountTypes,
  actions,
  associationNames,
  Commit,
  Issue,
  IssuesEvent,
  IssuesRepository,
  IssuesRepositoryDates,
  Label,
  Lifetime,
  Milestone,
  Person,
  PushEvent,
  PushRepository,
  PushRepositoryDates,
  states,
  visibilities,
} from './model';

function readAccount(value: unknown): Account {
  const { id, login, type, ...rest } = object(value, 'account');
  const account = new Account();
  account.id = number(id, 'id');
  account.login = string(login, 'login');
  if (type !== undefined) account.type = member(accountTypes, type, 'type');
  account.rest = rest;
  return account;
}

function readPerson(value: unknown): Person {
  const { name, email, ...rest } = object(value, 'person');
  const person = new Person();
  person.name = string(name, 'name');
  if (email !== undefined) person.email = stringOrNull(email, 'email');
  person.rest = rest;
  return person;
}

function readRepository<Kind extends PushRepository | IssuesRepository>(
  value: unknown,
  repository: Kind,
  readEventDate: (value: unknown, key: string) => Date,
): Kind {
  const {
    id,
    full_name,
    private: isPrivate,
    visibility,
    description,
    default_branch,
    created_at,
    updated_at,
    pushed_at,
    ...rest
  } = object(value, 'repository');
  repository.id = number(id, 'id');
  repository.fullName = string(full_name, 'full_name');
  repository.isPrivate = boolean(isPrivate, 'private');
  if (visibility !== undefined) repository.visibility = member(visibilities, visibility, 'visibility');
  repository.description = stringOrNull(description, 'description');
  repository.defaultBranch = string(default_branch, 'default_branch');
  repository.dates =
    repository instanceof PushRepository ? new PushRepositoryDates() : new IssuesRepositoryDates();
  repository.dates.createdAt = readEventDate(created_at, 'created_at');
  repository.dates.updatedAt = readDate(updated_at, 'updated_at');
  repository.dates.pushedAt = pushed_at == null ? null : readEventDate(pushed_at, 'pushed_at');
  repository.rest = rest;
  return repository;
}

function readUnixDate(value: unknown, key: string): Date {
  return typeof value === 'number' ? new Date(value * 1000) : readDate(value, key);
}

function readCommit(value: unknown): Commit {
  const { id, message, timestamp, author, committer, added, removed, modified, ...rest } = object(
    value,
    'commit',
  );
  const commit = new Commit();
  commit.sha = string(id, 'id');
  commit.message = string(message, 'message');
  commit.timestamp = DateTime.fromISO(string(timestamp, 'timestamp'), { setZone: true });
  if (!commit.timestamp.isValid) throw new TypeError('timestamp: expected a date');
  commit.author = readPerson(author);
  commit.committer = readPerson(committer);
  if (added !== undefined) commit.added = strings(added, 'added');
  if (removed !== undefined) commit.removed = strings(removed, 'removed');
  if (modified !== undefined) commit.modified = strings(modified, 'modified');
  commit.rest = rest;
  return commit;
}

export function readPush(value: unknown): PushEvent {
  const {
    ref,
    before,
    after,
    created,
    deleted,
    forced,
    base_ref,
    commits,
    head_commit,
    repository,
    pusher,
    sender,
    ...rest
  } = object(value, 'event');
  const event = new PushEvent();
  event.ref = string(ref, 'ref');
  event.before = string(before, 'before');
  event.after = string(after, 'after');
  event.created = boolean(created, 'created');
  event.deleted = boolean(deleted, 'deleted');
  event.forced = boolean(forced, 'forced');
  event.baseRef = stringOrNull(base_ref, 'base_ref');
  event.commits = array(commits, 'commits').map(readCommit);
  event.headCommit = head_commit == null ? null : readCommit(head_commit);
  event.repository = readRepository(repository, new PushRepository(), readUnixDate);
  event.pusher = readPerson(pusher);
  if (sender !== undefined) event.sender = readAccount(sender);
  event.rest = rest;
  return event;
}

function readLifetime(createdAt: unknown, updatedAt: unknown, closedAt: unknown): Lifetime {
  const lifetime = new Lifetime();
  lifetime.createdAt = readDate(createdAt, 'created_at');
  lifetime.updatedAt = readDate(updatedAt, 'updated_at');
  lifetime.closedAt = readDateOrNull(closedAt, 'closed_at');
  return lifetime;
}

function readLabel(value: unknown): Label {
  const { name, color, ...rest } = object(value, 'label');
  const label = new Label();
  label.name = string(name, 'name');
  label.color = string(color, 'color');
  label.rest = rest;
  return label;
}

function readMilestone(value: unknown): Milestone {
  const { title, state, due_on, created_at, updated_at, closed_at, ...rest } = object(value, 'milestone');
  const milestone = new Milestone();
  milestone.title = string(title, 'title');
  milestone.state = member(states, state, 'state');
  milestone.dueOn = readDateOrNull(due_on, 'due_on');
  milestone.lifetime = readLifetime(created_at, updated_at, closed_at);
  milestone.rest = rest;
  return milestone;
}

function readAccountOrNull(value: unknown): Account | null {
  return value == null ? null : readAccount(value);
}

function readIssue(value: unknown): Issue {
  const {
    number: issueNumber,
    title,
    body,
    state,
    user,
    author_association: association,
    labels,
    assignees,
    milestone,
    created_at,
    updated_at,
    closed_at,
    ...rest
  } = object(value, 'issue');
  const issue = new Issue();
  issue.number = number(issueNumber, 'number');
  issue.title = string(title, 'title');
  issue.body = stringOrNull(body, 'body');
  if (state !== undefined) issue.state = member(states, state, 'state');
  issue.user = readAccountOrNull(user);
  if (association !== undefined)
    issue.authorAssociation = indexIn(associationNames, association, 'association');
  if (labels !== undefined) issue.labels = array(labels, 'labels').map(readLabel);
  if (assignees !== undefined) issue.assignees = array(assignees, 'assignees').map(readAccountOrNull);
  issue.milestone = milestone == null ? null : readMilestone(milestone);
  issue.lifetime = readLifetime(created_at, updated_at, closed_at);
  issue.rest = rest;
  return issue;
}

export function readIssues(value: unknown): IssuesEvent {
  const { action, issue, assignee, label, milestone, repository, sender, ...rest } = object(value, 'event');
  const event = new IssuesEvent();
  event.action = member(actions, action, 'action');
  event.issue = readIssue(issue);
  if (assignee !== undefined) event.assignee = readAccountOrNull(assignee);
  if (label !== undefined) event.label = label === null ? null : readLabel(label);
  if (milestone !== undefined) event.milestone = milestone === null ? null : readMilestone(milestone);
  event.repository = readRepository(repository, new IssuesRepository(), readDate);
  event.sender = readAccount(sender);
  event.rest = rest;
  return event;
}
