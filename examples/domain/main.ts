// A small shop: immutable money, a hierarchy of payments, stored orders in two versions, and responses by role.
import { formatPath, Serializer } from 'tagwire';
import { Money } from './money.js';
import { Order } from './order.js';

const api = new Serializer({
  profiles: { stored: { unknownKeys: 'reject' }, support: {}, finance: {} },
  strictProfiles: true,
  cycles: 'omit',
});
const stored = api.for(Order, { profile: 'stored' });

console.log('Stored orders, in two versions');
const first = stored.parse('{"id":1,"email":"ada@example.com","cents":1250,"card":"4242"}');
const second = stored.parse(`{
  "version": 2,
  "id": 2,
  "customer": { "email": "bo@example.com" },
  "payments": [{ "kind": "transfer", "amount": { "cents": 9900, "currency": "NOK" }, "iban": "NO93" }]
}`);
for (const { id, payments } of [first, second])
  console.log(`  order ${id}: ${payments.map((payment) => payment.describe()).join(', ')}`);
console.log(`  order 1 is saved as ${stored.stringify(first)}`);

console.log('\nA response, by the roles of who asks');
for (const roles of [[], ['support'], ['support', 'finance']])
  console.log(`  ${roles.join(' and ') || 'anyone'}: ${api.stringify(second, { profile: roles })}`);
console.log(`  picked: ${api.stringify(second, { pick: ['id', 'payments.kind'] })}`);

console.log('\nA corrected copy, whose amount is a new value');
const corrected = Object.assign(api.clone(first), { id: 3, replaces: first });
first.replacedBy = corrected;
for (const payment of corrected.payments) api.patch(payment, { amount: { cents: 1000 } });
console.log(`  ${first.payments[0]?.amount} became ${corrected.payments[0]?.amount}`);
console.log(`  ${api.stringify(corrected, { pick: ['id', 'replaces.id', 'replaces.replacedBy'] })}`);

console.log('\nBad input');
const amount = api.toJSON(Money.of(500, 'EUR'));
const payments = [
  { kind: 'cash', amount },
  { kind: 'card', last4: '42', amount: { ...amount, cents: -1 } },
  { kind: 'transfer', amount: { ...amount, currency: 'euro' } },
];
const result = api.safeFromJSON(Order, { id: 4, payments });
if (!result.ok)
  for (const { path, message } of result.error.issues) console.log(`  ${formatPath(path)}: ${message}`);
