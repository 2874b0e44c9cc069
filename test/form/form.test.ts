// examples/form, started by its command and filled in by Chromium.
import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { after, afterEach, before, beforeEach, test } from 'node:test';
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../support/chromium.js';

const PASSWORDS = { Password: 'correct horse', 'Password again': 'correct horse' };

let server: ChildProcess;
let url: string;
let browser: Browser;
let page: Page;
let sent: unknown[];
let pageErrors: Error[];

before(async () => {
  // In a group of its own, so that the server ends with the script that starts it.
  server = spawn('npm', ['run', '-s', 'form'], {
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
    detached: true,
  });
  for await (const line of createInterface(server.stdout!)) {
    url = /http:\S+\//.exec(line)?.[0] ?? assert.fail(line);
    break;
  }
  assert.ok(url, 'the example did not start');
  browser = await launchChromium();
});

after(async () => {
  await browser?.close();
  if (server.exitCode === null) process.kill(-server.pid!);
});

beforeEach(async () => {
  sent = [];
  pageErrors = [];
  page = await browser.newPage();
  page.on('request', (request) => request.method() === 'PUT' && sent.push(request.postDataJSON()));
  page.on('pageerror', (error) => pageErrors.push(error));
  await page.goto(url);
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(pageErrors, []);
});

const input = (label: string) => page.getByLabel(label, { exact: true });
const stored = async () => (await fetch(`${url}api/account`)).json();
const put = (body: object) =>
  fetch(`${url}api/account`, {
    method: 'PUT',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });

async function submit(values: Record<string, string>): Promise<void> {
  for (const [label, value] of Object.entries(values)) await input(label).fill(value);
  await page.getByRole('button', { name: 'Save' }).click();
}

/** Each message, by the label of the input that it stands beside. */
async function shownErrors(): Promise<Record<string, string>> {
  const rows = page.locator('p:has([aria-invalid=true])');
  await rows.first().waitFor();
  const errors: Record<string, string> = {};
  for (const row of await rows.all())
    errors[await row.locator('label').innerText()] = await row.getByRole('alert').innerText();
  return errors;
}

test('the form shows what the server holds, and no password', async () => {
  const labels = ['Team', 'Display name', 'E-mail', 'Hours a week', 'Password'];
  const values = await Promise.all(labels.map((label) => input(label).inputValue()));
  assert.deepEqual(values, ['Support', 'Ada', 'ada@example.com', '', '']);
});

test('every error stands beside its field, and nothing is sent', async () => {
  await submit({
    'Display name': ' A ',
    'E-mail': 'ada.example.com',
    'Hours a week': 'many',
    Password: 'correct horse',
    'Password again': 'correct house',
  });
  assert.deepEqual(await shownErrors(), {
    'Display name': 'must have a length of at least 2',
    'E-mail': 'must be an e-mail address',
    'Hours a week': 'expected an integer, got "many"',
    'Password again': 'must match the password',
  });
  assert.deepEqual(sent, []);
});

test('a password that breaks its own rule still matches its repetition', async () => {
  await submit({ Password: 'short', 'Password again': 'short' });
  assert.deepEqual(await shownErrors(), { Password: 'must have a length of at least 8' });
});

test('an error goes when its field is mended', async () => {
  await submit({ ...PASSWORDS, 'Hours a week': '61' });
  assert.deepEqual(Object.keys(await shownErrors()), ['Hours a week']);
  await input('Hours a week').fill('');
  await page.locator('[aria-invalid=true]').waitFor({ state: 'detached' });
});

test("the server's errors stand beside their fields, also one that has another key on the wire", async () => {
  await submit({ ...PASSWORDS, 'Display name': 'Admin', 'E-mail': 'taken@example.com' });
  assert.deepEqual(await shownErrors(), {
    'Display name': 'is taken',
    'E-mail': 'belongs to another account',
  });
  assert.equal(await page.getByRole('status').count(), 0);
  assert.deepEqual(await stored(), { team: 'Support', display_name: 'Ada', email: 'ada@example.com' });
});

test('the form says so when the server cannot be reached', async () => {
  await page.context().setOffline(true);
  await submit(PASSWORDS);
  await page.getByText('The account could not be saved').waitFor();
});

test('a good form is sent by its wire keys, with the passwords and without the team', async () => {
  await submit({ ...PASSWORDS, 'Display name': ' Ada L. ', 'Hours a week': '32' });
  assert.equal(await page.getByRole('status').innerText(), 'Saved Ada L., of Support.');
  const shared = { display_name: 'Ada L.', email: 'ada@example.com', weekly_hours: 32 };
  assert.deepEqual(sent, [{ ...shared, password: 'correct horse', password_again: 'correct horse' }]);
  assert.deepEqual(await stored(), { team: 'Support', ...shared });
});

test('the server holds a request to the same rules, and quotes no password', async () => {
  const response = await put({
    display_name: 'A',
    email: 'a',
    password: 'hunter2',
    password_again: 'hunter3',
  });
  const text = await response.text();
  assert.equal(response.status, 400);
  assert.deepEqual(
    JSON.parse(text)
      .issues.map(({ path }) => path.join())
      .sort(),
    ['display_name', 'email', 'password', 'password_again'],
  );
  assert.doesNotMatch(text, /hunter/);
});

test('a request cannot change the team', async () => {
  const shared = { display_name: 'Bo', email: 'bo@example.com' };
  const response = await put({
    ...shared,
    team: 'Finance',
    password: '12345678',
    password_again: '12345678',
  });
  assert.deepEqual(await response.json(), { team: 'Support', ...shared });
});
