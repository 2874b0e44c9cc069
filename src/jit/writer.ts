import { type ClassModel, type Step } from '../core/model/model.js';
import { writeObject, writeOthers } from '../core/run/write.js';
import { writeRest } from '../features/keyless/rest.js';
import { Code, joined, js } from './code.js';
import { classHeight } from './height.js';
import { canUnrollWriting, type Leaf, LeafWriter } from './leaves.js';

/** An object literal of the leaves, with one inside it for each group of paths. */
function literalOf(leaves: readonly Leaf[], depth = 0): Code {
  const keys = [...new Set(leaves.map(({ path }) => path[depth]))];
  const members = keys.map((key) => {
    const below = leaves.filter(({ path }) => path[depth] === key);
    const first = below[0] as Leaf;
    return js`${key}: ${first.path.length === depth + 1 ? first.value : literalOf(below, depth + 1)}`;
  });
  return js`{ ${joined(js`, `, members)} }`;
}

function store({ field, path, value }: Leaf, writer: LeafWriter): Code {
  const set =
    path.length > 1
      ? js`${writer.use(field?.key, js`key`)}.setIn(output, ${value})`
      : js`output[${path[0]}] = ${value}`;
  return js`\n    if (${value} !== undefined) ${set};`;
}

/** A literal is made at its full size, where an object that gains keys is copied as it grows. */
function assemble(writer: LeafWriter): Code {
  const { leaves } = writer;
  const startingWith = (sure: readonly Leaf[]): Code => {
    const areThere = joined(
      js` && `,
      sure.map(({ value }) => js`${value} !== undefined`),
    );
    return js`${sure.length > 0 && js`if (${areThere}) `}{
    output = ${literalOf(sure)};${leaves.slice(sure.length).map((leaf) => store(leaf, writer))}
  }`;
  };
  const firstUnsure = leaves.findIndex(
    ({ field }) => field && (field.omits !== 'none' || field.facts.optional),
  );
  const lengths = new Set([leaves.length, Math.max(firstUnsure, 0), 0]);
  return js`
  let output;
  ${joined(
    js` else `,
    [...lengths].map((length) => startingWith(leaves.slice(0, length))),
  )}`;
}

export function generateWriter(model: ClassModel): Step {
  const byLoop: Step = (value, run) => writeObject(model, value, run);
  if (!canUnrollWriting(model)) return byLoop;
  // Undeclared properties come before accessors, and may hold anything.
  const takesOthers = classHeight(model) === Infinity && !model.fields.some(({ isAccessor }) => isAccessor);
  const writer = new LeafWriter(
    model,
    { byLoop, writeOthers, writeRest },
    takesOthers ? js`others = true; break;` : undefined,
  );
  const fields = writer.leaves.map((leaf) => {
    const { field, value } = leaf;
    const kept = field && writer.isKept(field, value);
    return writer.fetch(
      leaf,
      field && js`\n    ${!!kept?.text && js`if (!(${kept})) `}{${writer.encode(leaf, field)}\n    }`,
    );
  });
  const others = takesOthers && js`\n  if (others && !writeOthers(model, value, output, run)) ok = false;`;
  const rest =
    model.restField &&
    js`\n  if (!run.stopped && (output = writeRest(model, value, output, run, others)) === FAILED) ok = false;`;
  return writer.finish(js``, fields, js`${assemble(writer)}${others}${rest}`, js`output`);
}
