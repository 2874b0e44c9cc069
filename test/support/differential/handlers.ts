// Generated handlers, as source text, and the requests that are made of them.
import { type Dto, makeInput, makeResult } from './classes.js';
import type { Dice } from './dice.js';
import { ODD_INPUT } from './properties.js';

const JSON_TYPE = 'application/json';

/** In these, `$` stands for a class. */
const SERIALIZE_OPTIONS = [
  '{ groups: ["admin"] }',
  '{ groups: ["me"] }',
  '{ version: 1 }',
  '{ strategy: "excludeAll" }',
  '{ excludePrefixes: ["_"] }',
  '{ type: $ }',
  '{ type: $, excludeExtraneousValues: true }',
];

/** The other ways for a handler to answer. `$` stands for an instance. */
const OTHER_WAYS = [
  '() { return Promise.resolve($); }',
  '() { return of($); }',
  '() { throw new n.ConflictException({ found: $ }); }',
  '(@n.Res() response) { response.send($); }',
  '(@n.Res({ passthrough: true }) response) { response.status(202).header("x-a", "b"); return $; }',
  '() { return [null, 1, "a", [$]]; }',
  '() { return new Map([["a", $]]); }',
  '() { throw new Error("down"); }',
  ...['"text"', '7', 'null', 'undefined', 'new Date(0)', 'Buffer.from("hi")'].map(
    (it) => `() { return ${it}; }`,
  ),
  '() { return new n.StreamableFile(Buffer.from("hi")); }',
];

/** What the application's own interceptors do to a result `it`. `$` stands for its class, and `#` for a property. */
const INTERCEPTORS = [
  '{ if (it instanceof $) delete it["#"]; return it; }',
  '{ if (it.constructor === $) it["#"] = undefined; return it; }',
  'c.instanceToPlain(it)',
  'c.instanceToPlain(it, { excludeExtraneousValues: true })',
  'c.instanceToPlain(it, { groups: ["admin"] })',
  '({ data: it, meta: it.meta })',
  'new Envelope(it)',
  '{ JSON.stringify(it); return it; }',
];

const OWNERS = ['new Account()', '[new Account()]', '{ by: new Account() }', 'new Session()'];

export interface Question {
  handler: string;
  /** What a rehearsal sees of it. It sees `'neither'` of a body that no parser takes. */
  direction: 'input' | 'output' | 'both' | 'neither';
  path: string;
  body?: string;
  contentType?: string;
  /** The handler's source. */
  about: string;
}

function asQuery(input: object): string {
  const query = new URLSearchParams();
  for (const [key, value] of Object.entries(input)) {
    for (const item of [value].flat())
      query.append(key, typeof item === 'object' ? JSON.stringify(item) : item);
  }
  return `${query}`;
}

export class Handlers {
  readonly sources: string[] = [];
  readonly questions: Question[] = [];

  constructor(private readonly dice: Dice) {}

  /** Adds a handler, and gives a function that adds a request for it. */
  private add(
    handler: string,
    rest: string,
    direction: Question['direction'],
    { marks = '', route = '', inner = '' } = {},
  ) {
    const about = `@n.Post("${handler}${route}") ${inner} @kit.onHandler ${marks} ${handler}${rest}`;
    this.sources.push(about);
    return (path = '', body?: string, more: Partial<Question> = {}) => {
      const contentType = body && JSON_TYPE;
      this.questions.push({ handler, direction, path: handler + path, body, contentType, about, ...more });
    };
  }

  private takes(handler: string, parameter: string, type: string, route = '') {
    return this.add(handler, `(@n.${parameter}...kit.pipes()) it: ${type}) { kit.got(it); }`, 'input', {
      route,
    });
  }

  addInputs(dto: Dto): void {
    const { dice } = this;
    const { name } = dto;
    const input = (isCareless: boolean) => makeInput(dice, dto, isCareless);

    const body = this.takes(`body${name}`, 'Body(', name);
    for (const isCareless of [false, false, true, true, true]) body('', JSON.stringify(input(isCareless)));
    const query = this.takes(`query${name}`, 'Query(', name);
    for (const isCareless of [false, true]) query(`?${asQuery(input(isCareless))}`);

    if (dice.oneIn(3)) body('', dice.pick([undefined, '[]', JSON.stringify([input(false)])]));
    if (dice.oneIn(3)) body('', asQuery(input(false)), { contentType: 'application/x-www-form-urlencoded' });
    if (dice.oneIn(5)) body('', '{"a":', { direction: 'neither' });
    if (dice.oneIn(5)) body('', 'text', { contentType: 'text/plain' });
    if (dice.oneIn(3)) {
      const member = this.takes(`member${name}`, 'Body("it", ', name);
      for (const it of [input(false), dice.pick(ODD_INPUT)]) member('', JSON.stringify({ it }));
    }
    const [first] = dto.properties;
    if (first && dice.oneIn(3)) {
      const param = this.takes(`param${name}`, 'Param(', name, `/:${first.key}`);
      for (const value of [input(false)[first.key], 'text'])
        param(`/${encodeURIComponent(`${value}` || 'a')}`);
    }
  }

  /** Parameters that are no class. */
  addLoneParameters(): void {
    const { dice } = this;
    const texts = ['7', '1.5', 'true', 'false', 'text', '1', '2020-01-02'];
    const type = dice.pick(['string', 'number', 'boolean', 'Date', 'any']);
    const ownPipe = dice.pick(['', '', 'n.ParseIntPipe, ', 'new n.DefaultValuePipe(1), ']);
    const query = this.takes('queryLone', `Query("it", ${ownPipe}`, type);
    for (const text of ['', '?it=', '?it=1&it=2', `?it=${dice.pick(texts)}`]) query(text);
    this.takes('paramLone', `Param("it", ${ownPipe}`, type, '/:it')(`/${dice.pick(texts)}`);
    this.takes('bodyLone', 'Body(', dice.pick(['any', 'string[]']))('', '[{"a":12345678901234567890}]');
  }

  addOutputs(dto: Dto): void {
    const { dice } = this;
    const { name } = dto;
    for (const [index, isCareless] of [false, false, true, true].entries()) {
      const options = dice.oneIn(3) ? dice.pick(SERIALIZE_OPTIONS).replace('$', name) : '';
      const hasType = options.includes('type');
      const one = makeResult(dice, dto, isCareless, hasType && dice.oneIn(2));
      const result = dice.pick([one, `[${one}]`, ...(hasType ? [] : [`{ data: [${one}], total: 1 }`])]);
      const marks = options && `@n.SerializeOptions(${options})`;
      this.add(`result${index}${name}`, `() { return ${result}; }`, 'output', { marks })();
    }

    const instance = makeResult(dice, dto, false);
    this.add(`other${name}`, dice.pick(OTHER_WAYS).split('$').join(instance), 'output')();
    this.add(
      `owned${name}`,
      `() { return Object.assign(${instance}, { owner: ${dice.pick(OWNERS)} }); }`,
      'output',
    )();
  }

  addIntercepted(dto: Dto): void {
    const { dice } = this;
    const { name } = dto;
    for (const index of [0, 1]) {
      const property = dto.properties.length ? dice.pick(dto.properties).name : 'none';
      const change = dice.pick(INTERCEPTORS).replace('$', name).replace('#', property);
      const inner = `@n.UseInterceptors({ intercept: (_, next) => next.handle().pipe(map((it) => ${change})) })`;
      this.add(`intercepted${index}${name}`, `() { return ${makeResult(dice, dto, false)}; }`, 'output', {
        inner,
      })();
    }
  }

  addEcho(dto: Dto): void {
    const { dice } = this;
    const { name } = dto;
    const echo = this.add(`echo${name}`, `(@n.Body(...kit.pipes()) it: ${name}) { return it; }`, 'both');
    echo('', JSON.stringify(makeInput(dice, dto, false)));
  }
}
