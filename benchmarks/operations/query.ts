import { serializer } from 'tagwire';
import type { Duel } from '../support/duel';
import { flatText, series } from '../workloads/workload';
import { against } from './duels';
import { alike, byHand, members } from './members';
import { Place, placeOf, Report, Search, STATES } from './model';

const duel = against('URLSearchParams and a mapper', 2);

const searches = (): Search[] =>
  series(32, (index) =>
    Object.assign(new Search(), {
      text: `toner ${index}`,
      page: index + 1,
      archived: index % 2 === 0,
      state: STATES[index % 3],
      tag: ['office', `floor${index}`],
      since: index % 2 ? new Date(Date.UTC(2025, 0, index)) : undefined,
    }),
  );
const reports = (): Report[] => [Object.assign(new Report(), { title: 'All', places: series(200, placeOf) })];
const textOf = (value: object): string => flatText(`${serializer.toQuery(value)}`);

function readSearch(text: string): Search {
  const query = new URLSearchParams(text);
  const search = new Search();
  search.text = query.get('text') ?? '';
  search.page = Number(query.get('page') ?? 1);
  search.archived = query.get('archived') === 'true';
  search.state = STATES.find((state) => state === query.get('state')) ?? 'new';
  search.tag = query.getAll('tag');
  const since = query.get('since');
  if (since) search.since = new Date(since);
  return search;
}

function writeSearch({ text, page, archived, state, tag, since }: Search): string {
  const query = new URLSearchParams();
  query.append('text', text);
  query.append('page', `${page}`);
  query.append('archived', `${archived}`);
  query.append('state', state);
  for (const each of tag) query.append('tag', each);
  if (since) query.append('since', since.toISOString());
  return `${query}`;
}

function readReport(text: string): Report {
  const report = new Report();
  for (const [key, value] of new URLSearchParams(text)) {
    const [, index, name] = /^places\[(\d+)]\[(city|street)]$/.exec(key) ?? [];
    if (key === 'title') report.title = value;
    if (!name) continue;
    const place = report.places[Number(index)] ?? new Place();
    report.places[Number(index)] = place;
    place[name as keyof Place] = value;
  }
  return report;
}

function writeReport({ title, places }: Report): string {
  const query = new URLSearchParams();
  query.append('title', title);
  for (const [index, { city, street }] of places.entries()) {
    query.append(`places[${index}][city]`, city);
    query.append(`places[${index}][street]`, street);
  }
  return `${query}`;
}

/** A query can hold neither `null` nor an empty list. */
function queryMembers() {
  return members().map((member) => {
    for (const [name, kind] of member.fields) {
      if (kind === 'nullable') member.value[name] ??= 'none';
      if (kind === 'strings') (member.value[name] as string[]).push('last');
    }
    const read = byHand(
      member,
      'const query = new URLSearchParams(input), value = new Member();',
      {
        ...alike((name) => `value.${name} = query.get('${name}');`),
        number: (name) => `value.${name} = Number(query.get('${name}'));`,
        boolean: (name) => `value.${name} = query.get('${name}') === 'true';`,
        date: (name) => `value.${name} = new Date(query.get('${name}'));`,
        strings: (name) => `value.${name} = query.getAll('${name}');`,
      },
      'return value;',
    );
    const write = byHand(
      member,
      'const query = new URLSearchParams();',
      {
        ...alike((name) => `query.append('${name}', input.${name});`),
        date: (name) => `query.append('${name}', input.${name}.toISOString());`,
        strings: (name) => `for (const item of input.${name}) query.append('${name}', item);`,
      },
      'return query.toString();',
    );
    return { ...member, text: textOf(member.value), read, write };
  });
}

const written = (value: object): string => `${serializer.toQuery(value)}`;

export const queryDuels: Record<string, Duel> = {
  'fromQuery of a search': duel(
    () => searches().map(textOf),
    (text) => serializer.fromQuery(Search, text),
    readSearch,
  ),
  'fromQuery of 200 rows': duel(
    () => reports().map(textOf),
    (text) => serializer.fromQuery(Report, text),
    readReport,
  ),
  'fromQuery of 200 classes': duel(
    queryMembers,
    ({ type, text }) => serializer.fromQuery(type, text),
    ({ read, text }) => read(text),
  ),
  'toQuery of a search': duel(searches, written, writeSearch),
  'toQuery of 200 rows': duel(reports, written, writeReport),
  'toQuery of 200 classes': duel(
    queryMembers,
    ({ value }) => written(value),
    ({ write, value }) => write(value),
  ),
};
