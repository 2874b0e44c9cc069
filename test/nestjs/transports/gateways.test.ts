import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { MessageBody, SubscribeMessage, WebSocketGateway, WsException } from '@nestjs/websockets';
import { of } from 'rxjs';
import { io } from 'socket.io-client';
import { JsonName } from 'tagwire';
import { HeadersAs, Serialize, TagwirePipe } from 'tagwire/nestjs';
import { Account, EMAIL, Legacy, testOfRefusal, testsOfCovered, testsOfUncovered } from './messages.js';
import { type Recipe, serve, withNestsOwn } from './support.js';

const kit = () => Object.assign(new Account(), { email: EMAIL });

class Handshake {
  @JsonName('X-Version') version!: number;
}

@WebSocketGateway()
class Accounts {
  @SubscribeMessage('account') account(@MessageBody() account: Account) {
    return account;
  }
  @SubscribeMessage('legacy') legacy(@MessageBody() legacy: Legacy) {
    return legacy;
  }
  @SubscribeMessage('undecorated') undecorated(_client: unknown, account: Account) {
    return account;
  }
  @SubscribeMessage('member') async member(@MessageBody('account') account: Account) {
    return [account];
  }
  @SubscribeMessage('throwing') throwing() {
    throw new WsException({ account: kit() });
  }
  @SubscribeMessage('event') event() {
    return of({ event: 'answer', data: kit() });
  }
  @SubscribeMessage('typed event') @Serialize({ type: Account }) typedEvent() {
    return { event: 'answer', data: { ...kit() } };
  }
  @SubscribeMessage('asking')
  @Serialize({ type: Account })
  asking(@MessageBody(new TagwirePipe([Account])) [account]: Account[]) {
    return { ...account };
  }
  @SubscribeMessage('version') version(@HeadersAs(Handshake) { version }: Handshake) {
    return { version };
  }
}

function gateway(recipe: Recipe) {
  const server = serve({ providers: [Accounts], ...recipe });
  async function send(pattern, data: unknown = {}): Promise<any> {
    const socket = io(server.url, {
      transports: ['websocket'],
      forceNew: true,
      extraHeaders: { 'x-version': '2' },
    });
    try {
      return await new Promise((resolve, reject) => {
        socket.on('exception', (error) => resolve({ error })).on('connect_error', reject);
        socket.on('answer', (event) => resolve({ event }));
        socket.emit(pattern, data, (result) => resolve({ result }));
      });
    } finally {
      socket.close();
    }
  }
  return { send };
}

function testOfEvents(send) {
  test('the data of an answer that names its event is written', async () => {
    for (const pattern of ['event', 'typed event'])
      assert.deepEqual(await send(pattern), { event: { e_mail: EMAIL } });
  });
}

describe('the module, in a gateway', () => {
  const { send } = gateway({ options: {} });
  testsOfCovered(send);
  testOfRefusal(send);
  testOfEvents(send);

  test("@HeadersAs reads the handshake's headers", async () => {
    assert.deepEqual(await send('version'), { result: { version: 2 } });
  });
});

describe('a gateway outside contexts', () => {
  const { send } = gateway({ options: { contexts: ['http'], unknownKeys: 'reject' } });
  testsOfUncovered(send);
});

describe('gradual, in a gateway', () => {
  const ours = gateway({ options: { gradual: true }, prepare: withNestsOwn });
  const stock = gateway({ prepare: withNestsOwn });
  testsOfCovered(ours.send);
  testOfEvents(ours.send);

  test('what has not moved is answered as without the module', async () => {
    for (const data of [{ email: EMAIL, more: 1 }, { email: 7 }])
      assert.deepEqual(await ours.send('legacy', data), await stock.send('legacy', data));
  });
});

describe('gradual, in a gateway with no pipe', () =>
  testOfRefusal(gateway({ options: { gradual: true } }).send));
