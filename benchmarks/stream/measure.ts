// Writes one file and reads it back, in a process whose heap is capped. After each stretch of the stream, the
// same items go through `parse` and `stringify` in memory, so that a slow moment of the machine hits both.
import assert from 'node:assert/strict';
import { createReadStream, createWriteStream, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { serializer } from 'tagwire';
import { readArray, readLines, writeArray, writeLines } from 'tagwire/stream';
import { now } from '../support/options';
import { Shipment, shipment } from './shipment';

/** The milliseconds that each way took for each stretch. */
export type Stretches = Record<'stream' | 'parse' | 'stringify', number[]>;

export interface Measured {
  bytes: number;
  items: number;
  write: Stretches;
  read: Stretches;
  /** The most memory that the process held, in bytes. */
  resident: number;
}

const STRETCH = 10_000;
const items = Array.from({ length: STRETCH }, (_, id) => shipment(id));
// Through bytes, for flat strings such as a file gives.
const texts = items.map((item) => Buffer.from(serializer.stringify(item)).toString());
const stretchBytes = Buffer.byteLength(texts.join(','));

/** Gives a function to call at the end of each stretch. */
function timeInto(stretches: Stretches): () => void {
  let started = now();
  return () => {
    const streamed = now();
    for (const text of texts) serializer.parse(Shipment, text);
    const parsed = now();
    // Measuring a text makes it flat, as writing it anywhere must.
    for (const item of items) Buffer.byteLength(serializer.stringify(item));
    stretches.stream.push(streamed - started);
    stretches.parse.push(parsed - streamed);
    started = now();
    stretches.stringify.push(started - parsed);
  };
}

async function measure(format: string, file: string, megabytes: number): Promise<Measured> {
  const count = Math.ceil((megabytes * 1e6) / stretchBytes);
  const write: Stretches = { stream: [], parse: [], stringify: [] };
  const read: Stretches = { stream: [], parse: [], stringify: [] };

  function* values(): Generator<Shipment> {
    const endStretch = timeInto(write);
    for (let stretch = 0; stretch < count; stretch++) {
      yield* items;
      endStretch();
    }
  }
  await pipeline(
    (format === 'array' ? writeArray : writeLines)(serializer, values()),
    createWriteStream(file),
  );

  const endStretch = timeInto(read);
  let seen = 0;
  const reader = format === 'array' ? readArray : readLines;
  for await (const item of reader(serializer, Shipment, createReadStream(file))) {
    if (item.id !== seen % STRETCH) assert.fail(`item ${seen} has the id ${item.id}`);
    if (++seen % STRETCH > 0) continue;
    assert.deepEqual(item, items.at(-1));
    endStretch();
  }
  assert.equal(seen, count * STRETCH);
  return {
    bytes: statSync(file).size,
    items: seen,
    write,
    read,
    resident: process.resourceUsage().maxRSS * 1024,
  };
}

const [format = '', file = '', megabytes] = process.argv.slice(2);
measure(format, file, Number(megabytes)).then((measured) => console.log(JSON.stringify(measured)));
