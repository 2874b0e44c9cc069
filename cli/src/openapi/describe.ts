// `tagwire from-openapi`: which schemas are written.
import { resolve } from 'node:path';
import type { Description } from '../description.js';
import { InputError } from '../input.js';
import type { Tastes } from '../leaves.js';
import { className } from '../names.js';
import { Document, type Node } from './document.js';
import { Translator } from './translator.js';

export interface OpenApiOptions extends Tastes {
  readonly roots?: readonly string[];
  readonly side: 'client' | 'server';
}

export function describeOpenApi(file: string, options: OpenApiOptions): Description {
  const document = new Document(resolve(file));
  const translator = new Translator(document, options);
  const listed = [...translator.names.listed];

  function rootNamed(root: string): Node {
    const found =
      listed.find(([, { name }]) => name === root) ?? listed.find(([, { name }]) => className(name) === root);
    if (found) return found[0];
    const near = listed.find(
      ([, { name }]) => className(name).toLowerCase() === className(root).toLowerCase(),
    );
    const remedy = near ? `did you mean ${near[1].name}?` : 'name a key of components.schemas or of $defs';
    throw new InputError(undefined, `--roots: the document has no schema "${root}"; ${remedy}`);
  }

  translator.add(options.roots?.map(rootNamed) ?? listed.map(([schema]) => schema));
  const settings = { side: options.side, dateFormat: 'rfc3339' };
  return { declarations: translator.declarations, notes: [...document.notes.values()], settings };
}
