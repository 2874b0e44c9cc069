// `parse` and `fromJSON` of everyday classes, against `JSON.parse` and a hand-written mapper.
import { serializer, type Type } from 'tagwire';
import { type Duel, runDuels } from '../support/duel';
import { flatText, series } from '../workloads/workload';
import {
  articleOf,
  device,
  gesture,
  message,
  readPartOfSession,
  type Sample,
  session,
  ticket,
  visit,
} from './models';

type Spelling = (data: object) => string;

const compact: Spelling = (data) => JSON.stringify(data);
const indented: Spelling = (data) => JSON.stringify(data, undefined, 2);
const reversed: Spelling = (data) => compact(Object.fromEntries(Object.entries(data).reverse()));
const withUnknownKeys: Spelling = (data) =>
  compact({ etag: 'W/17', ...data, links: { self: '/v2/7', next: null } });

function parsing({ type, data, read }: Sample, limit: number, spell = compact): Duel {
  return {
    against: '`JSON.parse` and a mapper',
    limit,
    sides() {
      const inputs = series(32, (index) => flatText(spell(data(index))));
      return {
        ours: { inputs, run: (text: string) => serializer.parse(type as Type, text) },
        theirs: { inputs, run: (text: string) => read(JSON.parse(text)) },
      };
    },
  };
}

function parsingBytes({ type, data, read }: Sample, limit: number): Duel {
  return {
    against: '`JSON.parse` and a mapper',
    limit,
    sides() {
      const inputs = series(32, (index) => Buffer.from(compact(data(index))));
      return {
        ours: { inputs, run: (bytes: Buffer) => serializer.parse(type as Type, bytes) },
        theirs: { inputs, run: (bytes: Buffer) => read(JSON.parse(bytes.toString())) },
      };
    },
  };
}

function mapping({ type, data, read }: Sample): Duel {
  return {
    against: 'a mapper',
    limit: 3,
    sides() {
      const inputs = series(32, (index) => JSON.parse(compact(data(index))));
      return {
        ours: { inputs, run: (given: unknown) => serializer.fromJSON(type as Type, given) },
        theirs: { inputs, run: read },
      };
    },
  };
}

const listOf = ({ type, data, read }: Sample, length: number): Sample => ({
  type: [type] as never,
  data: (index) => series(length, data, index),
  read: (items) => (items as unknown[]).map(read),
});

/** The first of the texts is cut off, which must not slow the others down. */
function afterBadTexts({ type, data, read }: Sample): Duel {
  return {
    against: '`JSON.parse` and a mapper',
    limit: 0.85,
    sides() {
      const inputs = series(2000, (index) => flatText(compact(data(index)).slice(0, index ? undefined : -1)));
      const orNull = (run: (text: string) => unknown) => (text: string) => {
        try {
          return run(text);
        } catch {
          return null;
        }
      };
      return {
        ours: { inputs, run: orNull((text) => serializer.parse(type as Type, text)) },
        theirs: { inputs, run: orNull((text) => read(JSON.parse(text))) },
      };
    },
  };
}

const PARTIAL = { partial: true } as const;

const partialRead: Duel = {
  against: 'a mapper that deletes what was not sent',
  limit: 3,
  sides() {
    const inputs = series(32, (index) => JSON.parse(`{"attempts":${index},"trusted":true}`));
    return {
      ours: { inputs, run: (data: unknown) => serializer.fromJSON(session.type as Type, data, PARTIAL) },
      theirs: { inputs, run: readPartOfSession },
    };
  },
};

runDuels(__filename, {
  UUIDs: parsing(session, 0.85),
  'UUIDs in bytes': parsingBytes(session, 0.85),
  'one bad text in 2000': afterBadTexts(session),
  'optional fields': parsing(ticket, 0.85),
  'optional fields in bytes': parsingBytes(ticket, 0.85),
  'a hierarchy': parsing(gesture, 0.85),
  'nested classes': parsing(visit, 0.85),
  '500 nested classes': parsing(listOf(visit, 500), 0.85),
  indented: parsing(visit, 0.85, indented),
  'keys out of order': parsing(ticket, 0.85, reversed),
  'unknown keys': parsing(ticket, 0.85, withUnknownKeys),
  prose: parsing(articleOf('The ferry left at dawn, and nobody on the quay waved.\n'), 1.1),
  'prose in Greek': parsing(articleOf('Το πλοίο έφυγε την αυγή, και κανείς δεν χαιρέτησε. '), 1.1),
  'prose in bytes': parsingBytes(articleOf('The ferry left at dawn, and nobody on the quay waved. '), 1.1),
  'free-form data': parsing(message, 1.1),
  '@Rest': parsing(device, 1.1),
  'fromJSON of a flat class': mapping(session),
  'fromJSON of optional fields': mapping(ticket),
  'fromJSON of a hierarchy': mapping(gesture),
  'fromJSON of nested classes': mapping(visit),
  'a partial read': partialRead,
});
