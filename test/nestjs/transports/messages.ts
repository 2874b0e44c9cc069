// The classes and the tests that microservices and gateways share.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Exclude } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { JsonName, Omit, Trim } from 'tagwire';
import { SECRET } from './support.js';

export class Account {
  @JsonName('e_mail') @Trim() @IsEmail() email!: string;
  @Omit() hash = SECRET;
}

/** It has not moved. */
export class Legacy {
  @IsEmail() email!: string;
  @Exclude() hash = SECRET;
}

export const EMAIL = 'kit@example.com';

/** Gives `{ result }` or `{ error }`. */
type Send = (pattern: string, data?: unknown) => Promise<any>;

export function testsOfCovered(send: Send) {
  test('a payload is read, and a result written', async () => {
    assert.deepEqual(await send('account', { e_mail: ` ${EMAIL} `, hash: 'mine' }), {
      result: { e_mail: EMAIL },
    });
    assert.deepEqual(await send('legacy', { email: EMAIL }), { result: { email: EMAIL } });
    assert.deepEqual(await send('undecorated', { e_mail: EMAIL }), { result: { e_mail: EMAIL } });
    assert.deepEqual(await send('member', { account: { e_mail: EMAIL } }), { result: [{ e_mail: EMAIL }] });
  });

  test('an exception hides what its instances hide', async () => {
    assert.deepEqual((await send('throwing')).error, { account: { e_mail: EMAIL } });
  });
}

export function testOfRefusal(send: Send) {
  test("a refusal has the transport's form, and lists the issues", async () => {
    const { error } = await send('account', { e_mail: 'kit' });
    assert.deepEqual([error.status, error.message], ['error', ['email must be an email']]);
    assert.deepEqual(error.issues[0].path, ['e_mail']);
    assert.deepEqual((await send('member', { account: 7 })).error.issues[0].path, ['account']);
  });
}

export function testsOfUncovered(send: Send) {
  test('nothing is read or written unless a handler asks', async () => {
    assert.deepEqual(await send('account', { any: 1 }), { result: { any: 1 } });
  });

  test("@Serialize and TagwirePipe act, under the module's options", async () => {
    assert.deepEqual(await send('asking', [{ e_mail: EMAIL }]), { result: { e_mail: EMAIL } });
    assert.equal((await send('asking', [{ e_mail: EMAIL, more: 1 }])).error.issues[0].code, 'unknown_key');
  });
}
