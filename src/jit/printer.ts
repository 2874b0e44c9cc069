// Writing straight to text. Joining strings is most of the cost, so punctuation is folded into the keys.

import { type Failed } from '../core/issues/run.js';
import { escapeString, printData, printString } from '../core/json/print.js';
import { type ClassModel, type FieldModel, type Step } from '../core/model/model.js';
import { Code, joined, js } from './code.js';
import { GUARDS } from './common.js';
import { canUnrollWriting, type Leaf, LeafWriter, withSelective } from './leaves.js';
import { printRest } from './rest.js';

type Printer = Step<string | Failed>;

/** What the text ends in: nothing yet, a whole value, or a string that still needs its closing quote. */
const [EMPTY, CLOSED, IN_STRING] = [0, 1, 2];

/** Source that adds a member, which starts with `label` and goes on with `text`. */
function append(label: string, text?: Code, state = CLOSED): Code {
  const start = js`state === ${EMPTY} ? ${`{${label}`} : output + (state === ${CLOSED} ? ${`,${label}`} : ${`",${label}`})`;
  return js`{
      output = (${start})${text && js` + ${text}`};
      state = ${state};
    }`;
}

function printField(leaf: Leaf, field: FieldModel, writer: LeafWriter): Code {
  const { value, path } = leaf;
  const { guard, isDirect, type } = field;
  const label = `${printString(path[0] as string)}:`;
  const asString = append(`${label}"`, js`escapeString(${value})`, IN_STRING);
  const asBoolean = js`if (${value}) ${append(`${label}true`)} else ${append(`${label}false`)}`;
  const asItIs =
    guard === 'string' ? asString : guard === 'boolean' ? js`{ ${asBoolean} }` : append(label, value);
  const byKind = js`${writer.use(type.kind, js`kind`)}.print(${value}, run)`;
  const isEmptyList = js`${value}?.constructor === Array && ${value}.length === 0 && ${writer.isDirect(field, value)} && run.lookAhead > 1`;
  const ways = [
    guard && guard !== 'scalar' && js`if (${GUARDS[guard](value)}) ${asItIs}`,
    isDirect && field.whenNull === 'null' && js`if (${value} === null) ${append(`${label}null`)}`,
    isDirect && type.form === 'list' && js`if (${isEmptyList}) ${append(`${label}[]`)}`,
    isDirect &&
      type.kind.print &&
      js`if (${writer.isDirect(field, value)}) {${writer.step(leaf, field, byKind)} else ${append(label, value)}
    }`,
    js`{${writer.encode(leaf, field, !!type.kind.print)}${!guard && js` else if (typeof ${value} === 'string') ${asString}`}
    else if (${value} !== undefined) ${append(label, js`printData(${value}, run)`)}
    }`,
  ];
  return js`\n    ${joined(js` else `, ways)}`;
}

/** `byData` writes the data and prints that. */
export function generatePrinter(model: ClassModel, byData: Printer): Printer {
  const { keyTable, restField } = model;
  if (!canUnrollWriting(model) || keyTable.groups.size || restField?.isAccessor) return byData;
  return withSelective(byData, (selective) => printerOf(model, byData, selective));
}

function printerOf(model: ClassModel, byData: Printer, selective: Printer | undefined): Printer {
  const { restField: rest, tag } = model;
  const writer = new LeafWriter(model, selective, {
    byLoop: byData,
    escapeString,
    printData,
    printRest,
  });
  const fields = writer.leaves.map((leaf) => {
    const tagText = `${JSON.stringify(tag?.key)}:${JSON.stringify(tag?.value)}`;
    return writer.fetch(
      leaf,
      leaf.field ? printField(leaf, leaf.field, writer) : js`\n    ${append(tagText)}`,
    );
  });
  const early = js`${
    rest &&
    js`
  const rest = printRest(model, value, run);
  if (rest === undefined) return byLoop(value, run);`
  }
  let output = '', state = ${EMPTY};`;
  const late = js`${rest && js`\n  if (rest) ${append('', js`rest`)}`}`;
  return writer.finish(
    early,
    fields,
    late,
    js`state === ${EMPTY} ? '{}' : output + (state === ${CLOSED} ? '}' : '"}')`,
  );
}
