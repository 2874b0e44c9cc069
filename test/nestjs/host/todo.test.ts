import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DocumentBuilder } from '@nestjs/swagger';
import { createOpenApiDocument } from 'tagwire/nestjs/swagger';
import { serveDocs, TodoModule } from '../../../examples/todo/app.js';
import { onBothPlatforms } from '../../support/nest.js';
import { assertValidDocument, fits, responseSchema } from '../../support/openapi.js';

const prepare = (app, platform) => platform === 'express' && serveDocs(app);

onBothPlatforms('the To-Do service', { imports: [TodoModule], prepare }, (client) => {
  const start = '2020-01-01T02:02:05+07:00';

  test('scenario: a To-Do service: tasks are created, read, listed, patched and deleted, as its document says', async () => {
    const document = createOpenApiDocument(client.app, new DocumentBuilder().build());
    await assertValidDocument(document);
    assert.deepEqual(Object(document).components.schemas.Task.properties.priority.enum, [
      'none',
      'low',
      'medium',
      'high',
    ]);

    const created = await client.post('/tasks', {
      title: ' Ship ',
      priority: 'high',
      start_at: start,
      due_date: '2020-01-31',
    });
    const { created_at, updated_at, ...fields } = created.json;
    assert.equal(created.status, 201);
    assert.deepEqual(fields, {
      id: 1,
      title: 'Ship',
      priority: 'high',
      done: false,
      start_at: start,
      due_date: '2020-01-31',
    });
    assert.ok(fits(document, responseSchema(document, '/tasks', 'post', 201), created.json));
    await client.post('/tasks', { title: 'Rest' });
    assert.deepEqual((await client.get('/tasks/1')).json, created.json);

    const all = (await client.get('/tasks')).json;
    assert.equal(all.length, 2);
    assert.ok(fits(document, responseSchema(document, '/tasks'), all));
    assert.deepEqual((await client.get('/tasks?priority=high&due_before=2020-02-01')).json, [created.json]);

    const patched = (await client.send('PATCH', '/tasks/1', { done: true, due_date: null })).json;
    assert.deepEqual({ ...patched, updated_at }, { ...created.json, done: true, due_date: null });
    assert.equal((await client.send('DELETE', '/tasks/1')).status, 204);
    assert.equal((await client.get('/tasks/1')).status, 404);
  });

  test('three wrong dates get three messages', async () => {
    const messageFor = async (value) => {
      const { status, json } = await client.post('/tasks', { title: 'a', start_at: value });
      assert.equal(status, 400);
      return json.message[0];
    };
    assert.match(await messageFor(''), /^start_at: .*empty/);
    assert.match(await messageFor(true), /^start_at: expected .*string/);
    assert.match(await messageFor('wrong-format'), /^start_at: .*\d{4}-\d\d-\d\dT/);
    assert.deepEqual((await client.send('PATCH', '/tasks/2', { id: 9 })).faults, ['unknown_key at id']);
  });

  if (client.platform !== 'express') return;

  test('Swagger UI is served', async () => {
    assert.match((await client.get('/docs')).text, /swagger-ui/);
    assert.equal((await client.get('/docs-json')).json.info.title, 'To-Do');
  });
});
