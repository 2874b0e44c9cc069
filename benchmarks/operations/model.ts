// The classes of a small help desk, and their values.
import { Check, Embedded, Field, Nullable, Optional, ReadOnly, Serializable, t } from 'tagwire';

export const STATES = ['new', 'open', 'closed'] as const;

export class Ticket {
  @ReadOnly() @Field(t.int) id = 0;
  @Field(String) @Check({ maxLength: 200 }) subject = '';
  @Field(t.enum(STATES)) state: (typeof STATES)[number] = 'new';
  @Field(t.int) @Check({ minimum: 1 }) priority = 1;
  @Field(Number) hoursSpent = 0;
  @Field(Boolean) isUrgent = false;
  @Nullable(String) assignee: string | null = null;
  @Field(Date) dueAt = new Date(0);
}

export class Place {
  @Field(String) city = '';
  @Field(String) street = '';
}

export class Agent {
  @Field(String) name = '';
  @Field(Place) office = new Place();
  @Field([String]) skills: string[] = [];
  @Field(t.record(t.int)) quotas: Record<string, number> = {};
  @Field([Ticket]) tickets: Ticket[] = [];
}

export class Search {
  @Field(String) text = '';
  @Field(t.int) page = 1;
  @Field(Boolean) archived = false;
  @Field(t.enum(STATES)) state: (typeof STATES)[number] = 'new';
  @Field([String]) tag: string[] = [];
  @Optional() @Field(Date) since?: Date;
}

export class Report {
  @Field(String) title = '';
  @Field([Place]) places: Place[] = [];
}

export class Branch {
  @Field(String) name = '';
  @Embedded(Place) place = new Place();
}

@Serializable({ construct: ['cents', 'currency'] })
export class Fee {
  @Field(t.int) readonly cents: number;
  @Field(String) readonly currency: string;
  constructor(cents: number, currency: string) {
    this.cents = cents;
    this.currency = currency;
  }
}

export const ticketOf = (index: number): Ticket =>
  Object.assign(new Ticket(), {
    id: index + 1,
    subject: `Printer ${index} is out of toner`,
    state: STATES[index % 3],
    priority: 1 + (index % 5),
    hoursSpent: index / 4,
    isUrgent: index % 2 === 0,
    assignee: index % 3 ? `agent${index}` : null,
    dueAt: new Date(Date.UTC(2025, 2, 1) + index * 7_654_321),
  });

export const placeOf = (index: number): Place =>
  Object.assign(new Place(), { city: `Town ${index}`, street: `${index} Mill Lane` });

export const agentOf = (index: number, tickets: number): Agent =>
  Object.assign(new Agent(), {
    name: `Agent ${index}`,
    office: placeOf(index),
    skills: ['mail', 'phone', 'chat'],
    quotas: { daily: index, weekly: index * 5 },
    tickets: Array.from({ length: tickets }, (_, at) => ticketOf(index + at)),
  });
