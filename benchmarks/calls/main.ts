// The other ways to call: refusing, with no generated code, bound, asynchronous, and under changing profiles.
import { Field, Omit, Serializer } from 'tagwire';
import { z } from 'zod';
import { type Duel, runDuels } from '../support/duel';
import { installPeers, requirePeer } from '../support/peers';
import { flatData } from '../workloads/flat/data';
import { readProfile, writeProfile } from '../workloads/flat/hand-written';
import { Profile } from '../workloads/flat/model';
import { type ProfileWire, profileSchema, uncheckedProfile } from '../workloads/flat/wire';
import { orderData } from '../workloads/order/data';
import { Order } from '../workloads/order/model';
import { orderSchema } from '../workloads/order/wire';
import { series } from '../workloads/workload';

const ROLES = ['guest', 'partner', 'mobile', 'legacy', 'export'];
const serializer = new Serializer({
  naming: 'snake',
  profiles: Object.fromEntries(ROLES.map((role) => [role, {}])),
});
const profiles = series(32, flatData);

function duel<Input>(
  against: string,
  limit: number,
  inputs: Input[],
  ours: (input: Input) => unknown,
  theirs: (input: Input) => unknown,
): Duel {
  return { against, limit, sides: () => ({ ours: { inputs, run: ours }, theirs: { inputs, run: theirs } }) };
}

/** Both sides give the number of issues, as a caller who answers with them would look at them. */
function refusing(
  name: string,
  type: new () => object,
  schema: z.ZodType,
  inputs: object[],
): Record<string, Duel> {
  const thrown = (read: () => unknown): unknown => {
    try {
      return read();
    } catch (error) {
      return (error as { issues: unknown[] }).issues.length;
    }
  };
  return {
    [`refusing ${name}, safely`]: duel(
      'zod',
      1.5,
      inputs,
      (data) => {
        const result = serializer.safeFromJSON(type, data);
        return result.ok || result.error.issues.length;
      },
      (data) => schema.safeParse(data).error?.issues.length,
    ),
    [`refusing ${name}, by throwing`]: duel(
      'zod',
      1.5,
      inputs,
      (data) => thrown(() => serializer.fromJSON(type, data)),
      (data) => thrown(() => schema.parse(data)),
    ),
  };
}

/** The little of valibot that is used here. It is installed on demand, so its own types may be absent. */
type Valibot = Record<'string' | 'number' | 'boolean', () => object> & {
  object(fields: object): object;
  parse(schema: object, data: unknown): ProfileWire;
};

const withoutCode: Duel = {
  against: 'valibot and a mapper',
  limit: 0.5,
  crowd: { compile: false },
  sides() {
    const v = requirePeer<Valibot>('valibot');
    const schemaOf = (data: object): object =>
      v.object(
        Object.fromEntries(Object.entries(data).map(([key, value]) => [key, v[typeof value as 'string']()])),
      );
    // As the crowd of classes does for tagwire.
    for (const data of series(100, (index) => ({
      [`text${index}`]: '',
      [`count${index}`]: 1,
      [`flag${index}`]: true,
    }))) {
      const other = schemaOf(data);
      for (let use = 0; use < 20; use++) v.parse(other, data);
    }
    const schema = schemaOf(flatData(0));
    const loop = new Serializer({ naming: 'snake', compile: false });
    const inputs = profiles.map((data) => JSON.parse(JSON.stringify(data)));
    return {
      ours: { inputs, run: (data) => loop.fromJSON(Profile, data) },
      theirs: { inputs, run: (data) => uncheckedProfile.read(v.parse(schema, data)) },
    };
  },
};

class Account {
  @Field() id!: number;
  @Field() userName!: string;
  @Field() @Omit({ profile: 'guest' }) email!: string;
  @Field() @Omit({ profile: 'partner' }) displayName!: string;
  @Field() @Omit({ profile: 'mobile' }) age!: number;
  @Field() @Omit({ profile: 'legacy' }) score!: number;
  @Field() @Omit({ profile: 'export' }) isActive!: boolean;
  @Field() isAdmin!: boolean;
}

function writeAccount(account: Account, roles: readonly string[]): object {
  const data: Record<string, unknown> = { id: account.id, user_name: account.userName };
  if (!roles.includes('guest')) data.email = account.email;
  if (!roles.includes('partner')) data.display_name = account.displayName;
  if (!roles.includes('mobile')) data.age = account.age;
  if (!roles.includes('legacy')) data.score = account.score;
  if (!roles.includes('export')) data.is_active = account.isActive;
  data.is_admin = account.isAdmin;
  return data;
}

const requests = series(31, (index) => ({
  account: Object.assign(new Account(), readProfile(flatData(index))),
  roles: ROLES.filter((_, bit) => (index + 1) & (1 << bit)),
}));

const bound = serializer.for(Profile);
const instances = profiles.map(readProfile);
const HAND = 'hand-written';
const mistyped = profiles.map((data, index) => ({ ...data, age: `${index}` }));
const broken = series(32, (index) => {
  const { reference, ...order } = orderData(index);
  return { ...order, status: 'lost', lines: order.lines.map((line) => ({ ...line, quantity: null })) };
});

runDuels(__filename, {
  ...refusing('a flat object', Profile, profileSchema, mistyped),
  ...refusing('an order', Order, orderSchema, broken),
  ...(installPeers() && { 'a flat read with no generated code': withoutCode }),
  '31 lists of profiles in turn': duel(
    HAND,
    3,
    requests,
    ({ account, roles }) => serializer.toJSON(account, { profile: roles }),
    ({ account, roles }) => writeAccount(account, roles),
  ),
  'bound fromJSON': duel(HAND, 3, profiles, (data) => bound.fromJSON(data), readProfile),
  'bound toJSON': duel(HAND, 3, instances, (value) => bound.toJSON(value), writeProfile),
  fromJSONAsync: {
    ...duel(
      'hand-written and async',
      3,
      profiles,
      (data) => serializer.fromJSONAsync(Profile, data),
      async (data) => readProfile(data),
    ),
    differs: true,
  },
  toJSONAsync: {
    ...duel(
      'hand-written and async',
      3,
      instances,
      (value) => serializer.toJSONAsync(value),
      async (value) => writeProfile(value),
    ),
    differs: true,
  },
});
