import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';

const EXPECTED = `Stored orders, in two versions
  order 1: 12.50 EUR by the card that ends in 4242
  order 2: 99.00 NOK by transfer
  order 1 is saved as {"version":2,"id":1,"customer":{"email":"ada@example.com"},"payments":[{"kind":"card","amount":{"currency":"EUR","cents":1250},"last4":"4242"}]}

A response, by the roles of who asks
  anyone: {"id":2,"payments":[{"kind":"transfer","amount":{"currency":"NOK","cents":9900}}]}
  support: {"id":2,"customer":{"email":"bo@example.com"},"payments":[{"kind":"transfer","amount":{"currency":"NOK","cents":9900}}]}
  support and finance: {"id":2,"customer":{"email":"bo@example.com"},"payments":[{"kind":"transfer","amount":{"currency":"NOK","cents":9900},"iban":"NO93"}]}
  picked: {"id":2,"payments":[{"kind":"transfer"}]}

A corrected copy, whose amount is a new value
  12.50 EUR became 10.00 EUR
  {"id":3,"replaces":{"id":1}}

Bad input
  payments[0].kind: expected one of "card", "transfer", got "cash"
  payments[1].amount: an amount is never negative
  payments[1].last4: must match the pattern ^\\d{4}$
  payments[2].amount.currency: must be a code such as "EUR"
`;

// The example's process picks its own engine, so a second run would show nothing new.
const skip = process.env.TAGWIRE_TEST_ENGINE === 'loop' && 'already run beside the generated engine';

test('the domain example compiles, and prints what it says', { skip }, () => {
  const printed = execFileSync(process.execPath, ['scripts/example.mjs', 'domain'], { encoding: 'utf8' });
  assert.equal(printed, EXPECTED);
});
