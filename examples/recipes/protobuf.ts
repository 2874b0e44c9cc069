// Protobuf's JSON leaves out zeros, puts 64-bit integers in strings, and spells enums by name.
// 'go' reads its durations, but writes 1m30.5s, which protobuf refuses: to send one, use t.custom.
import { DateFormat, Enum, Field, JsonName, Optional, Serializer, t } from 'tagwire';
import { temporal } from 'tagwire/temporal';
import { Temporal } from 'temporal-polyfill';

enum State {
  STATE_UNSPECIFIED,
  RUNNING,
  DONE,
}

class Operation {
  @JsonName('sizeBytes', { aliases: ['size_bytes'] }) @Field(BigInt) sizeBytes = 0n;
  @Enum(State, { fallback: State.STATE_UNSPECIFIED }) state = State.STATE_UNSPECIFIED;
  @Optional() @DateFormat('iso') @Field(Temporal.Instant) createTime?: Temporal.Instant;
  @Optional() @DateFormat('go') @Field(Temporal.Duration) timeout?: Temporal.Duration;
  @Field(t.bytes()) digest: Uint8Array = new Uint8Array();
  @Field([String]) warnings: string[] = [];
}

const client = new Serializer({ side: 'client', types: temporal(Temporal) });
const operation = client.parse(
  Operation,
  '{"size_bytes":"9007199254740993","state":"PAUSED","createTime":"2024-06-09T07:45:00.000120Z","timeout":"90.5s"}',
);
console.log(operation.sizeBytes, State[operation.state], operation.warnings);
// => 9007199254740993n STATE_UNSPECIFIED []
console.log(`${operation.createTime} ${operation.timeout}`);
// => 2024-06-09T07:45:00.00012Z PT1M30.5S
