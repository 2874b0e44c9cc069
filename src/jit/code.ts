// Generated source. Text gets into it only as a quoted string, and any other value only by reference.

/** A piece of source, which only the `js` tag makes. */
export class Code {
  constructor(readonly text: string) {}
}

type Part = Code | string | number | false | undefined | readonly Part[];

function spell(part: Part): string {
  if (part instanceof Code) return part.text;
  if (Array.isArray(part)) return part.map(spell).join('');
  return part === false || part === undefined ? '' : JSON.stringify(part);
}

/** Source in which each string or number becomes a literal, and each list is joined. */
export function js(source: TemplateStringsArray, ...parts: Part[]): Code {
  let text = source[0] as string;
  for (let index = 0; index < parts.length; index++) text += spell(parts[index]) + source[index + 1];
  return new Code(text);
}

/** The pieces that are there, with `separator` between them. */
export function joined(separator: Code, pieces: readonly (Code | false | undefined)[]): Code {
  return new Code(pieces.flatMap((piece) => (piece ? piece.text : [])).join(separator.text));
}

let allowed: boolean | undefined;

/** Whether this environment generates code. It is asked once, since a Content Security Policy reports each try. */
export function canGenerate(): boolean {
  try {
    allowed ??= new Function('return true')() === true;
  } catch {
    allowed = false;
  }
  return allowed;
}

/** What `generate` makes, if code can be generated. Cloudflare's runtime allows it only while a Worker starts. */
export function ifAllowed<Made>(generate: () => Made): Made | undefined {
  try {
    return canGenerate() ? generate() : undefined;
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    allowed = false;
    return undefined;
  }
}

let serial = 0;

/** One generated function, and the values that it refers to. */
export class Unit {
  private readonly names = new Map<unknown, Code>();
  private readonly functions: Code[] = [];

  /** The source refers to each of `helpers` by its key. */
  constructor(private readonly helpers: object = {}) {}

  /** The name by which the source refers to a value. It starts with `sort`. */
  use(value: unknown, sort: Code = js`c`): Code {
    const name = this.names.get(value) ?? js`${sort}${this.names.size}`;
    this.names.set(value, name);
    return name;
  }

  /** The name of a further function, given its parameters and body. */
  declare(definition: Code): Code {
    const name = js`step${this.functions.length}`;
    this.functions.push(js`function ${name}${definition}\n`);
    return name;
  }

  compile<F>(source: Code): F {
    const constants = [...this.names.values()].map((name, index) => js`const ${name} = values[${index}];\n`);
    const helpers = new Code(Object.keys(this.helpers).join(', '));
    // Engines share type feedback between functions of equal source, so each gets a number of its own.
    const whole = js`'use strict';\nconst { ${helpers} } = helpers;\n${constants}${this.functions}return (${source}); // ${serial++}`;
    return new Function('helpers', 'values', whole.text)(this.helpers, [...this.names.keys()]);
  }
}
