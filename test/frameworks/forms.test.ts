import { closeWindow } from './dom';
// The document must be there first.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { useForm as useTanStackForm } from '@tanstack/react-form';
import { act, type FunctionComponent, createElement as h } from 'react';
import { createRoot } from 'react-dom/client';
import { useFieldArray, useForm } from 'react-hook-form';
import { answer, body, Plan, snake, stored, typed, User } from './models';

const editor = snake.standard(User, 'editor');
const loaded = () => stored(snake.fromJSON(User, { ...body, addresses: [{ city_name: 'Oslo' }] }));
after(closeWindow);

/** Renders a form, and gives what a user can do with it. */
async function show(Form: FunctionComponent) {
  const page = document.body.appendChild(document.createElement('div'));
  await act(async () => createRoot(page).render(h(Form)));
  return {
    type: (name: string, text: string) =>
      act(async () => {
        const input = page.querySelector(`[name="${name}"]`) as HTMLInputElement;
        // React would take a plain assignment for its own.
        Reflect.set(Object.getPrototypeOf(input), 'value', text, input);
        input.dispatchEvent(new Event('input', { bubbles: true }));
      }),
    submit: () => act(async () => page.firstChild?.dispatchEvent(new Event('submit', { bubbles: true }))),
    errors: () => [...page.querySelectorAll('output')].map((each) => each.textContent),
  };
}

test('react-hook-form shows errors beside their fields, and submits a new instance', async () => {
  const saved: User[] = [];
  const form = await show(() => {
    const { register, control, handleSubmit, formState } = useForm({
      defaultValues: loaded(),
      resolver: standardSchemaResolver(editor),
    });
    const { fields } = useFieldArray({ control, name: 'addresses' });
    const { errors } = formState;
    // @ts-expect-error: a form goes by property names
    assert.equal(errors.display_name, undefined);
    return h(
      'form',
      { onSubmit: handleSubmit((user) => saved.push(typed<User>()(user))) },
      h('input', register('displayName')),
      h('input', register('age')),
      h('input', register('plan')),
      h('input', register('bornAt')),
      ...fields.map((_, index) => h('input', register(`addresses.${index}.cityName`))),
      h('output', null, errors.displayName?.message),
      h('output', null, errors.age?.message),
      h('output', null, errors.addresses?.[0]?.cityName?.message),
    );
  });

  await form.submit();
  assert.deepEqual(snake.toJSON(saved[0]), { ...answer, addresses: [{ city_name: 'Oslo' }] });

  await form.type('displayName', 'G');
  await form.type('age', 'old');
  await form.type('addresses.0.cityName', '');
  await form.submit();
  assert.deepEqual(
    form.errors().map((text) => /at least 2|integer/.exec(`${text}`)?.[0]),
    ['at least 2', 'integer', 'at least 2'],
  );

  const texts = {
    displayName: 'Grace',
    age: '45',
    plan: `${Plan.Free}`,
    bornAt: '1906-12-09',
    'addresses.0.cityName': 'Rome',
  };
  for (const [name, text] of Object.entries(texts)) await form.type(name, text);
  await form.submit();
  assert.deepEqual(form.errors(), ['', '', '']);
  assert.ok(saved.length === 2 && saved[1] instanceof User);
  assert.deepEqual(snake.toJSON(saved[1]), {
    id: 7,
    display_name: 'Grace',
    age: 45,
    plan: 'free',
    born_at: '1906-12-09T00:00:00.000Z',
    addresses: [{ city_name: 'Rome' }],
  });
});

test('TanStack Form shows errors beside their fields, and submits only what passes', async () => {
  const saved: unknown[] = [];
  const page = await show(() => {
    const form = useTanStackForm({
      defaultValues: loaded(),
      validators: { onChange: editor },
      onSubmit: ({ value }) => saved.push(snake.toJSON(typed<User>()(value), { type: User })),
    });
    const inputFor = (name: 'displayName' | 'addresses[0].cityName') =>
      h(form.Field as FunctionComponent<any>, {
        name,
        children: ({ state, handleChange }) =>
          h(
            'label',
            null,
            h('input', {
              name,
              value: state.value,
              onChange: ({ target }: any) => handleChange(target.value),
            }),
            h('output', null, state.meta.errors[0]?.message),
          ),
      });
    return h(
      'form',
      { onSubmit: () => form.handleSubmit() },
      inputFor('displayName'),
      inputFor('addresses[0].cityName'),
    );
  });

  await page.type('displayName', 'Grace');
  await page.type('addresses[0].cityName', 'R');
  await page.submit();
  assert.deepEqual(
    page.errors().map((text) => /at least 2/.test(`${text}`)),
    [false, true],
  );

  await page.type('addresses[0].cityName', 'Rome');
  await page.submit();
  assert.deepEqual(saved, [{ ...answer, display_name: 'Grace', addresses: [{ city_name: 'Rome' }] }]);
});
