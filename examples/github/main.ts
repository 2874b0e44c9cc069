// npm start [-- payload.json]: reads a GitHub push or issues webhook, and writes it under two profiles.
import { readFileSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { DecodeError, t } from 'tagwire';
import { PushEvent } from './push';
import sample from './sample.json';
import { eventClassOf, type WebhookEvent, webhooks } from './webhooks';

const usage = 'Usage: npm start [-- payload.json]\nThe file holds one GitHub push or issues webhook payload.';

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    return fail(`Cannot read ${path}: ${getSystemErrorMap().get(errno)?.[1] ?? message}.`);
  }
}

function readEvent(source: string, text: string | Uint8Array): WebhookEvent {
  try {
    const eventClass = eventClassOf(webhooks.parse(t.json, text));
    if (eventClass) return webhooks.parse(eventClass, text);
  } catch (error) {
    if (error instanceof DecodeError) fail(`${source}: ${error.message}`);
    throw error;
  }
  return fail(
    `${source} is not a push or issues payload: expected one object, with "pusher" and "commits", or with "issue" and no "comment".`,
  );
}

function summarize(event: WebhookEvent): string {
  const { fullName, dates } = event.repository;
  const what =
    event instanceof PushEvent
      ? `${event.pusher.name} pushed ${event.commits.length} commit(s) to ${event.ref}`
      : `issue #${event.issue.number} was ${event.action} by ${event.sender.login}`;
  return `${event.constructor.name}: ${what} in ${fullName}, a repository from ${dates.createdAt.getUTCFullYear()}.`;
}

/** Spoils a copy of the payload in three places, and reads it again. */
function errorForBrokenCopy(event: WebhookEvent): string {
  const payload = JSON.parse(webhooks.stringify(event));
  payload.repository.id = 'seven';
  payload.repository.updated_at = '2023-02-30T12:00:00Z';
  delete payload.repository.full_name;
  const result = webhooks.safeFromJSON(event.constructor as new () => WebhookEvent, payload);
  return result.ok ? fail('The broken copy was accepted.') : result.error.message;
}

const [path, ...extra] = process.argv.slice(2);
if (path === '--help' || path === '-h') {
  console.log(usage);
  process.exit(0);
}
if (extra.length > 0) fail(usage);

const event =
  path === undefined ? readEvent('The sample', JSON.stringify(sample)) : readEvent(path, readBytes(path));

console.log(summarize(event));
console.log('\n# The default profile: what GitHub sent');
console.log(webhooks.stringify(event, { indent: 2 }));
console.log('\n# The digest profile: other names, other dates, fewer fields');
console.log(webhooks.stringify(event, { profile: 'digest', indent: 2 }));
console.log('\n# The error for a copy that was broken on purpose, in three places');
console.log(errorForBrokenCopy(event));
