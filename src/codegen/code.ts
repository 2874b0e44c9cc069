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
  return new Code(source.reduce((text, piece, index) => text + spell(parts[index - 1]) + piece));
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

let serial = 0;

/** One generated function, and the values that it refers to. */
export class Unit {
  private readonly values: unknown[] = [];

  /** The name by which the source refers to a value. */
  use(value: unknown): Code {
    const index = this.values.indexOf(value);
    return js`c${index < 0 ? this.values.push(value) - 1 : index}`;
  }

  compile<F>(source: Code): F {
    const constants = this.values.map((_, index) => js`const c${index}=values[${index}];`);
    // Engines share type feedback between functions of equal source, so each gets a number of its own.
    return new Function('values', js`'use strict';${constants}return (${source})//${serial++}`.text)(
      this.values,
    );
  }
}
