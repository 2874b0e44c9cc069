// A file of JSON or YAML, which is one grammar, and the line of each value in it.
import { CORE_SCHEMA, EVENT_ID, getScalarValue, load, mergeTag, parseEvents, YAMLException } from 'js-yaml';
import { InputError, readText } from '../input.js';

/** Deep enough for any schema, and shallow enough for the stack. */
const maxDepth = 400;

/** Where a value's key stands, and the same for what it holds. */
interface Position {
  readonly offset: number;
  readonly inside: Map<string, Position>;
}

function positionsIn(text: string): Position {
  const top: Position = { offset: 0, inside: new Map() };
  const open: { position: Position; isMapping: boolean; keyed?: Position }[] = [];
  for (const event of parseEvents(text, { maxDepth })) {
    if (event.type === EVENT_ID.POP) open.pop();
    if (event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) continue;
    const parent = open.at(-1);
    const offset =
      'start' in event ? event.start : 'valueStart' in event ? event.valueStart : event.anchorStart;
    const position = parent ? (parent.keyed ?? { offset, inside: new Map() }) : top;
    if (parent?.keyed) parent.keyed = undefined;
    else if (parent?.isMapping) {
      parent.keyed = position;
      if (event.type === EVENT_ID.SCALAR) parent.position.inside.set(getScalarValue(text, event), position);
    } else parent?.position.inside.set(`${parent.position.inside.size}`, position);
    if ('start' in event) open.push({ position, isMapping: event.type === EVENT_ID.MAPPING });
  }
  return top;
}

export class Source {
  readonly data: unknown;
  private readonly text: string;
  private positions: Position | undefined;
  private lineEnds: number[] | undefined;

  constructor(readonly file: string) {
    this.text = readText(file);
    try {
      this.data = load(this.text, { schema: CORE_SCHEMA.withTags(mergeTag), maxDepth });
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      throw new InputError(
        { file, line: (error.mark?.line ?? 0) + 1 },
        `this is not valid JSON or YAML: ${error.reason}`,
      );
    }
  }

  /** The line of the value at a path, or of the nearest one around it that the text spells out. */
  lineOf(path: readonly string[]): number {
    this.positions ??= positionsIn(this.text);
    this.lineEnds ??= Array.from(this.text.matchAll(/\r\n?|\n/g), ({ index }) => index);
    let position = this.positions;
    for (const key of path) {
      const inner = position.inside.get(key);
      if (!inner) break;
      position = inner;
    }
    let [low, high] = [0, this.lineEnds.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.lineEnds[middle] as number) < position.offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  }
}
