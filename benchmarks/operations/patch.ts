import { serializer } from 'tagwire';
import { z } from 'zod';
import type { Duel } from '../support/duel';
import { series } from '../workloads/workload';
import { against } from './duels';
import { members } from './members';
import { agentOf, STATES, ticketOf } from './model';

const duel = against('z.compile and assign', 5);
const date = z.iso.datetime().transform((text) => new Date(text));
const changesOf = (shape: z.ZodRawShape) => z.compile(z.object(shape).partial());

const ticket = changesOf({
  subject: z.string().max(200),
  state: z.enum(STATES),
  priority: z.int().min(1),
  hoursSpent: z.number(),
  isUrgent: z.boolean(),
  assignee: z.string().nullable(),
  dueAt: date,
});
const agent = changesOf({
  name: z.string(),
  office: z.object({ city: z.string(), street: z.string() }).partial(),
  skills: z.array(z.string()),
  quotas: z.record(z.string(), z.int()),
});
const FIELDS = {
  string: z.string(),
  number: z.number(),
  boolean: z.boolean(),
  date,
  nullable: z.string().nullable(),
  strings: z.array(z.string()),
};

const ours = ({ value, data }: { value: object; data: unknown }) => serializer.patch(value, data);

function ofTickets(dataOf: (index: number) => unknown): Duel {
  return duel(
    () => series(32, (index) => ({ value: ticketOf(index), data: dataOf(index) })),
    ours,
    ({ value, data }) => Object.assign(value, ticket.parse(data)),
  );
}

export const patchDuels: Record<string, Duel> = {
  'patch of two keys': ofTickets((index) => ({ subject: `Case ${index}`, isUrgent: true })),
  'patch of every key': ofTickets((index) => serializer.toJSON(ticketOf(index + 1))),
  'patch of nested objects': duel(
    () =>
      series(32, (index) => ({
        value: agentOf(index, 0),
        data: { name: 'Ada', office: { city: 'Oslo' }, skills: ['mail'], quotas: { daily: index + 1 } },
      })),
    ours,
    ({ value, data }) => {
      const { office, quotas, ...others } = agent.parse(data);
      Object.assign(value.office, office);
      return Object.assign(value, others, { quotas: { ...value.quotas, ...(quotas as object) } });
    },
  ),
  'patch of 200 classes': duel(
    () =>
      members().map(({ fields, value, data }) => ({
        value,
        data: Object.fromEntries(Object.entries(data).slice(0, 3)),
        schema: changesOf(Object.fromEntries(fields.map(([name, kind]) => [name, FIELDS[kind]]))),
      })),
    ours,
    ({ value, data, schema }) => Object.assign(value, schema.parse(data)),
  ),
};
