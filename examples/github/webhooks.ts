import { Serializer } from 'tagwire';
import { IssuesEvent } from './issues';
import { PushEvent } from './push';

export type WebhookEvent = PushEvent | IssuesEvent;

/** The default profile is GitHub's own spelling. The digest is a short form for people to read. */
export const options = {
  naming: 'snake',
  dateFormat: 'rfc3339',
  profiles: { digest: { naming: 'camel', dateFormat: "d LLL yyyy, HH:mm 'UTC'" } },
} as const;

export const webhooks = new Serializer(options);

/** A delivery names its event in a header. A saved payload has only its keys to go by. */
export function eventClassOf(payload: unknown): (new () => WebhookEvent) | undefined {
  if (typeof payload !== 'object' || payload === null) return undefined;
  if ('pusher' in payload || 'commits' in payload) return PushEvent;
  if ('issue' in payload && !('comment' in payload)) return IssuesEvent;
  return undefined;
}
