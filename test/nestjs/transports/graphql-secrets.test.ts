// A secret is looked for wherever GraphQL resolves a field, under both drivers and in a federation's subgraph.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { describe, test } from 'node:test';
import { ApolloDriver, ApolloFederationDriver } from '@nestjs/apollo';
import { UseInterceptors, ValidationPipe } from '@nestjs/common';
import {
  Args,
  Context,
  Directive,
  Field as Gql,
  GraphQLModule,
  ID,
  InputType,
  Mutation,
  ObjectType,
  PartialType,
  Query,
  ResolveReference,
  Resolver,
  Subscription,
} from '@nestjs/graphql';
import { MercuriusDriver } from '@nestjs/mercurius';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { GraphQLScalarType } from 'graphql';
import { map } from 'rxjs';
import { Check, Field, Omit, ReadOnly, Trim } from 'tagwire';
import { Serialize } from 'tagwire/nestjs';
import { type Recipe, SECRET, serve } from './support.js';

const WebSocket = require('ws');
const Json = new GraphQLScalarType({ name: 'Json' });

@ObjectType()
@Directive('@key(fields: "id")')
class User {
  @Gql(() => ID) id: string = 'shown';
  @Gql({ nullable: true }) @Omit() hash: string = SECRET;
  @Gql({ nullable: true, name: 'pin' }) @Omit() pinCode: string = SECRET;
  @Gql({ nullable: true }) @Omit({ except: 'admin' }) email: string = SECRET;
}

/** As MikroORM's, it has private fields and a `toJSON`. */
class Collection {
  #items = [new User()];
  *[Symbol.iterator]() {
    yield* this.#items;
  }
  toJSON() {
    return this.#items.map((each) => ({ ...each }));
  }
}

/** It has no decorator of tagwire's. */
@ObjectType()
class Team {
  #lead = new User();
  @Gql(() => User) get lead(): any {
    return this.#lead;
  }
  @Gql(() => User) get lazy(): any {
    return Promise.resolve(new User());
  }
  @Gql(() => [User]) members: any = new Collection();
  @Gql(() => User) row: any = { ...new User() };
  @Gql(() => Json) notes: any = { by: new User() };
}

@InputType()
class NewNote {
  @Gql() @Trim() text!: string;
  @Gql() @Field() @Check({ maximum: 5 }) stars!: number;
  @Gql({ nullable: true }) @ReadOnly() owner?: string;
}
@InputType()
class NoteChanges extends PartialType(NewNote) {}

@Resolver(() => User)
class Users {
  @Query(() => Team) team() {
    return new Team();
  }
  @Query(() => Team) @Serialize({ profile: 'admin' }) ownTeam() {
    return new Team();
  }
  @Query(() => [User]) *generated() {
    yield new User();
  }
  @Query(() => User) row() {
    return { ...new User() };
  }
  @Query(() => Json) json() {
    return [new User()];
  }
  @Query(() => User)
  @UseInterceptors({ intercept: (_context, next) => next.handle().pipe(map((user) => ({ ...user }))) })
  copied() {
    return new User();
  }
  @Mutation(() => String) change(@Args('changes') changes: NoteChanges) {
    return JSON.stringify(changes);
  }
}

@Resolver(() => User)
class References {
  @ResolveReference() resolveReference() {
    return new User();
  }
}

@Resolver()
class Events {
  @Subscription(() => User) async joined(@Context('pubsub') pubsub: any) {
    const events = await pubsub.subscribe('joined');
    pubsub.publish({ topic: 'joined', payload: { joined: new User() } });
    return events;
  }
}

const USER = '{ id hash pin email }';
const SHOWN = { id: 'shown', hash: null, pin: null, email: null };
const TEAM = `{ lead ${USER} lazy ${USER} members ${USER} row ${USER} notes }`;

function graphql(driver: object, { providers = [], ...recipe }: Recipe) {
  const imports = [GraphQLModule.forRoot({ autoSchemaFile: true, ...driver })];
  const server = serve({ imports, providers: [Users, ...providers], ...recipe });
  async function ask(query: string): Promise<any> {
    const request = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    };
    return (await fetch(`${server.url}/graphql`, request)).json();
  }

  test('getters, lazy relations, collections, rows and JSON scalars hide', async () => {
    const team = { lead: SHOWN, lazy: SHOWN, members: [SHOWN], row: SHOWN, notes: { by: { id: 'shown' } } };
    assert.deepEqual(await ask(`{ team ${TEAM} }`), { data: { team } });
    const data = { generated: [SHOWN], row: SHOWN, copied: SHOWN, json: [{ id: 'shown' }] };
    assert.deepEqual(await ask(`{ generated ${USER} row ${USER} copied ${USER} json }`), { data });
  });

  test("a resolver's profile holds below it, and nowhere else", async () => {
    const { data } = await ask(`{ ownTeam ${TEAM} team { lead ${USER} } }`);
    const own = { ...SHOWN, email: SECRET };
    const { notes, ...users } = data.ownTeam;
    assert.deepEqual(
      [users, data.team],
      [{ lead: own, lazy: own, members: [own], row: own }, { lead: SHOWN }],
    );
  });

  test("GraphQL's own PartialType carries the decorators", async () => {
    const { data } = await ask('mutation { change(changes: { text: " a ", owner: "me" }) }');
    assert.deepEqual(JSON.parse(data.change), { text: 'a' });
    assert.match(
      JSON.stringify(await ask('mutation { change(changes: { stars: 5.5 }) }')),
      /must be at most 5|Bad Request/,
    );
  });
  return { ask, server };
}

const recipes: Record<string, Recipe> = {
  'the module': { options: {} },
  gradual: { options: { gradual: true } },
  "gradual, with Nest's pipe": {
    options: { gradual: true },
    prepare: (app) => app.useGlobalPipes(new ValidationPipe()),
  },
};

for (const [title, recipe] of Object.entries(recipes)) {
  describe(`Apollo, under ${title}`, () => void graphql({ driver: ApolloDriver }, recipe));

  describe(`a subgraph, under ${title}`, () => {
    const driver = { driver: ApolloFederationDriver, autoSchemaFile: { federation: 2 } };
    const { ask } = graphql(driver, { ...recipe, providers: [References] });
    test('a reference hides', async () => {
      const query = `{ _entities(representations: [{ __typename: "User", id: "1" }]) { ... on User ${USER} } }`;
      assert.deepEqual(await ask(query), { data: { _entities: [SHOWN] } });
    });
  });

  describe(`Mercurius, under ${title}`, () => {
    const driver = { driver: MercuriusDriver, subscription: true };
    const { server } = graphql(driver, {
      ...recipe,
      providers: [Events],
      adapter: () => new FastifyAdapter(),
    });
    test("a subscription's event hides", async () => {
      const socket = new WebSocket(`${server.url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
      const exchange = async (message: object) => {
        socket.send(JSON.stringify(message));
        return JSON.parse(`${(await once(socket, 'message'))[0]}`);
      };
      try {
        await once(socket, 'open');
        await exchange({ type: 'connection_init' });
        const { payload } = await exchange({
          id: '1',
          type: 'subscribe',
          payload: { query: `subscription { joined ${USER} }` },
        });
        assert.deepEqual(payload, { data: { joined: SHOWN } });
      } finally {
        socket.terminate();
      }
    });
  });
}

test("without class-validator, GraphQL's PartialType still carries the decorators", () => {
  const script = `
    const Module = require('node:module');
    const resolve = Module._resolveFilename;
    Module._resolveFilename = (name, ...others) => resolve(name === 'class-validator' ? 'class-validator/absent' : name, ...others);
    const { decorate, Field, ReadOnly, Serializer, Trim } = require('tagwire');
    const gql = require('@nestjs/graphql');
    const Note = decorate(class Note { text; owner }, { text: [Field(String), Trim()], owner: [Field(String), ReadOnly()] });
    for (const name of ['text', 'owner']) gql.Field(() => String)(Note.prototype, name);
    gql.InputType()(Note);
    class Changes extends gql.PartialType(Note) {}
    require('@nestjs/core').NestFactory
      .createApplicationContext(require('tagwire/nestjs').TagwireModule.forRoot(), { logger: false })
      .then((app) => [{ text: ' a ', owner: 'me' }, {}].map((data) => app.get(Serializer).fromJSON(Changes, data)))
      .then((made) => console.log(JSON.stringify(made)));`;
  assert.equal(
    execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' }).trim(),
    '[{"text":"a"},{}]',
  );
});
