// The brokers' records. A real handler makes each, and Nest's own serializer for that broker prints it.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { Controller, UseInterceptors } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  KafkaContext,
  MessagePattern,
  MqttRecord,
  NatsRecord,
  RmqRecord,
  Server,
} from '@nestjs/microservices';
import { lastValueFrom, map } from 'rxjs';
import { Serialize } from 'tagwire/nestjs';
import { nestVersion } from '../../support/nest.js';
import { Account, EMAIL } from './messages.js';
import { rootOf, SECRET, SETTINGS } from './support.js';

const serializerOf = (file: string, name: string) =>
  new (require(`@nestjs/microservices/serializers/${file}.serializer.js`)[name])();

const kit = () => Object.assign(new Account(), { email: EMAIL });
const BYTES = Buffer.from([0, 255]);
const passing = UseInterceptors({ intercept: (_context, next) => next.handle().pipe(map((value) => value)) });

@Controller()
class Records {
  @MessagePattern('rmq') rmq() {
    return new RmqRecord(kit(), { priority: 3 });
  }
  @MessagePattern('mqtt') @passing mqtt() {
    return new MqttRecord([kit()], { qos: 1 });
  }
  @MessagePattern('nats') @Serialize({ type: Account }) nats() {
    return new NatsRecord({ ...kit() }, new Map([['a', 'b']]));
  }
  @MessagePattern('kafka') @passing kafka() {
    return { key: BYTES, value: kit(), headers: { trace: BYTES } };
  }
  @MessagePattern('keyed') @Serialize({ type: Account }) keyed() {
    return { key: 'a', value: { ...kit() } };
  }
  @MessagePattern('bytes') bytes() {
    return { value: BYTES };
  }
}

/** A transport with no broker, as Nest's manual shows for one's own. */
class Direct extends (Server as any) {
  listen(done) {
    done();
  }
  close() {}
  async ask(pattern: string, context?: object): Promise<any> {
    return lastValueFrom(this.transformToObservable(await this.getHandlerByPattern(pattern)({}, context)));
  }
}

for (const gradual of [false, true]) {
  describe(`records${gradual ? ', under gradual' : ''}`, () => {
    const strategy = new Direct();
    let app: any;
    before(async () => {
      const root = rootOf({ controllers: [Records], options: { gradual } });
      app = await NestFactory.createMicroservice(root, { strategy, ...SETTINGS } as never);
      await app.listen();
    });
    after(() => app.close());
    const data = { e_mail: EMAIL };

    test('only the data of a record is written', async () => {
      const [rmq, mqtt, nats] = await Promise.all(['rmq', 'mqtt', 'nats'].map((each) => strategy.ask(each)));
      assert.deepEqual(rmq, new RmqRecord(data, { priority: 3 }));
      assert.deepEqual(mqtt, new MqttRecord([data], { qos: 1 }));
      assert.deepEqual(nats, new NatsRecord(data, new Map([['a', 'b']])));

      // Before Nest 12, these serializers look for a record under `data`.
      const key = nestVersion < 12 ? 'data' : 'response';
      assert.deepEqual(serializerOf('rmq-record', 'RmqRecordSerializer').serialize({ [key]: rmq }), {
        [key]: data,
        options: { priority: 3 },
      });
      const printed = JSON.stringify(
        serializerOf('mqtt-record', 'MqttRecordSerializer').serialize({ [key]: mqtt }),
      );
      assert.ok(printed.includes('e_mail') && !printed.includes(SECRET), printed);
      if (nestVersion < 12) return;
      assert.equal(
        serializerOf('nats-record', 'NatsRecordSerializer').serialize({ response: nats }).data,
        JSON.stringify({ response: data }),
      );
    });

    test('a Kafka reply keeps its bytes', async () => {
      const kafka = serializerOf('kafka-request', 'KafkaRequestSerializer');
      const reply = async (pattern) =>
        kafka.serialize(await strategy.ask(pattern, new KafkaContext([] as never)));
      const value = JSON.stringify(data);
      assert.deepEqual(await reply('kafka'), { key: BYTES, value, headers: { trace: BYTES } });
      assert.deepEqual(await reply('keyed'), { key: 'a', value, headers: {} });
      assert.deepEqual(await reply('bytes'), { value: BYTES, headers: {} });
    });
  });
}
