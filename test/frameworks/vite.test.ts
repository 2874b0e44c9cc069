// Vite's development server loads a saved file again, and keeps the modules that it imports.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { createServer } from 'vite';

const PAYMENT = `import { Serializable, serializer } from 'tagwire';
@Serializable({ tag: 'kind' })
export class Payment {}
export const read = (data: unknown) => serializer.fromJSON(Payment, data);`;

const member = (name: string, label: string) => `import { Field, Subtype } from 'tagwire';
import { Payment, read } from './payment';
@Subtype('card')
export class ${name} extends Payment {
  @Field(String) label = '${label}';
}
export { Payment, read };`;

test("a saved subtype takes the old one's place, and one of another name is refused", {
  timeout: 60_000,
}, async (context) => {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'tagwire-vite-')));
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(process.cwd(), join(root, 'node_modules/tagwire'), 'junction');
  writeFileSync(join(root, 'tsconfig.json'), '{ "compilerOptions": { "experimentalDecorators": true } }');
  writeFileSync(join(root, 'payment.ts'), PAYMENT);
  writeFileSync(join(root, 'card.ts'), member('Card', 'first'));
  writeFileSync(join(root, 'other.ts'), member('Other', 'other'));

  let onSaved = () => {};
  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'error',
    server: { middlewareMode: true, ws: false, watch: { awaitWriteFinish: { stabilityThreshold: 100 } } },
    ssr: { external: ['tagwire'] },
    plugins: [{ name: 'saved', handleHotUpdate: () => onSaved() }],
  });
  context.after(async () => {
    await server.close();
    rmSync(root, { recursive: true });
  });

  const first = await server.ssrLoadModule('/card.ts');
  assert.equal(first.read({ kind: 'card' }).label, 'first');
  for (const label of ['second', 'third']) {
    await new Promise<void>((resolve) => {
      onSaved = resolve;
      writeFileSync(join(root, 'card.ts'), member('Card', label));
    });
    const { Card, Payment, read } = await server.ssrLoadModule('/card.ts');
    assert.equal(Payment, first.Payment);
    assert.deepEqual(read({ kind: 'card' }), Object.assign(new Card(), { label }));
  }

  const { read } = await server.ssrLoadModule('/other.ts');
  assert.throws(() => read({ kind: 'card' }), /Card and Other both have @Subtype\("card"\)/);
});
