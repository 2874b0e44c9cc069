// Types that are known without their source: outlines of their declarations, and what their own methods write.
import { nullable, type Type } from '../description.js';
import { INTEGER, JSON_VALUE, leaf, NUMBER, STRING, sizedInteger, type Tastes, TIMES } from '../leaves.js';

const marshaler = (form: string, ...receivers: string[]): string =>
  receivers.map((receiver) => `func (${receiver}) Marshal${form}() ([]byte, error)\n`).join('');
const opaque = (...names: string[]): string => names.map((name) => `type ${name} struct{}\n`).join('');
const interfaces = (...names: string[]): string => names.map((name) => `type ${name} interface{}\n`).join('');
const sqlNull = (name: string, type: string): string =>
  `type Null${name} struct{ ${name} ${type}; Valid bool }\n`;

const UUID = `package uuid\ntype UUID [16]byte\n${marshaler('Text', 'UUID')}`;
const UUID_PACKAGES = ['google/uuid', 'gofrs/uuid', 'gofrs/uuid/v5', 'satori/go.uuid'].map(
  (path) => `github.com/${path}`,
);
const OBJECT_ID = `type ObjectID [12]byte\n${marshaler('JSON', 'ObjectID')}${marshaler('Text', 'ObjectID')}`;
const KUBERNETES = 'k8s.io/apimachinery/pkg';

/** Go source by import path, for a package that is not on this machine. It says only what encoding/json sees. */
export const OUTLINES: ReadonlyMap<string, string> = new Map([
  ['bytes', `package bytes\n${opaque('Buffer')}`],
  ['context', `package context\n${interfaces('Context')}type CancelFunc func()`],
  [
    'database/sql',
    `package sql\nimport "time"\ntype Null[T any] struct{ V T; Valid bool }\ntype RawBytes []byte
    ${['String', 'Bool', 'Byte', 'Int16', 'Int32', 'Int64', 'Float64'].map((name) => sqlNull(name, name.toLowerCase())).join('')}
    ${sqlNull('Time', 'time.Time')}${opaque('DB', 'Tx')}`,
  ],
  ['encoding', 'package encoding\ntype TextMarshaler interface{ MarshalText() ([]byte, error) }'],
  [
    'encoding/json',
    `package json\ntype Number string\ntype RawMessage []byte\n${marshaler('JSON', 'RawMessage')}
    type Marshaler interface{ MarshalJSON() ([]byte, error) }\n${interfaces('Unmarshaler')}`,
  ],
  [
    'encoding/xml',
    'package xml\ntype Name struct{ Space, Local string }\ntype Attr struct{ Name Name; Value string }',
  ],
  ['fmt', `package fmt\n${interfaces('Stringer')}`],
  [
    'io',
    `package io\n${interfaces('Reader', 'Writer', 'Closer', 'ReadCloser', 'WriteCloser', 'ReadWriter', 'ReadSeeker')}`,
  ],
  ['io/fs', 'package fs\ntype FileMode uint32'],
  ['log/slog', `package slog\ntype Level int\n${marshaler('JSON', 'Level')}${marshaler('Text', 'Level')}`],
  [
    'math/big',
    `package big\n${opaque('Int', 'Float', 'Rat')}${marshaler('JSON', '*Int')}${marshaler('Text', '*Int', '*Float', '*Rat')}`,
  ],
  [
    'net',
    `package net\ntype IP []byte\ntype IPMask []byte\ntype HardwareAddr []byte\n${marshaler('Text', 'IP')}
    type IPNet struct{ IP IP; Mask IPMask }`,
  ],
  ['net/http', 'package http\ntype Header map[string][]string\ntype SameSite int'],
  ['net/mail', 'package mail\ntype Address struct{ Name, Address string }'],
  [
    'net/netip',
    `package netip\n${opaque('Addr', 'AddrPort', 'Prefix')}${marshaler('Text', 'Addr', 'AddrPort', 'Prefix')}`,
  ],
  [
    'net/url',
    `package url\ntype Values map[string][]string\n${opaque('Userinfo')}type URL struct{ Scheme, Opaque string; User *Userinfo
    Host, Path, RawPath string; OmitHost, ForceQuery bool; RawQuery, Fragment, RawFragment string }`,
  ],
  ['os', 'package os\nimport "io/fs"\ntype FileMode = fs.FileMode'],
  ['regexp', `package regexp\n${opaque('Regexp')}${marshaler('Text', '*Regexp')}`],
  ['strings', `package strings\n${opaque('Builder')}`],
  ['sync', `package sync\n${opaque('Mutex', 'RWMutex', 'Once', 'WaitGroup', 'Map')}${interfaces('Locker')}`],
  [
    'sync/atomic',
    `package atomic\n${opaque('Bool', 'Int32', 'Int64', 'Uint32', 'Uint64', 'Value', 'Pointer[T any]')}`,
  ],
  [
    'time',
    `package time\n${opaque('Time', 'Location')}${marshaler('JSON', 'Time')}${marshaler('Text', 'Time')}
    func (Time) IsZero() bool\ntype Month int\ntype Weekday int\n// A number of nanoseconds.\ntype Duration int64
    const (\nNanosecond Duration = 1\nMicrosecond = 1000 * Nanosecond\nMillisecond = 1000 * Microsecond
    Second = 1000 * Millisecond\nMinute = 60 * Second\nHour = 60 * Minute\n)`,
  ],
  ...UUID_PACKAGES.map((path) => [path, UUID] as const),
  [
    'github.com/shopspring/decimal',
    `package decimal\n${opaque('Decimal', 'NullDecimal')}${marshaler('JSON', 'Decimal', 'NullDecimal')}${marshaler('Text', 'Decimal', 'NullDecimal')}`,
  ],
  ['go.mongodb.org/mongo-driver/bson/primitive', `package primitive\n${OBJECT_ID}`],
  ['go.mongodb.org/mongo-driver/v2/bson', `package bson\n${OBJECT_ID}`],
  [
    'gorm.io/gorm',
    `package gorm\nimport "time"\n${opaque('DeletedAt')}${marshaler('JSON', 'DeletedAt')}
    type Model struct{ ID uint; CreatedAt, UpdatedAt time.Time; DeletedAt DeletedAt }`,
  ],
  [`${KUBERNETES}/api/resource`, `package resource\n${opaque('Quantity')}${marshaler('JSON', 'Quantity')}`],
  [
    `${KUBERNETES}/apis/meta/v1`,
    `package v1\n${opaque('Time', 'MicroTime', 'Duration', 'FieldsV1')}${marshaler('JSON', 'Time', 'MicroTime', 'Duration', 'FieldsV1')}
    func (*Time) IsZero() bool\nfunc (*MicroTime) IsZero() bool`,
  ],
  [`${KUBERNETES}/runtime`, `package runtime\n${opaque('RawExtension')}${marshaler('JSON', 'RawExtension')}`],
  [`${KUBERNETES}/types`, 'package types\ntype UID string'],
  [
    `${KUBERNETES}/util/intstr`,
    `package intstr\n${opaque('IntOrString')}${marshaler('JSON', 'IntOrString')}`,
  ],
]);

export const ZERO_TIME = '0001-01-01T00:00:00Z';

/** What the well-known types write, by `path.Name`. */
export function wellKnownTypes(tastes: Tastes): ReadonlyMap<string, Type> {
  const timeIn = (format: string): Type => ({ ...TIMES[tastes.time], decorator: `@DateFormat(${format})` });
  const time = timeIn("'rfc3339', { strict: true }");
  const text = (zero: string): Type => leaf('String', 'string', `'${zero}'`);
  const decimal = leaf("t.decimal({ wire: 'string' })", 'string', "'0'");
  const objectId = text('0'.repeat(24));
  const either = (...members: Type[]): Type => ({ kind: 'oneOf', members });
  return new Map<string, Type>([
    ['time.Time', time],
    ['time.Duration', sizedInteger('int64', tastes)],
    ['time.Month', INTEGER],
    ['time.Weekday', INTEGER],
    ['encoding/json.Number', leaf('t.decimal()', 'string', "'0'")],
    ['encoding/json.RawMessage', leaf('t.raw', 'RawJson', "new RawJson('null')")],
    ['log/slog.Level', text('INFO')],
    ['math/big.Int', leaf('bigInteger', 'bigint', '0n')],
    ['math/big.Float', text('0')],
    ['math/big.Rat', text('0')],
    ...['net.IP', 'net/netip.Addr', 'net/netip.AddrPort', 'net/netip.Prefix', 'regexp.Regexp'].map(
      (name) => [name, STRING] as const,
    ),
    ...UUID_PACKAGES.map((path) => [`${path}.UUID`, text('00000000-0000-0000-0000-000000000000')] as const),
    ['github.com/shopspring/decimal.Decimal', decimal],
    ['github.com/shopspring/decimal.NullDecimal', nullable(decimal)],
    ['go.mongodb.org/mongo-driver/bson/primitive.ObjectID', objectId],
    ['go.mongodb.org/mongo-driver/v2/bson.ObjectID', objectId],
    ['gorm.io/gorm.DeletedAt', nullable(time)],
    [`${KUBERNETES}/api/resource.Quantity`, either(text('0'), NUMBER)],
    [`${KUBERNETES}/apis/meta/v1.Time`, nullable(time)],
    [
      `${KUBERNETES}/apis/meta/v1.MicroTime`,
      nullable(timeIn("goLayout('2006-01-02T15:04:05.000000Z07:00')")),
    ],
    [`${KUBERNETES}/apis/meta/v1.Duration`, text('0s')],
    [`${KUBERNETES}/apis/meta/v1.FieldsV1`, JSON_VALUE],
    [`${KUBERNETES}/runtime.RawExtension`, JSON_VALUE],
    [`${KUBERNETES}/util/intstr.IntOrString`, either(sizedInteger('int32', tastes), STRING)],
  ]);
}
