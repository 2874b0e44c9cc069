// The results whose outer part is the transport's, and not the client's data.
import { classOf, isBytes, isPlain, type Properties } from '../../internal.js';
import type { Exchange } from '../exchange.js';

const RECORDS = ['RmqRecord', 'MqttRecord', 'NatsRecord'];
const KAFKA_KEYS = ['key', 'value', 'headers', 'partition', 'timestamp'];

export interface Envelope {
  readonly data: unknown;
  /** An envelope like this one, around other data. */
  around(data: unknown): object;
}

export function envelopeOf(
  { route: { context, result }, context: call }: Exchange,
  given: unknown,
): Envelope | undefined {
  if (typeof given !== 'object' || !given) return undefined;
  const value = given as Properties;
  if (result === 'events') {
    // Its properties may be getters, which spreading would lose.
    const { id, type, retry, comment } = value;
    return { data: value.data, around: (data) => ({ id, type, retry, comment, ...value, data }) };
  }
  if (context === 'ws' && isPlain(value) && 'event' in value && 'data' in value)
    return { data: value.data, around: (data) => ({ ...value, data }) };
  if (context !== 'rpc') return undefined;
  if (RECORDS.includes(classOf(value).name)) {
    const around = (data: unknown): object =>
      Object.assign(Object.create(Object.getPrototypeOf(value)), value, { data });
    return { data: value.data, around };
  }
  if (!isPlain(value) || !('value' in value) || !Object.keys(value).every((key) => KAFKA_KEYS.includes(key)))
    return undefined;
  // Other data may have just the keys of a Kafka message.
  const parts = [value.key, value.value, ...Object.values(value.headers ?? {})].flat();
  const isKafka = 'getPartition' in Object(call.getArgByIndex(1)) || parts.some(isBytes);
  return isKafka ? { data: value.value, around: (data) => ({ ...value, value: data }) } : undefined;
}
