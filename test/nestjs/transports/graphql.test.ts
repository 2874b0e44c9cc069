import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ApolloDriver } from '@nestjs/apollo';
import { BadRequestException } from '@nestjs/common';
import {
  Args,
  ArgsType,
  createUnionType,
  Field as Gql,
  GraphQLModule,
  GraphQLSchemaHost,
  ID,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Parent,
  Query,
  ResolveField,
  Resolver,
  registerEnumType,
  Subscription,
} from '@nestjs/graphql';
import { Exclude, Expose, Transform } from 'class-transformer';
import { IsEmail, Max, MinLength } from 'class-validator';
import { parse, subscribe } from 'graphql';
import {
  AsString,
  DateFormat,
  Embedded,
  Enum,
  Field,
  JsonName,
  Lowercase,
  Omit,
  ReadOnly,
  Trim,
  WriteOnly,
} from 'tagwire';
import { Serialize } from 'tagwire/nestjs';
import { nestVersion } from '../../support/nest.js';
import { type Recipe, SECRET, serve, withNestsOwn } from './support.js';

enum Plan {
  Free = 0,
  Paid = 1,
}
registerEnumType(Plan, { name: 'Plan' });

@InputType()
class Address {
  @Gql() @JsonName('zip_code') @Trim() @MinLength(4) zipCode!: string;
}

@InputType()
class SignUp {
  @Gql() @JsonName('e_mail') @Trim() @Lowercase() @IsEmail() email!: string;
  @Gql({ nullable: true }) @DateFormat('unix') bornAt?: Date;
  @Gql(() => Plan, { nullable: true }) @Enum(Plan) plan?: Plan;
  @Gql(() => Int, { nullable: true }) @AsString() seats?: number;
  @Gql({ nullable: true }) @Embedded(Address) home?: Address;
  @Gql(() => [Address], { nullable: true }) @Field([Address]) others?: Address[];
  @Gql({ nullable: true }) @ReadOnly() role: string = 'user';
  @Gql({ nullable: true }) nickName?: string;
}

@ArgsType()
class Paging {
  @Gql(() => Int) @JsonName('page_size') @Max(10) pageSize!: number;
}

@InputType()
class LegacyInput {
  @Gql() @IsEmail() email!: string;
}

@ObjectType()
class Legacy {
  @Gql() email!: string;
  @Gql({ nullable: true }) @Exclude() hash: string = SECRET;
}

@ObjectType()
class User {
  #pin = SECRET;
  @Gql(() => ID) @JsonName('user_id') userId: number = 1;
  @Gql() @DateFormat('unix') joinedAt: Date = new Date(1500);
  @Gql({ nullable: true }) @Omit({ except: 'admin' }) email: string = 'kit@example.com';
  @Gql({ nullable: true }) @Omit() hash: string = SECRET;
  @Gql({ nullable: true }) @WriteOnly() password: string = SECRET;
  @Gql() @Expose({ name: 'card_number' }) @Transform(({ value }) => value.slice(-1)) card: string = SECRET;
  @Gql({ nullable: true }) @Omit() get pin(): string {
    return this.#pin;
  }
  @Gql(() => Int) get pinLength(): number {
    return this.#pin.length;
  }
  @Gql(() => [Post]) posts: unknown[] = [];
}

/** It has not moved. */
@ObjectType()
class Post {
  @Gql() title: string = 'Hello';
  @Gql(() => User) author: unknown;
  @Gql(() => User) editor: unknown = Promise.resolve(new User());
}

const Found = createUnionType({ name: 'Found', types: () => [User, Post] as const });

@Resolver(() => User)
class Users {
  @Mutation(() => String) signUp(@Args('input') input: SignUp) {
    return JSON.stringify([input.constructor.name, input.home?.constructor.name, input]);
  }
  @Mutation(() => Legacy) legacy(@Args('input') { email }: LegacyInput) {
    return Object.assign(new Legacy(), { email });
  }
  @Query(() => String) page(
    @Args() paging: Paging,
    @Args('id', { type: () => ID, nullable: true }) id?: string,
  ) {
    return `${paging.constructor.name} ${paging.pageSize} ${id}`;
  }
  @Query(() => User) user() {
    return new User();
  }
  @Query(() => User) @Serialize({ profile: 'admin' }) admin() {
    return new User();
  }
  @Query(() => [User]) @Serialize({ type: User }) rows() {
    return [{ userId: 2, hash: SECRET }];
  }
  @Query(() => Post) post() {
    return Object.assign(new Post(), { author: new User() });
  }
  @Query(() => Post) circle() {
    const post = new Post();
    post.author = Object.assign(new User(), { posts: [post] });
    return post;
  }
  @Query(() => [Found]) found() {
    return [new User()];
  }
  @Query(() => User) failing() {
    throw new BadRequestException({ user: new User() });
  }
  @ResolveField(() => Int) hashLength(@Parent() user: User) {
    return user.hash.length;
  }
  @ResolveField(() => User) friend(@Parent() _user: User) {
    return new User();
  }
  @ResolveField(() => User) anybody() {
    return new User();
  }
  @ResolveField(() => User) @Serialize({ profile: 'admin' }) boss() {
    return new User();
  }
  @Subscription(() => User) async *joined() {
    yield { joined: new User() };
  }
}

function graphql(recipe: Recipe) {
  const imports = [
    GraphQLModule.forRoot({
      driver: ApolloDriver,
      autoSchemaFile: true,
      includeStacktraceInErrorResponses: false,
    }),
  ];
  const server = serve({ imports, providers: [Users], ...recipe });
  async function ask(query: string): Promise<any> {
    const headers = { 'content-type': 'application/json' };
    return (
      await fetch(`${server.url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query }) })
    ).json();
  }
  return { ask, server };
}

const HIDDEN = '{ hash password pin }';
const NOTHING = { hash: null, password: null, pin: null };
const LEGACY = (email) => `mutation { legacy(input: { email: "${email}" }) { email hash } }`;

function testsOfMoved({ ask, server }: ReturnType<typeof graphql>, hasNestsOwn = false) {
  test("input is cleaned and made an instance, by GraphQL's names and scalars", async () => {
    const { data, errors } = await ask(`mutation { signUp(input: {
      email: " Kit@Example.com ", bornAt: "2000-01-02T03:04:05.678Z", plan: Paid, seats: 2, role: "admin",
      home: { zipCode: " 0150 " }, others: [{ zipCode: " 0151 " }] }) }`);
    assert.deepEqual(errors, undefined);
    const rest = {
      plan: 1,
      seats: 2,
      role: 'user',
      home: { zipCode: '0150' },
      others: [{ zipCode: '0151' }],
    };
    const input = { email: 'kit@example.com', bornAt: '2000-01-02T03:04:05.678Z', ...rest };
    assert.deepEqual(JSON.parse(data.signUp), ['SignUp', 'Address', input]);
    assert.deepEqual((await ask('{ page(pageSize: 5, id: 3) }')).data, { page: 'Paging 5 3' });
  });

  test('the schema says what may be absent or null', async () => {
    const { data } = await ask('mutation { signUp(input: { email: "kit@example.com", bornAt: null }) }');
    assert.deepEqual(JSON.parse(data.signUp)[2], { email: 'kit@example.com', bornAt: null, role: 'user' });
  });

  test('rules are checked', async () => {
    const { errors } = await ask(
      'mutation { signUp(input: { email: "kit", others: [{ zipCode: " 1  " }] }) }',
    );
    assert.match(JSON.stringify(errors[0].extensions), /BAD_REQUEST.*email must be an email/);
    assert.match(JSON.stringify(errors[0].extensions), /others\.0\.zipCode must be longer/);
    assert.match(JSON.stringify(await ask('{ page(pageSize: 11) }')), /pageSize must not be greater than 10/);
  });

  test('a result keeps its names, scalars, getters and class, and loses what is hidden', async () => {
    const { data } = await ask(
      '{ user { userId joinedAt email card pinLength hashLength } admin { email } }',
    );
    const user = {
      userId: '1',
      joinedAt: '1970-01-01T00:00:01.500Z',
      email: null,
      card: '2',
      pinLength: 7,
      hashLength: 7,
    };
    assert.deepEqual(data, { user, admin: { email: 'kit@example.com' } });
    assert.deepEqual((await ask(`{ found { ... on User ${HIDDEN} } }`)).data, { found: [NOTHING] });
    assert.deepEqual((await ask('{ rows { userId hash } }')).data, { rows: [{ userId: '2', hash: null }] });
  });

  test('no way to an instance shows a hidden field', async () => {
    const { data } = await ask(
      `{ user { friend ${HIDDEN} anybody ${HIDDEN} } post { author ${HIDDEN} editor ${HIDDEN} } }`,
    );
    assert.deepEqual(data, {
      user: { friend: NOTHING, anybody: NOTHING },
      post: { author: NOTHING, editor: NOTHING },
    });
    const circle = await ask(`{ circle { author { posts { author ${HIDDEN} } } } }`);
    assert.deepEqual(circle.data, { circle: { author: { posts: [{ author: NOTHING }] } } });
    const failed = JSON.stringify(await ask('{ failing { userId } }'));
    // Before Nest 12, the driver does not send such a body.
    assert.match(failed, nestVersion > 11 ? /user_id/ : /Bad Request/);
    assert.doesNotMatch(failed, new RegExp(SECRET));
  });

  const skip = hasNestsOwn && nestVersion < 12 && "this Nest's interceptor breaks subscriptions";
  test("nor does a subscription's event", { skip }, async () => {
    const { schema } = server.app.get(GraphQLSchemaHost);
    const events: any = await subscribe({
      schema,
      document: parse(`subscription { joined ${HIDDEN} }`),
      contextValue: {},
    });
    assert.equal(JSON.stringify((await events.next()).value), JSON.stringify({ data: { joined: NOTHING } }));
    await events.return();
  });
}

describe('the module, in GraphQL', () => {
  const ours = graphql({ options: { naming: 'snake' } });
  testsOfMoved(ours);

  test("the peers' decorators hold, and a refusal lists the issues", async () => {
    assert.deepEqual((await ours.ask(LEGACY('kit@example.com'))).data, {
      legacy: { email: 'kit@example.com', hash: null },
    });
    const [{ extensions }] = (await ours.ask(LEGACY('kit'))).errors;
    assert.deepEqual(extensions.originalError.issues[0].path, ['email']);
  });

  test("a field with only GraphQL's decorator arrives", async () => {
    const { data } = await ours.ask(
      'mutation { signUp(input: { email: "kit@example.com", nickName: "K" }) }',
    );
    assert.equal(JSON.parse(data.signUp)[2].nickName, 'K');
  });
});

describe("gradual, in GraphQL with Nest's own pipe and interceptor", () => {
  const ours = graphql({ options: { gradual: true }, prepare: withNestsOwn });
  const stock = graphql({ prepare: withNestsOwn });
  testsOfMoved(ours, true);

  test('what has not moved is answered as without the module', async () => {
    for (const email of ['kit@example.com', 'kit'])
      assert.deepEqual(await ours.ask(LEGACY(email)), await stock.ask(LEGACY(email)));
  });
});

describe('gradual, in GraphQL with neither', () => testsOfMoved(graphql({ options: { gradual: true } })));

describe('a rehearsal in GraphQL', () => {
  const found: string[] = [];
  const onDifference = ({ className, direction, kind, path }) =>
    found.push(`${className} ${direction} ${kind} ${path}`);
  const { ask } = graphql({ options: { gradual: true, onDifference } });

  test('it reports, and changes no answer', async () => {
    assert.deepEqual((await ask(LEGACY('kit'))).data, { legacy: { email: 'kit', hash: SECRET } });
    await ask('{ user { userId } post { title } }');
    assert.deepEqual(found, ['LegacyInput input refused input,email', 'Legacy output dropped hash']);
  });
});

describe('GraphQL outside contexts', () => {
  const { ask } = graphql({ options: { contexts: ['http'] } });
  test('@Serialize acts', async () => {
    assert.deepEqual((await ask(`{ admin ${HIDDEN} }`)).data, { admin: NOTHING });
    assert.deepEqual((await ask(`{ user { boss ${HIDDEN} } }`)).data, { user: { boss: NOTHING } });
  });
});
