#!/usr/bin/env node
// The command: its arguments, and what it says.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import type { Description } from './description.js';
import { emit } from './emit/files.js';
import { apply, changesFor } from './folder.js';
import { InputError, shown } from './input.js';
import type { Tastes } from './leaves.js';

interface CommonOptions extends Tastes {
  readonly out: string;
  readonly roots?: string[];
  readonly check?: boolean;
}

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`;

function finish(description: Description, { out, check }: CommonOptions): void {
  const { files, packages } = emit(description);
  const changes = changesFor(out, files);
  const stale = [...changes.written.keys(), ...changes.removed].sort();
  if (check && stale.length) {
    const listed = stale.slice(0, 20).map((path) => `  ${shown(join(out, path))}`);
    if (stale.length > listed.length) listed.push(`  and ${stale.length - listed.length} more`);
    throw new InputError(
      out,
      `out of date; run the command without --check. These differ:\n${listed.join('\n')}`,
    );
  }
  if (stale.length) apply(out, changes);

  const { declarations, notes } = description;
  const classes = declarations.filter(({ kind }) => kind === 'class').length;
  const contents = `${counted(classes, 'class', 'classes')} and ${counted(declarations.length - classes, 'other type')}`;
  const lines = [
    stale.length ? `Wrote ${contents} to ${shown(out)}.` : `${shown(out)} is up to date: ${contents}.`,
  ];
  lines.push(`They need these packages: npm install ${packages.join(' ')}`);
  if (notes.length) lines.push('', `${counted(notes.length, 'thing')} could not be known or declared:`);
  const inOrder = notes.toSorted((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
  for (const { file, line, message, remedy } of inOrder)
    lines.push(`${shown(file)}:${line}: ${message}. ${remedy}.`);
  console.log(lines.join('\n'));
}

const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const program = new Command('tagwire')
  .description('Writes tagwire classes from Go structs or from schemas.')
  .version(version)
  .showHelpAfterError('(--help lists the options)')
  .addHelpText(
    'after',
    `
Examples:
  tagwire from-go ./api --out src/api
  tagwire from-openapi openapi.yaml --out src/api

Then:
  import { Order, serializer } from './api/index.js';
  const order = serializer.parse(Order, text);

"tagwire COMMAND --help" lists a command's options.`,
  );

function command(name: string, summary: string): Command {
  const addNames = (text: string, before: string[] = []): string[] => [
    ...before,
    ...text.split(',').map((each) => each.trim()),
  ];
  return program
    .command(name)
    .description(summary)
    .requiredOption(
      '-o, --out <folder>',
      'where the classes go; only files that tagwire wrote are replaced or removed',
    )
    .option('--roots <A,B>', 'write only these types, and what they reach', addNames)
    .option('--check', 'write nothing, and fail if the folder is out of date')
    .addOption(
      new Option('--int64 <type>', 'what holds a 64-bit integer; a number refuses one beyond 2^53')
        .choices(['bigint', 'number'])
        .default('bigint'),
    )
    .addOption(
      new Option(
        '--time <type>',
        'what holds a time; luxon keeps only milliseconds, and date drops the offset too',
      )
        .choices(['temporal', 'date', 'luxon'])
        .default('temporal'),
    );
}

command(
  'from-go',
  "Write a class for each exported struct, which reads and writes JSON as Go's encoding/json does.",
)
  .argument('<dir...>', 'the folder of a Go package; DIR/... adds those below it')
  .option(
    '--map <pkg.Type=EXPRESSION>',
    'the tagwire type of a Go type that writes its own JSON or cannot be found; may be repeated',
    (text: string, before: string[] = []) => [...before, text],
  )
  .addHelpText(
    'after',
    `
Go need not be installed. Imports are followed through go.mod, go.work, vendor and the module cache.

Examples:
  tagwire from-go ./api --out src/api
  tagwire from-go ./... --out src/api --roots Order,billing.Invoice
  tagwire from-go ./api --out src/api --map 'money.Amount=t.decimal()' --map "api.Day=t.date('date')"`,
  )
  .action(async (folders: string[], options: CommonOptions & { map?: string[] }) => {
    const { describeGo } = await import('./go/describe.js');
    finish(await describeGo(folders, options), options);
  });

command(
  'from-openapi',
  'Write a class for each object in an OpenAPI 3.0 or 3.1 document, or in a JSON Schema.',
)
  .argument('<file>', 'the document, in JSON or YAML')
  .addOption(
    new Option('--side <side>', 'a client never sends what is readOnly, and a server never what is writeOnly')
      .choices(['client', 'server'])
      .default('client'),
  )
  .addHelpText(
    'after',
    `
A $ref to another file is followed. Nothing is fetched, and no HTTP client is written.

Examples:
  tagwire from-openapi openapi.yaml --out src/api
  tagwire from-openapi order.schema.json --out src/order --side server --time date`,
  )
  .action(async (file: string, options: CommonOptions & { side: 'client' | 'server' }) => {
    const { describeOpenApi } = await import('./openapi/describe.js');
    finish(describeOpenApi(file, options), options);
  });

try {
  await program.parseAsync();
} catch (error) {
  const isOfTheSystem = error instanceof Error && 'syscall' in error;
  if (!(error instanceof InputError || isOfTheSystem)) throw error;
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 1;
}
