// One class in a Hono server and in a React form. PORT chooses the port.
import { fileURLToPath } from 'node:url';
import { serve } from '@hono/node-server';
import { build } from 'esbuild';
import { Hono } from 'hono';
import { api } from './api.js';
import { PAGE } from './page.js';

const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL('form.js', import.meta.url))],
  bundle: true,
  minify: true,
  format: 'esm',
  write: false,
});

const app = new Hono()
  .route('/api', api)
  .get('/', (c) => c.html(PAGE))
  .get('/form.js', (c) => c.body(outputFiles[0].text, 200, { 'content-type': 'text/javascript' }));

serve({ fetch: app.fetch, hostname: '127.0.0.1', port: Number(process.env.PORT || 3000) }, ({ port }) => {
  console.log(`The form is at http://127.0.0.1:${port}/. The server refuses Admin and taken@example.com.`);
}).on('error', (error: NodeJS.ErrnoException) => {
  console.error(error.code === 'EADDRINUSE' ? 'That port is taken. Set PORT to another.' : error);
  process.exit(1);
});
