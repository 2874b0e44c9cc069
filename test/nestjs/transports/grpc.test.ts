import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { Controller } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { GrpcMethod, GrpcStreamCall, GrpcStreamMethod, Payload, Transport } from '@nestjs/microservices';
import { IsEmail } from 'class-validator';
import { map, type Observable, of } from 'rxjs';
import { Field, JsonName, Omit, Optional, ReadOnly, Trim, t } from 'tagwire';
import { TagwirePipe } from 'tagwire/nestjs';
import { freePort, rootOf, SECRET, SETTINGS } from './support.js';

const PROTO = `
syntax = "proto3";
package shop;
message Timestamp { int64 seconds = 1; int32 nanos = 2; }
message User {
  string email = 1; string hash = 2; int64 id = 3; int64 visits = 4; repeated string tags = 5;
  Timestamp joined = 6; string role = 7; User friend = 8; string note = 9;
}
service Users {
  rpc Echo (User) returns (User);
  rpc Held (User) returns (User);
  rpc List (User) returns (stream User);
  rpc Each (stream User) returns (stream User);
  rpc Write (stream User) returns (stream User);
  rpc CallBack (stream User) returns (User);
}`;

const EMAIL = 'kit@example.com';

class User {
  @JsonName('e_mail') @Trim() @IsEmail() email: string = EMAIL;
  @Omit() hash = SECRET;
  @Optional() @Field() visits?: number;
  @Optional() @Field(t.int64) id?: bigint;
  @Field([String]) tags!: string[];
  @Optional() @Field() joined?: Date;
  @ReadOnly() role = 'user';
}
class Holder {
  #friend = new User();
  get friend() {
    return this.#friend;
  }
}

@Controller()
class Users {
  @GrpcMethod('Users', 'Echo') echo(user: User) {
    const note = `${user.constructor.name} ${typeof user.id} ${user.id} ${user.tags.length}`;
    return Object.assign(user, { id: undefined, note });
  }
  @GrpcMethod('Users', 'Held') held() {
    return new Holder();
  }
  @GrpcMethod('Users', 'List') list(_request: unknown) {
    return of(new User(), { friend: new User() });
  }
  @GrpcStreamMethod('Users', 'Each') each(@Payload(new TagwirePipe(User)) users: Observable<User>) {
    return users.pipe(map((user) => user));
  }
  @GrpcStreamCall('Users', 'Write') write(call: any) {
    call.on('data', () => call.write(new User())).on('end', () => call.end());
  }
  @GrpcStreamCall('Users', 'CallBack') callBack(call: any, callback: any) {
    call.on('end', () => callback(null, new User())).resume();
  }
}

for (const gradual of [false, true]) {
  describe(`gRPC${gradual ? ', under gradual' : ''}`, () => {
    const folder = mkdtempSync(join(tmpdir(), 'tagwire-grpc-'));
    const protoPath = join(folder, 'shop.proto');
    let app: any;
    let client: any;
    before(async () => {
      writeFileSync(protoPath, PROTO);
      const url = `127.0.0.1:${await freePort()}`;
      const transport = { transport: Transport.GRPC, options: { package: 'shop', protoPath, url } };
      app = await NestFactory.createMicroservice(rootOf({ controllers: [Users], options: { gradual } }), {
        ...transport,
        ...SETTINGS,
      });
      await app.listen();
      const { shop }: any = loadPackageDefinition(loadSync(protoPath, { longs: String }));
      client = new shop.Users(url, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
    });
    after(async () => {
      client?.close();
      await app.close();
      rmSync(folder, { recursive: true });
    });
    const call = (method: string, request: object) =>
      new Promise<any>((resolve) => client[method](request, (error, answer) => resolve(error ?? answer)));
    const shown = { email: EMAIL, role: 'user' };

    test('the .proto owns the keys and the scalars, and the class cleans and hides', async () => {
      const joined = { seconds: '5', nanos: 7 };
      const sent = {
        email: ` ${EMAIL} `,
        hash: 'mine',
        role: 'admin',
        id: '9007199254740993',
        visits: '3',
        joined,
      };
      assert.deepEqual(await call('Echo', sent), {
        ...shown,
        visits: '3',
        joined,
        note: 'User bigint 9007199254740993 0',
      });
    });

    test('a refusal is INVALID_ARGUMENT', async () => {
      const { code, details } = await call('Echo', { email: 'kit' });
      assert.deepEqual([code, details], [3, 'email must be an email']);
    });

    test("a getter's instance and a stream's messages hide", async () => {
      assert.deepEqual(await call('Held', {}), { friend: shown });
      assert.deepEqual(await client.List({}).toArray(), [shown, { friend: shown }]);
    });

    test('each message of a stream is read', async () => {
      assert.deepEqual(
        await client
          .Each()
          .end({ email: ` ${EMAIL} `, role: 'admin' })
          .toArray(),
        [shown],
      );
      await assert.rejects(client.Each().end({ email: 'kit' }).toArray(), { code: 3 });
    });

    test('what a handler writes or calls back with hides', async () => {
      assert.deepEqual(await client.Write().end({}).toArray(), [shown]);
      assert.deepEqual(
        await new Promise((resolve) => client.CallBack((error, user) => resolve(error ?? user)).end({})),
        shown,
      );
    });
  });
}
