// tagwire maps a class with one Date field, through its public calls. Luxon starts from a ready DateTime and ends
// with one, so it pays for `toFormat` and `fromFormat` alone.
import assert from 'node:assert/strict';
import { DateTime } from 'luxon';
import { DateFormat, goLayout, serializer } from 'tagwire';
import { tagwire } from '../contenders/tagwire';
import { enterRace } from '../support/entrant';
import { digestOf } from '../support/snapshot';
import { type Declare, useCrowd } from '../workloads/crowd';
import type { Mapper } from '../workloads/mapper';
import { series } from '../workloads/workload';
import { type Layout, type LayoutName, layouts } from './layouts';

type DateMapper = Mapper<{ at: Date | DateTime }, { at: string }>;

const locale = 'en-US';

function luxonMapper({ tokens }: Layout, read: (text: string) => DateTime): DateMapper {
  return {
    read: ({ at }) => ({ at: read(at) }),
    write: ({ at }) => ({ at: (at as DateTime).toFormat(tokens) }),
  };
}

const contenders: Record<string, (layout: Layout) => DateMapper> = {
  tagwire({ tokens, go, zone }) {
    class Moment {
      @DateFormat(go ? goLayout(go) : tokens, { zone }) at!: Date;
    }
    return {
      read: (data) => serializer.fromJSON(Moment, data),
      write: (value) => serializer.toJSON(value) as { at: string },
    };
  },
  luxon(layout) {
    const options = { zone: layout.zone, locale };
    return luxonMapper(layout, (text) => DateTime.fromFormat(text, layout.tokens, options));
  },
  'luxon-parser'(layout) {
    const options = { zone: layout.zone, locale };
    const parser = DateTime.buildFormatParser(layout.tokens, options);
    return luxonMapper(layout, (text) => DateTime.fromFormatParser(text, parser, options));
  },
};

const name = process.argv[2] as string;
if (name === 'tagwire') useCrowd(tagwire({}).declare as Declare);

// A thousand seconds scattered over thirty years, so that no small cache can hold the answers.
const instants = series(1000, (index) => Date.UTC(2000, 0, 1) + ((index * 387_420_489) % 946_000_000) * 1000);

enterRace((workload, job) => {
  if (name === 'luxon-parser' && job === 'toJSON') return undefined;
  const layout: Layout = layouts[workload as LayoutName];
  const { read, write } = (contenders[name] as (layout: Layout) => DateMapper)(layout);
  const data = instants
    .map((instant) => DateTime.fromMillis(instant, { zone: layout.zone, locale }))
    // Which of a repeated hour's two instants Luxon reads depends on the season in which it runs.
    .filter((moment) => moment.getPossibleOffsets().length === 1)
    .map((moment) => ({ at: Buffer.from(moment.toFormat(layout.tokens)).toString() }));
  const values = data.map((item) => read(item));
  assert.deepEqual(
    values.map((value) => write(value)),
    data,
  );
  const digest = digestOf(values.map(({ at }) => at.valueOf()));
  return job === 'toJSON' ? { inputs: values, run: write, digest } : { inputs: data, run: read, digest };
});
