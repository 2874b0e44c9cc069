// The hand-written writer. An absent key is written as `undefined`, which is the cheapest way.
import {
  array,
  boolean,
  member,
  nameAt,
  number,
  string,
  stringOrNull,
  strings,
  writeShortDate,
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
  Label,
  Milestone,
  Person,
  PushEvent,
  PushRepository,
  states,
  visibilities,
} from './model';

export function writeUnixDate(date: Date): number {
  return number(Math.floor(date.getTime() / 1000), 'a date');
}

function writeAccount(account: Account): object {
  return {
    id: number(account.id, 'id'),
    login: string(account.login, 'login'),
    type: account.type && member(accountTypes, account.type, 'type'),
    ...account.rest,
  };
}

function writePerson(person: Person): object {
  return {
    name: string(person.name, 'name'),
    email: person.email && string(person.email, 'email'),
    ...person.rest,
  };
}

function writeRepository(
  repository: PushRepository | IssuesRepository,
  writeEventDate: (date: Date) => string | number,
): object {
  const { dates, visibility } = repository;
  return {
    id: number(repository.id, 'id'),
    full_name: string(repository.fullName, 'fullName'),
    private: boolean(repository.isPrivate, 'isPrivate'),
    visibility: visibility && member(visibilities, visibility, 'visibility'),
    description: stringOrNull(repository.description, 'description'),
    default_branch: string(repository.defaultBranch, 'defaultBranch'),
    created_at: writeEventDate(dates.createdAt),
    updated_at: writeShortDate(dates.updatedAt),
    pushed_at: dates.pushedAt && writeEventDate(dates.pushedAt),
    ...repository.rest,
  };
}

function writeCommit(commit: Commit): object {
  return {
    id: string(commit.sha, 'sha'),
    message: string(commit.message, 'message'),
    timestamp: string(commit.timestamp.toISO({ suppressMilliseconds: true }), 'timestamp'),
    author: writePerson(commit.author),
    committer: writePerson(commit.committer),
    added: commit.added && strings(commit.added, 'added'),
    removed: commit.removed && strings(commit.removed, 'removed'),
    modified: commit.modified && strings(commit.modified, 'modified'),
    ...commit.rest,
  };
}

export function writePush(event: PushEvent): object {
  return {
    ref: string(event.ref, 'ref'),
    before: string(event.before, 'before'),
    after: string(event.after, 'after'),
    created: boolean(event.created, 'created'),
    deleted: boolean(event.deleted, 'deleted'),
    forced: boolean(event.forced, 'forced'),
    base_ref: stringOrNull(event.baseRef, 'baseRef'),
    commits: array(event.commits, 'commits').map(writeCommit),
    head_commit: event.headCommit && writeCommit(event.headCommit),
    repository: writeRepository(event.repository, writeUnixDate),
    pusher: writePerson(event.pusher),
    sender: event.sender && writeAccount(event.sender),
    ...event.rest,
  };
}

function writeLabel(label: Label): object {
  return { name: string(label.name, 'name'), color: string(label.color, 'color'), ...label.rest };
}

function writeMilestone(milestone: Milestone): object {
  const { dueOn, lifetime } = milestone;
  return {
    title: string(milestone.title, 'title'),
    state: member(states, milestone.state, 'state'),
    due_on: dueOn && writeShortDate(dueOn),
    created_at: writeShortDate(lifetime.createdAt),
    updated_at: writeShortDate(lifetime.updatedAt),
    closed_at: lifetime.closedAt && writeShortDate(lifetime.closedAt),
    ...milestone.rest,
  };
}

function writeIssue(issue: Issue): object {
  const { authorAssociation: association, assignees, lifetime } = issue;
  return {
    number: number(issue.number, 'number'),
    title: string(issue.title, 'title'),
    body: stringOrNull(issue.body, 'body'),
    state: issue.state && member(states, issue.state, 'state'),
    user: issue.user && writeAccount(issue.user),
    author_association:
      association === undefined ? undefined : nameAt(associationNames, association, 'association'),
    labels: issue.labels && array(issue.labels, 'labels').map(writeLabel),
    assignees: assignees && array(assignees, 'assignees').map((account) => account && writeAccount(account)),
    milestone: issue.milestone && writeMilestone(issue.milestone),
    created_at: writeShortDate(lifetime.createdAt),
    updated_at: writeShortDate(lifetime.updatedAt),
    closed_at: lifetime.closedAt && writeShortDate(lifetime.closedAt),
    ...issue.rest,
  };
}

export function writeIssues(event: IssuesEvent): object {
  return {
    action: member(actions, event.action, 'action'),
    issue: writeIssue(event.issue),
    assignee: event.assignee && writeAccount(event.assignee),
    label: event.label && writeLabel(event.label),
    milestone: event.milestone && writeMilestone(event.milestone),
    repository: writeRepository(event.repository, writeShortDate),
    sender: writeAccount(event.sender),
    ...event.rest,
  };
}
