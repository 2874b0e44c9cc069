// The files of a multipart form.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Check, Field, Optional, serializer, t, WriteOnly } from 'tagwire';
import { readFaults, writeFaults } from '../support/issues';
import { holder, make } from '../support/values';

class Upload {
  @Field(String) title = '';
  @Field(File) cover!: File;
  @Optional() @Field(Blob) thumbnail?: Blob;
  @Field([File]) @Check({ maxItems: 2 }) pages: File[] = [];
}

const file = (name: string, text = name) => new File([text], name);
const noFile = () => new File([], '', { type: 'application/octet-stream' });

function formOf(...entries: [string, string | File][]): FormData {
  const form = new FormData();
  for (const [key, value] of entries) form.append(key, value);
  return form;
}

/** The form as a server gets it. */
const posted = (form: FormData) => new Response(form).formData();

test('files are read from a posted form, alone and in lists', async () => {
  const form = formOf(['title', 'T'], ['cover', file('c')], ['thumbnail', file('t')], ['pages', file('1')]);
  const upload = serializer.fromQuery(Upload, await posted(form));
  const texts = await Promise.all(
    [upload.cover, upload.thumbnail, ...upload.pages].map((each) => each?.text()),
  );
  assert.deepEqual([upload.title, upload.cover.name, texts], ['T', 'c', ['c', 't', '1']]);

  for (const keys of [
    ['pages', 'pages'],
    ['pages[]', 'pages[]'],
    ['pages[0]', 'pages[1]'],
  ]) {
    const two = formOf(['cover', file('c')], [keys[0], file('1')], [keys[1], file('2')]);
    assert.deepEqual(
      serializer.fromQuery(Upload, two).pages.map(({ name }) => name),
      ['1', '2'],
    );
  }
  const { x } = serializer.fromQuery(holder(Field([Upload])), formOf(['x[0].cover', file('c')]));
  assert.equal(x[0].cover.name, 'c');
});

test('an input in which no file was chosen is an absent key, and an empty file is a file', async () => {
  const form = formOf(['cover', file('empty', '')], ['thumbnail', noFile()], ['pages', noFile()]);
  for (const given of [form, await posted(form), Object.fromEntries(form)]) {
    const { cover, thumbnail, pages } = serializer.fromQuery(Upload, given);
    assert.deepEqual([cover.name, thumbnail, pages], ['empty', undefined, []]);
  }
  for (const given of [formOf(['cover', noFile()]), 'cover='])
    assert.deepEqual(
      readFaults(() => serializer.fromQuery(Upload, given)),
      ['required at cover'],
    );
  const { x } = serializer.fromQuery(holder(Field(Upload)), {
    x: { cover: file('c'), thumbnail: noFile(), pages: [noFile(), file('1')] },
  });
  assert.deepEqual([x.thumbnail, x.pages.length], [undefined, 1]);
});

test('text is no file, and a file is no text', () => {
  const page: [string, File] = ['pages', file('1')];
  const form = formOf(
    ['title', file('t')],
    ['cover', 'c.png'],
    ['thumbnail', file('a')],
    ['thumbnail', file('b')],
    page,
    page,
    page,
  );
  assert.deepEqual(
    readFaults(() => serializer.fromQuery(Upload, form)),
    ['type at title', 'type at cover', 'type at thumbnail', 'validation at pages'],
  );
  assert.deepEqual(
    readFaults(() => serializer.fromQuery(Upload, { cover: new Blob(['a']) })),
    ['type at cover'],
  );
  for (const cover of ['c.png', { name: 'c', size: 1 }])
    assert.deepEqual(
      readFaults(() => serializer.fromJSON(Upload, { cover })),
      ['type at cover'],
    );
});

test('a field may take a file or text', () => {
  const type = holder(Field(t.oneOf(File, String)));
  assert.equal(serializer.fromQuery(type, formOf(['x', file('a')])).x.name, 'a');
  assert.equal(serializer.fromQuery(type, formOf(['x', 'a'])).x, 'a');
});

test('data that holds a file is read, patched and copied with that very file', () => {
  const [cover, other] = [file('c'), file('d')];
  const upload = serializer.fromJSON(Upload, { cover });
  assert.ok(upload.cover === cover && serializer.clone(upload).cover === cover);
  assert.equal(serializer.patch(upload, { cover: other }).cover, other);
});

test('a file is never written, and its schema says that it is binary', () => {
  const upload = make(Upload, { cover: file('c') });
  for (const write of ['toJSON', 'stringify', 'toQuery'] as const)
    assert.deepEqual(
      writeFaults(() => serializer[write](upload)),
      ['type at cover'],
    );
  assert.deepEqual(serializer.toJSON(make(holder(Field(File), WriteOnly()), { x: file('c') })), {});
  const { properties } = serializer.schema(Upload, { direction: 'input' }) as any;
  assert.deepEqual(properties.cover, { type: 'string', format: 'binary' });
});
