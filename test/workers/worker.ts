// A Worker with many classes. The test bundles it, and gives it the text to parse while it starts.
import { DateTime } from 'luxon';
import {
  Check,
  DateFormat,
  DecodeError,
  Field,
  JsonName,
  Omit,
  Optional,
  Serializer,
  serializer,
  t,
} from 'tagwire';
import { readLines, writeLines } from 'tagwire/stream';

declare const AT_START_UP: { text: string; calls: number };

/** Makes new classes each time, so that each is first used by a request. */
function declareOrder() {
  class Line {
    @Field(String) product!: string;
    @Field(t.decimal()) price!: string;
  }
  class Card {
    @Field(String) last4!: string;
  }
  class Transfer {
    @Field([String]) references!: string[];
  }
  class Order {
    @Field(t.int64) id!: bigint;
    @Field(DateTime) @JsonName('placed_at') placedAt!: DateTime;
    @Field(Date) @DateFormat('dd.MM.yyyy HH:mm', { zone: 'Europe/Berlin' }) due!: Date;
    @Field([Line]) lines!: Line[];
    @Field(t.union('kind', { card: Card, transfer: Transfer })) @Optional() payment?: Card | Transfer;
    @Omit() margin = 0.4;
  }
  return Order;
}

class Point {
  @Field(Number) x = 1;
  @Field(String) label = 'a';
}

class Contact {
  @Field(String) @Check({ format: 'email' }) email!: string;
  @Field(String)
  @Check({ format: 'url' })
  @Check(async (url) => !url.includes('spam') || 'is blocked')
  site!: string;
}
const contact = serializer.standard(Contact, 'json');

function generatesCode(): boolean {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
}

const orders = Array.from({ length: 40 }, declareOrder);
const generatesAtStartUp = generatesCode();
for (let call = 0; call < AT_START_UP.calls; call++) serializer.parse(orders[0], AT_START_UP.text);
if (AT_START_UP.calls) serializer.for(Point);

/** Every different text that a class gave back, by each way of reading and writing. */
function echoes(api: Serializer, type: (typeof orders)[number], text: string, calls: number): string[] {
  const written = new Set<string>();
  for (let call = 0; call < calls; call++) {
    const order = api.parse(type, text);
    written.add(api.stringify(order));
    written.add(api.stringify(api.fromJSON(type, api.toJSON(api.clone(order)))));
  }
  return [...written];
}

async function answer(request: Request): Promise<unknown> {
  const { pathname, searchParams } = new URL(request.url);
  const type = orders[Number(searchParams.get('class'))];
  const calls = Number(searchParams.get('calls') ?? 1);
  if (pathname === '/platform')
    return { hasWeakRef: 'WeakRef' in globalThis, generatesAtStartUp, generatesLater: generatesCode() };
  if (pathname === '/late') return echoes(new Serializer(), declareOrder(), await request.text(), calls);
  if (pathname === '/contact') return contact['~standard'].validate(await request.json());
  if (pathname === '/write') {
    const write = () => [serializer.stringify(new Point()), JSON.stringify(serializer.toJSON(new Point()))];
    return [...new Set(Array.from({ length: calls }, write).flat())];
  }
  if (pathname === '/list') {
    const text = await request.text();
    const list = serializer.for([type]);
    return [...new Set(Array.from({ length: calls }, () => list.stringify(list.parse(text))))];
  }
  if (pathname === '/lines') {
    let text = '';
    for await (const chunk of writeLines(serializer, readLines(serializer, type, request.body!)))
      text += chunk;
    return text;
  }
  return echoes(serializer, type, await request.text(), calls);
}

export default {
  async fetch(request: Request): Promise<Response> {
    try {
      return Response.json(await answer(request));
    } catch (error) {
      if (error instanceof DecodeError) return Response.json(error.issues, { status: 400 });
      return Response.json(error.stack, { status: 500 });
    }
  },
};
