// Classes unlike those of the mapping suite, each with its data and a hand-written mapper that checks types.
import { Enum, Field, JsonName, Nullable, Optional, Rest, Serializable, Subtype, t } from 'tagwire';
import {
  array,
  boolean,
  member,
  number,
  object,
  readDate,
  readDateOrNull,
  string,
  strings,
} from '../workloads/checks';
import { series } from '../workloads/workload';

/** A class with a way to make its data, and to read that by hand. */
export interface Sample {
  readonly type: abstract new () => object;
  data(index: number): object;
  read(data: unknown): unknown;
}

const hex = (seed: number, length: number): string =>
  Math.floor(Math.abs(Math.sin(seed + length)) * 16 ** length)
    .toString(16)
    .padStart(length, '0');
const uuid = (seed: number): string =>
  [8, 4, 4, 4, 12].map((length, part) => hex(seed * 5 + part, length)).join('-');
const stamp = (index: number): string => new Date(1_700_000_000_000 + index * 86_461_003).toISOString();

class Session {
  @Field() id!: string;
  @Field() userId!: string;
  @Field() deviceId!: string;
  @Field() attempts!: number;
  @Field() trusted!: boolean;
}

export const session: Sample = {
  type: Session,
  data: (index) => ({
    id: uuid(index),
    userId: uuid(index + 100),
    deviceId: uuid(index + 200),
    attempts: index % 4,
    trusted: index % 3 === 0,
  }),
  read(value) {
    const data = object(value, 'session');
    const made = new Session();
    made.id = string(data.id, 'id');
    made.userId = string(data.userId, 'userId');
    made.deviceId = string(data.deviceId, 'deviceId');
    made.attempts = number(data.attempts, 'attempts');
    made.trusted = boolean(data.trusted, 'trusted');
    return made;
  },
};

export function readPartOfSession(value: unknown): unknown {
  const data = object(value, 'session');
  const made: Partial<Session> = new Session();
  if (data.id === undefined) delete made.id;
  else made.id = string(data.id, 'id');
  if (data.userId === undefined) delete made.userId;
  else made.userId = string(data.userId, 'userId');
  if (data.deviceId === undefined) delete made.deviceId;
  else made.deviceId = string(data.deviceId, 'deviceId');
  if (data.attempts === undefined) delete made.attempts;
  else made.attempts = number(data.attempts, 'attempts');
  if (data.trusted === undefined) delete made.trusted;
  else made.trusted = boolean(data.trusted, 'trusted');
  return made;
}

const stages = ['open', 'triaged', 'in_progress', 'resolved'] as const;

class Ticket {
  @JsonName('ticket_no') @Field(t.int) number!: number;
  @Field() title!: string;
  @Enum(stages) stage!: (typeof stages)[number];
  @Field() weight: number = 1;
  @Optional() @Field(String) assignee?: string;
  @Optional() @Field(Number) estimate?: number;
  @Nullable(Date) due!: Date | null;
  @Field([String]) labels: string[] = [];
}

/** Optional and nullable fields, defaults, a renamed key, an enum and a date. */
export const ticket: Sample = {
  type: Ticket,
  data: (index) => ({
    ticket_no: 40_000 + index,
    title: index % 4 ? `Printer ${index} is out of toner` : `Größe für Gerät ${index}`,
    stage: stages[index % 4],
    ...(index % 3 === 0 && { weight: 2.5 }),
    ...(index % 2 === 0 && { assignee: `agent${index % 9}` }),
    ...(index % 5 === 0 && { estimate: index }),
    due: index % 3 ? stamp(index) : null,
    ...(index % 4 > 0 && { labels: ['office', 'hardware', 'urgent'].slice(0, index % 4) }),
  }),
  read(value) {
    const data = object(value, 'ticket');
    const made = new Ticket();
    made.number = number(data.ticket_no, 'ticket_no');
    made.title = string(data.title, 'title');
    made.stage = member(stages, data.stage, 'stage');
    if (data.weight !== undefined) made.weight = number(data.weight, 'weight');
    if (data.assignee !== undefined) made.assignee = string(data.assignee, 'assignee');
    if (data.estimate !== undefined) made.estimate = number(data.estimate, 'estimate');
    made.due = readDateOrNull(data.due, 'due');
    if (data.labels !== undefined) made.labels = strings(data.labels, 'labels');
    return made;
  },
};

@Serializable({ tag: 'type' })
abstract class Gesture {
  @Field() screen!: string;
}

@Subtype('tap')
class Tap extends Gesture {
  @Field() x!: number;
  @Field() y!: number;
}

@Subtype('scroll')
class Scroll extends Gesture {
  @Field() distance!: number;
  @Field() upward!: boolean;
}

export const gesture: Sample = {
  type: Gesture,
  data: (index) =>
    index % 3
      ? { type: 'tap', screen: 'checkout', x: index * 7, y: 300 - index }
      : { type: 'scroll', screen: 'catalogue', distance: index * 12.5, upward: index % 2 === 0 },
  read(value) {
    const data = object(value, 'gesture');
    if (data.type === 'tap') {
      const tap = new Tap();
      tap.screen = string(data.screen, 'screen');
      tap.x = number(data.x, 'x');
      tap.y = number(data.y, 'y');
      return tap;
    }
    if (data.type !== 'scroll') throw new TypeError('type');
    const scroll = new Scroll();
    scroll.screen = string(data.screen, 'screen');
    scroll.distance = number(data.distance, 'distance');
    scroll.upward = boolean(data.upward, 'upward');
    return scroll;
  },
};

class Visit {
  @Field() session!: Session;
  @Field() startedAt!: Date;
  @Field([Gesture]) gestures!: Gesture[];
  @Field(t.record(Number)) timings!: Record<string, number>;
}

/** A nested class, a list of a hierarchy and a record. */
export const visit: Sample = {
  type: Visit,
  data: (index) => ({
    session: session.data(index),
    startedAt: stamp(index),
    gestures: series(2 + (index % 9), gesture.data, index),
    timings: { dns: index % 40, connect: 12.5, firstByte: 80 + index, paint: 410 },
  }),
  read(value) {
    const data = object(value, 'visit');
    const made = new Visit();
    made.session = session.read(data.session) as Session;
    made.startedAt = readDate(data.startedAt, 'startedAt');
    made.gestures = array(data.gestures, 'gestures').map(gesture.read) as Gesture[];
    const timings = object(data.timings, 'timings');
    made.timings = {};
    for (const key in timings) made.timings[key] = number(timings[key], key);
    return made;
  },
};

class Article {
  @Field() id!: number;
  @Field() headline!: string;
  @Field() body!: string;
}

export const articleOf = (sentence: string): Sample => ({
  type: Article,
  data: (index) => ({ id: index, headline: `Notes from day ${index}`, body: sentence.repeat(20 + index) }),
  read(value) {
    const data = object(value, 'article');
    const made = new Article();
    made.id = number(data.id, 'id');
    made.headline = string(data.headline, 'headline');
    made.body = string(data.body, 'body');
    return made;
  },
});

class Message {
  @Field() topic!: string;
  @Field(t.json) payload!: unknown;
}

export const message: Sample = {
  type: Message,
  data: (index) => ({ topic: 'visits', payload: visit.data(index) }),
  read(value) {
    const data = object(value, 'message');
    const made = new Message();
    made.topic = string(data.topic, 'topic');
    made.payload = data.payload;
    return made;
  },
};

class Device {
  @Field() id!: number;
  @Field() model!: string;
  @Rest() rest!: Record<string, unknown>;
}

export const device: Sample = {
  type: Device,
  data: (index) => ({ id: index, model: `TX-${index}`, ...ticket.data(index), owner: session.data(index) }),
  read(value) {
    const { id, model, ...rest } = object(value, 'device');
    const made = new Device();
    made.id = number(id, 'id');
    made.model = string(model, 'model');
    made.rest = rest;
    return made;
  },
};
