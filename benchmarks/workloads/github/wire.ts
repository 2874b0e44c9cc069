import { z } from 'zod';
import type { Mapper } from '../mapper';
import { AccountType, actions, associationNames, IssuesEvent, PushEvent, State, Visibility } from './model';
import { readIssues, readPush } from './read';
import { writeIssues, writePush } from './write';

const stringOrNull = z.string().nullable();
const paths = z.array(z.string()).optional();

const account = z.looseObject({ id: z.number(), login: z.string(), type: z.enum(AccountType).optional() });
const person = z.looseObject({ name: z.string(), email: stringOrNull.optional() });
const label = z.looseObject({ name: z.string(), color: z.string() });
const lifetime = { created_at: z.string(), updated_at: z.string(), closed_at: stringOrNull };

const repository = z.looseObject({
  id: z.number(),
  full_name: z.string(),
  private: z.boolean(),
  visibility: z.enum(Visibility).optional(),
  description: stringOrNull,
  default_branch: z.string(),
  created_at: z.string(),
  updated_at: z.string(),
  pushed_at: stringOrNull,
});

const commit = z.looseObject({
  id: z.string(),
  message: z.string(),
  timestamp: z.string(),
  author: person,
  committer: person,
  added: paths,
  removed: paths,
  modified: paths,
});

export const pushSchema = z.looseObject({
  ref: z.string(),
  before: z.string(),
  after: z.string(),
  created: z.boolean(),
  deleted: z.boolean(),
  forced: z.boolean(),
  base_ref: stringOrNull,
  commits: z.array(commit),
  head_commit: commit.nullable(),
  repository: repository.extend({ created_at: z.number(), pushed_at: z.number().nullable() }),
  pusher: person,
  sender: account.optional(),
});

const milestone = z.looseObject({
  title: z.string(),
  state: z.enum(State),
  due_on: stringOrNull,
  ...lifetime,
});

export const issuesSchema = z.looseObject({
  action: z.enum(actions),
  issue: z.looseObject({
    number: z.number(),
    title: z.string(),
    body: stringOrNull,
    state: z.enum(State).optional(),
    user: account.nullable(),
    author_association: z.enum(associationNames).optional(),
    labels: z.array(label).optional(),
    assignees: z.array(account.nullable()).optional(),
    milestone: milestone.nullable(),
    ...lifetime,
  }),
  assignee: account.nullish(),
  label: label.nullish(),
  milestone: milestone.nullish(),
  repository,
  sender: account,
});

export type PushWire = z.infer<typeof pushSchema>;
export type IssuesWire = z.infer<typeof issuesSchema>;

// Moving hundreds of undeclared keys dwarfs a few `typeof` checks, so the hand-written mappers serve here too.
export const pushMapper = { read: readPush, write: writePush } as Mapper<PushEvent, PushWire>;
export const issuesMapper = { read: readIssues, write: writeIssues } as Mapper<IssuesEvent, IssuesWire>;
