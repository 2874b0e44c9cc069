// Classes that are more than a list of fields.
import { Field, Omit, Serializer, serializer } from 'tagwire';
import { temporal } from 'tagwire/temporal';
import { Temporal } from 'temporal-polyfill';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Duel } from '../support/duel';
import { series } from '../workloads/workload';
import { against } from './duels';
import { Branch, Fee, Place, placeOf, ticketOf } from './model';

class Shift {
  @Field(Temporal.PlainDate) day!: Temporal.PlainDate;
  @Field(Temporal.Instant) startsAt!: Temporal.Instant;
}

@Entity()
class Customer {
  @Field(Number) @PrimaryColumn('int') id = 0;
  @Column('text') name = '';
  @Omit() @Column('text') hash = '';
}

const withTemporal = new Serializer({ types: temporal(Temporal) });

/** The inputs are lists, so that the cost of a call hides nothing. */
function duel<Item>(
  itemOf: (index: number) => Item,
  ours: (items: Item[]) => unknown,
  theirs: (item: Item) => unknown,
): Duel {
  return against('a mapper', 4)(
    () => [series(100, itemOf)],
    ours,
    (items) => items.map(theirs),
  );
}

const shiftData = (index: number) => ({
  day: `2025-03-${10 + (index % 20)}`,
  startsAt: `2025-03-10T08:${10 + (index % 50)}:00.5Z`,
});

function readShift({ day, startsAt }: ReturnType<typeof shiftData>): Shift {
  const shift = new Shift();
  shift.day = Temporal.PlainDate.from(day);
  shift.startsAt = Temporal.Instant.from(startsAt);
  return shift;
}

export const shapeDuels: Record<string, Duel> = {
  'fromJSON with @Embedded': duel(
    (index) => ({ name: `Branch ${index}`, ...placeOf(index) }),
    (items) => serializer.fromJSON([Branch], items),
    ({ name, city, street }) => {
      const branch = new Branch();
      branch.name = name;
      branch.place = new Place();
      branch.place.city = city;
      branch.place.street = street;
      return branch;
    },
  ),
  'toJSON with @Embedded': duel(
    (index) => Object.assign(new Branch(), { name: `Branch ${index}`, place: placeOf(index) }),
    (items) => serializer.toJSON(items),
    ({ name, place }) => ({ name, city: place.city, street: place.street }),
  ),
  'fromJSON with construct': duel(
    (cents) => ({ cents, currency: 'EUR' }),
    (items) => serializer.fromJSON([Fee], items),
    ({ cents, currency }) => new Fee(cents, currency),
  ),
  'toJSON with pick': duel(
    ticketOf,
    (items) => serializer.toJSON(items, { pick: ['id', 'subject', 'state'] }),
    ({ id, subject, state }) => ({ id, subject, state }),
  ),
  'fromJSON with Temporal': duel(shiftData, (items) => withTemporal.fromJSON([Shift], items), readShift),
  'toJSON with Temporal': duel(
    (index) => readShift(shiftData(index)),
    (items) => withTemporal.toJSON(items),
    ({ day, startsAt }) => ({ day: `${day}`, startsAt: `${startsAt}` }),
  ),
  'toJSON of TypeORM entities': duel(
    (id) => Object.assign(new Customer(), { id, name: `Customer ${id}`, hash: 'x' }),
    (items) => serializer.toJSON(items),
    ({ id, name }) => ({ id, name }),
  ),
};
