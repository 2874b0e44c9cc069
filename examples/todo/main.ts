// A To-Do service. PORT chooses its port.
import { NestFactory } from '@nestjs/core';
import { serveDocs, TodoModule } from './app.js';

async function main(): Promise<void> {
  const app = await NestFactory.create(TodoModule, { logger: ['error', 'warn'] });
  serveDocs(app);
  app.getHttpAdapter().get('/', (_request, response) => response.redirect('/docs'));
  await app.listen(Number(process.env.PORT || 3000), '127.0.0.1');

  const url = await app.getUrl();
  const task = '{"title":"Water the plants","priority":"high","start_at":"2020-01-01T02:02:05+07:00"}';
  console.log(`The To-Do service is at ${url}/tasks, and Swagger UI at ${url}/docs. Try:\n`);
  console.log(`  curl ${url}/tasks -H 'content-type: application/json' -d '${task}'`);
}

main().catch((error: NodeJS.ErrnoException) => {
  console.error(error.code === 'EADDRINUSE' ? 'That port is taken. Set PORT to another.' : error);
  process.exit(1);
});
