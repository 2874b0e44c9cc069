import { Serializer, type Type } from 'tagwire';
import { bsonProfile } from 'tagwire/bson';
import { sqlProfile } from 'tagwire/sql';
import type { Duel } from '../support/duel';
import { series } from '../workloads/workload';
import { against } from './duels';
import { alike, byHand, members } from './members';
import { Ticket, ticketOf } from './model';

const duel = against('a mapper', 4);
const serializer = new Serializer({
  profiles: {
    postgres: sqlProfile({ dialect: 'postgres' }),
    mysql: sqlProfile({ dialect: 'mysql', zone: 'UTC' }),
    sqlite: sqlProfile({ dialect: 'sqlite' }),
    bson: bsonProfile(),
  },
});
type Profile = 'postgres' | 'mysql' | 'sqlite' | 'bson';
type Row = Record<string, unknown>;

const read = (type: Type, row: unknown, profile: Profile) => serializer.fromRecord(type, row, { profile });
const write = (value: object, profile: Profile) => serializer.toRecord(value, { profile });

function readTicket(row: Row): Ticket {
  const ticket = new Ticket();
  ticket.id = row.id as number;
  ticket.subject = row.subject as string;
  ticket.state = row.state as Ticket['state'];
  ticket.priority = row.priority as number;
  ticket.hoursSpent = row.hoursSpent as number;
  ticket.isUrgent = Boolean(row.isUrgent);
  ticket.assignee = row.assignee as string | null;
  ticket.dueAt = new Date(row.dueAt as Date);
  return ticket;
}

function writeTicket(ticket: Ticket, profile: Profile): Row {
  const { id, subject, state, priority, hoursSpent, isUrgent, assignee, dueAt } = ticket;
  return profile === 'sqlite'
    ? { id, subject, state, priority, hoursSpent, isUrgent: +isUrgent, assignee, dueAt: dueAt.toISOString() }
    : { id, subject, state, priority, hoursSpent, isUrgent, assignee, dueAt: new Date(dueAt) };
}

function ticketDuels(profile: Profile): Record<string, Duel> {
  const rows = (): Row[] => series(32, (index) => writeTicket(ticketOf(index), profile));
  return {
    [`fromRecord for ${profile}`]: duel(rows, (row) => read(Ticket, row, profile), readTicket),
    [`toRecord for ${profile}`]: duel(
      () => series(32, ticketOf),
      (value) => write(value, profile),
      (value) => writeTicket(value, profile),
    ),
  };
}

function rowMembers() {
  return members().map((member) => ({
    ...member,
    // The driver parses a JSON column.
    row: { ...member.value },
    read: byHand(
      member,
      'const value = new Member();',
      {
        ...alike((name) => `value.${name} = input.${name};`),
        date: (name) => `value.${name} = new Date(input.${name});`,
      },
      'return value;',
    ),
    write: byHand(
      member,
      'return {',
      {
        ...alike((name) => `${name}: input.${name},`),
        date: (name) => `${name}: new Date(input.${name}),`,
        strings: (name) => `${name}: JSON.stringify(input.${name}),`,
      },
      '};',
    ),
  }));
}

export const rowDuels: Record<string, Duel> = {
  ...ticketDuels('postgres'),
  ...ticketDuels('mysql'),
  ...ticketDuels('sqlite'),
  ...ticketDuels('bson'),
  'fromRecord of 1000 rows': duel(
    () => [series(1000, (index) => writeTicket(ticketOf(index), 'postgres'))],
    (rows) => read([Ticket], rows, 'postgres'),
    (rows) => rows.map(readTicket),
  ),
  'toRecord of 1000 rows': duel(
    () => [series(1000, ticketOf)],
    (tickets) => write(tickets, 'postgres'),
    (tickets) => tickets.map((ticket) => writeTicket(ticket, 'postgres')),
  ),
  'fromRecord of 200 classes': duel(
    rowMembers,
    ({ type, row }) => read(type, row, 'postgres'),
    (member) => member.read(member.row),
  ),
  'toRecord of 200 classes': duel(
    rowMembers,
    ({ value }) => write(value, 'postgres'),
    (member) => member.write(member.value),
  ),
};
