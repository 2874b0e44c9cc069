// The server's side: one account, kept in memory.
import { sValidator } from '@hono/standard-validator';
import { Hono } from 'hono';
import { serializer } from 'tagwire';
import { Account } from './account.js';

const TAKEN_NAMES = ['Admin'];
const TAKEN_EMAILS = ['taken@example.com'];

let account = Object.assign(new Account(), { team: 'Support', displayName: 'Ada', email: 'ada@example.com' });

// Left to itself, the validator would answer with the whole body, passwords included.
const validBody = sValidator('json', serializer.standard(Account, 'json'), (result, c) => {
  if (!result.success) return c.json({ issues: result.error }, 400);
});

export const api = new Hono()
  .get('/account', (c) => c.json(serializer.toJSON(account)))
  .put('/account', validBody, (c) => {
    const sent = c.req.valid('json');
    // Only the server can know this. Like tagwire's own issues, these name wire keys.
    const issues = [];
    if (TAKEN_NAMES.includes(sent.displayName)) issues.push({ path: ['display_name'], message: 'is taken' });
    if (TAKEN_EMAILS.includes(sent.email))
      issues.push({ path: ['email'], message: 'belongs to another account' });
    if (issues.length) return c.json({ issues }, 409);
    // A real server would keep only a hash of the password.
    account = Object.assign(sent, { team: account.team });
    return c.json(serializer.toJSON(account));
  });
