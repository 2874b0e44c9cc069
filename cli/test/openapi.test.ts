// What `tagwire from-openapi` makes of a document. ajv.test.ts compares the checks with Ajv's.
import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import { type Exports, echo, Project } from './support/project';

const { sqlProfile } = require('tagwire/sql');

const PETS = `openapi: 3.0.3
paths:
  /pets:
    post:
      operationId: addPet
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [pet], properties: { pet: { $ref: '#/components/schemas/Pet' } } }
      responses:
        200:
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Pet' } }
components:
  schemas:
    Pet:
      oneOf: [{ $ref: '#/components/schemas/Cat' }, { $ref: '#/components/schemas/Dog' }]
      discriminator: { propertyName: kind, mapping: { cat: '#/components/schemas/Cat', kitten: Cat } }
    Animal: &animal
      type: object
      required: [kind]
      properties: { kind: { type: string }, owner: { nullable: true, allOf: [{ $ref: '#/components/schemas/user-account' }] } }
    Beast: *animal
    Cat:
      allOf: [{ $ref: '#/components/schemas/Animal' }, { properties: { lives: { type: integer, maximum: 9 } } }]
    Dog:
      allOf: [{ $ref: '#/components/schemas/Animal' }]
    Vehicle:
      type: object
      required: [type]
      properties: { type: { type: string } }
      oneOf: [{ $ref: '#/components/schemas/Car' }, { $ref: '#/components/schemas/Bike' }]
      discriminator: { propertyName: type }
    Car: { allOf: [{ $ref: '#/components/schemas/Vehicle' }, { properties: { seats: { type: integer } } }] }
    Bike: { allOf: [{ $ref: '#/components/schemas/Vehicle' }] }
    Shape:
      type: object
      required: [is]
      properties: { is: { type: string } }
      discriminator: { propertyName: is, mapping: { round: Circle } }
    Circle: { allOf: [{ $ref: '#/components/schemas/Shape' }, { properties: { radius: { type: number } } }] }
    Group:
      allOf:
        - $ref: '#/components/schemas/Shape'
        - properties: { parts: { type: array, items: { $ref: '#/components/schemas/Shape' } } }
    user-account:
      description: "Someone */ who has pets."
      type: object
      additionalProperties: false
      required: [id, password]
      properties:
        id: { type: integer, format: int64, readOnly: true }
        password: { type: string, writeOnly: true, description: Never sent back., deprecated: true }
        pets: { type: array, items: { $ref: '#/components/schemas/Pet' } }
    Details:
      type: object
      properties:
        size: { type: string, enum: [s, m], nullable: true, default: m }
        count: { type: integer, minimum: 0, exclusiveMinimum: true, default: 0 }
        total: { type: integer, format: int64, default: 5 }
        price: { type: number, multipleOf: 0.01 }
        link: { type: string, format: uri }
        mails: { type: array, uniqueItems: true, items: { type: string, format: email } }
        times: { type: array, uniqueItems: true, items: { type: string, format: date-time } }
        seen: { type: string, format: date-time }
        born: { type: string, format: date, example: 2024-06-09 }
        photo: { type: string, format: byte }
        address: { $ref: 'parts/address.yaml' }
        __proto__: { type: string, pattern: '^''\\\\[{]' }
        constructor: { type: string, enum: ["a'b", "c\\u2028\\"d"] }
    Object: { type: object, properties: { a: { $ref: '#/components/schemas/Tree' } } }
    Tree: { oneOf: [{ type: string }, { type: array, items: { $ref: '#/components/schemas/Tree' } }] }
    Unknown:
      type: object
      properties:
        odd:
          type: integer
          not: { enum: [2] }
        either:
          anyOf:
            - { type: object, properties: { a: { type: string } } }
            - { type: object, properties: { b: { type: string } } }
        far: { $ref: 'https://example.invalid/far.json' }
        code: { type: string, format: iban }
        guess: { properties: { a: { type: string } } }
`;

const FILES = {
  'pets.yaml': PETS,
  'parts/address.yaml':
    "type: object\nproperties: { zip: { $ref: '#/definitions/Zip' } }\ndefinitions: { Zip: { type: string, maxLength: 5 } }",
};

for (const convention of ['legacy', 'standard'] as const)
  describe(`with ${convention} decorators`, () => {
    const project = new Project(FILES);
    const summary = project.generate('from-openapi', 'pets.yaml');
    let api: Exports;
    const isRead = (type: unknown, value: unknown): boolean => api.serializer.safeFromJSON(type, value).ok;
    before(async () => {
      api = await project.load(convention);
    });

    test("a discriminator chooses by its mapping, or by the schema's name", () => {
      const text = '[{"kind":"cat","lives":9,"owner":null},{"kind":"kitten"},{"kind":"Dog","bark":true}]';
      const pets = api.serializer.parse(api.AddPetResponse, text);
      assert.deepEqual(
        pets.map((pet) => pet.constructor),
        [api.Cat, api.Cat, api.Dog],
      );
      assert.deepEqual(JSON.parse(echo(api, api.AddPetResponse, text)), JSON.parse(text));
      assert.equal(isRead(api.AddPetRequest, { pet: { kind: 'cat', lives: 10 } }), false);
      assert.equal(isRead(api.Pet, { kind: 'fish' }), false);
      assert.equal(isRead(api.Beast, { kind: 'fish' }), true);
    });

    test('a base may list the subtypes that take it in', () => {
      assert.ok(api.serializer.fromJSON(api.Vehicle, { type: 'Car', seats: 4 }) instanceof api.Car);
      assert.ok(api.serializer.fromJSON(api.Vehicle, { type: 'Bike' }) instanceof api.Bike);
      assert.equal(isRead(api.Car, { type: 'Car', seats: 'four' }), false);
    });

    test('a base with a discriminator stands for its subtypes, and takes any other tag itself', () => {
      const text = '{"is":"Group","parts":[{"is":"round","radius":1},{"is":"star","points":5}]}';
      const group = api.serializer.parse(api.Shape, text);
      assert.deepEqual(
        [group, ...group.parts].map((each) => each.constructor),
        [api.Group, api.Circle, api.ShapeBase],
      );
      assert.equal(echo(api, api.Shape, text), text);
      assert.equal(isRead(api.Shape, { is: 'round', radius: 'one' }), false);
    });

    test("a row holds what a driver gives, and is not held to the schema's rules", () => {
      const stored = new api.serializer.constructor({
        ...api.settings,
        profiles: { db: sqlProfile({ dialect: 'postgres' }) },
      });
      const { total, link } = stored.fromRecord(api.Details, { total: '12', link: 'a b' }, { profile: 'db' });
      assert.deepEqual([total, link], [12n, 'a b']);
    });

    test('a client reads what is readOnly and sends what is writeOnly, and a server does the opposite', () => {
      const account = api.serializer.parse(api.UserAccount, '{"id":9007199254740993}');
      assert.equal(account.id, 9007199254740993n);
      account.password = 'pw';
      assert.equal(api.serializer.stringify(account), '{"password":"pw"}');
      const server = new api.serializer.constructor({ ...api.settings, side: 'server' });
      assert.equal(server.stringify(account), '{"id":9007199254740993}');
      assert.equal(server.safeParse(api.UserAccount, '{"id":1}').ok, false);
      assert.equal(isRead(api.UserAccount, { id: 1, other: 1 }), false);
    });

    test('a default that fits is the initial value', () => {
      assert.equal(echo(api, api.Details, '{}'), '{"size":"m","total":5}');
      assert.equal(echo(api, api.Details, '{"size":null}'), '{"size":null,"total":5}');
    });

    test('formats and bounds', () => {
      const text =
        '{"size":"s","count":1,"total":1,"price":0.07,"link":"urn:isbn:0451450523","seen":"2024-06-09T07:45:00.000000001+09:00","born":"2024-06-09","photo":"AAE=","address":{"zip":"12345"}}';
      const details = api.serializer.parse(api.Details, text);
      assert.deepEqual([details.seen.hour, details.born.month, [...details.photo]], [7, 6, [0, 1]]);
      assert.ok(details.address instanceof api.Address);
      assert.equal(api.serializer.stringify(details), text);
      const faults = {
        size: 'l',
        count: 0,
        total: '1',
        price: 0.075,
        link: 'a b',
        mails: ['a@example.com', 'a@example.com'],
        times: ['2024-06-09T07:45:00Z', '2024-06-09T07:45:00Z'],
        seen: '2024-06-09',
        address: { zip: '123456' },
      };
      for (const [key, value] of Object.entries(faults))
        assert.equal(isRead(api.Details, { [key]: value }), false, key);
    });

    test('@Check says the rules that mean the same there', () => {
      const source = project.read('src/api/schemas/Details.ts');
      assert.match(source, /@Field\(Number\) @Check\(\{ multipleOf: 0.01 \}\) price/);
      assert.match(source, /@Field\(\[String\]\) @Check\(\{ uniqueItems: true, format: 'email' \}\) mails/);
      assert.equal(isRead(api.Details, { mails: ['a@'] }), false);
      // These are two items in JSON, though they name one instant.
      assert.ok(isRead(api.Details, { times: ['2024-06-09T07:45:00Z', '2024-06-09T07:45:00.0Z'] }));
    });

    test("the document's text stays text", () => {
      const text = `{"size":"s","total":1,"__proto__":"'\\\\{","constructor":"c\u2028\\"d"}`;
      assert.equal(echo(api, api.Details, text), text);
      assert.equal(api.serializer.safeParse(api.Details, '{"__proto__":"x"}').ok, false);
      assert.equal(echo(api, api.ApiObject, '{"a":["x",[["y"]]]}'), '{"a":["x",[["y"]]]}');
      assert.equal(isRead(api.Tree, [[1]]), false);
      const account = project.read('src/api/schemas/UserAccount.ts');
      assert.match(account, /\/\*\* Someone \*\\\/ who has pets\. \*\//);
      assert.match(account, / \* Never sent back\.\n {3}\*\n {3}\* @deprecated\n/);
    });

    test('what cannot be declared is read, and listed with its line', () => {
      const text = '{"odd":2,"either":{"a":1},"far":[1],"code":"x"}';
      assert.equal(echo(api, api.Unknown, text), text);
      const at = (part: string): string =>
        `pets.yaml:${PETS.split('\n').findIndex((line) => line.includes(part)) + 1}:`;
      assert.deepEqual(
        summary
          .trim()
          .split('\n')
          .slice(3)
          .map((line) => line.replace(/\. [A-Z].*/, '')),
        [
          '5 things could not be known or declared:',
          `${at('not:')} not is not checked`,
          `${at('anyOf:')} this anyOf cannot tell its objects apart, so they are read as any JSON`,
          `${at('far:')} https://example.invalid/far.json is not fetched, so it is read as any JSON`,
          `${at('iban')} format "iban" is not known, so it is not checked`,
          `${at('guess:')} this schema names no type, and is taken for an object`,
        ],
      );
    });
  });

test('--side, --int64, --time and --roots', async () => {
  const project = new Project(FILES);
  project.generate(
    'from-openapi',
    'pets.yaml',
    '--side',
    'server',
    '--int64',
    'number',
    '--time',
    'date',
    '--roots',
    'Details,user-account',
  );
  project.generate(
    'from-openapi',
    'pets.yaml',
    '--time',
    'luxon',
    '--roots',
    'Details',
    '--out',
    'src/luxon',
  );
  const api = await project.load();
  assert.deepEqual(Object.keys(api), [
    'Address',
    'Cat',
    'Details',
    'Dog',
    'Pet',
    'UserAccount',
    'Zip',
    'serializer',
    'settings',
  ]);
  assert.equal(api.serializer.parse(api.UserAccount, '{"id":1,"password":"pw"}').id, undefined);
  const text = '{"size":"m","total":5,"seen":"2024-06-09T07:45:00+09:00","born":"2024-06-09"}';
  const { total, seen, born } = api.serializer.parse(api.Details, text);
  assert.deepEqual([total, seen, born], [5, new Date('2024-06-08T22:45Z'), new Date('2024-06-09')]);
  const luxon = await project.import('legacy/luxon/index.js');
  assert.equal(echo(luxon, luxon.Details, text), text);
});

test('a JSON Schema has a class for its root, and may refer by $id and $anchor', async () => {
  const schema = {
    $id: 'https://example.com/node.json',
    title: 'tree node',
    type: 'object',
    properties: {
      children: { type: 'array', items: { $ref: '#' } },
      size: { $ref: '#size' },
      tag: { $ref: 'tag.json' },
    },
    patternProperties: { '^x-': { type: 'integer' } },
    additionalProperties: false,
    $defs: { size: { $anchor: 'size', type: 'integer' }, tag: { $id: 'tag.json', type: 'string' } },
  };
  const project = new Project({ 'node.json': JSON.stringify(schema, null, '\t') });
  assert.doesNotMatch(project.generate('from-openapi', 'node.json'), /could not/);
  const api = await project.load();
  const text = '{"children":[{"size":1,"tag":"a"}],"x-a":1}';
  assert.equal(echo(api, api.TreeNode, text), text);
  for (const wrong of ['{"children":[{"size":"1"}]}', '{"tag":1}', '{"x-a":"1"}', '{"y":1}'])
    assert.equal(api.serializer.safeParse(api.TreeNode, wrong).ok, false, wrong);
});

test('a wrong document is refused, with its place', () => {
  const project = new Project();
  const schemas = 'openapi: 3.1.0\ncomponents:\n  schemas:\n    A:\n';
  for (const [text, message] of [
    ['{\n  "a": [1,\n}', /^error: a\.yaml:3: this is not valid JSON or YAML/],
    ['', /^error: a\.yaml:1: /],
    ['- 1', /a\.yaml:1: expected an OpenAPI document or a JSON Schema/],
    ['name: ada', /a\.yaml:1: it holds no schema/],
    ['info: {}\nswagger: "2.0"', /a\.yaml:2: this is version 2\.0; convert it/],
    [
      `${schemas}      $ref: '#/components/schemas/B'`,
      /a\.yaml:5: the reference "#\/components\/schemas\/B" leads to no schema/,
    ],
    [`${schemas}      $ref: b.yaml`, /a\.yaml:5: the reference "b\.yaml" names a file that does not exist/],
    [`${schemas}      type: text`, /a\.yaml:5: "text" is no type/],
    [`${schemas}      properties:\n        a: string`, /a\.yaml:6: expected a schema under "a"/],
    [`${schemas}      oneOf: { type: string }`, /a\.yaml:5: expected an array of schemas under "oneOf"/],
    [`${schemas}      $ref: '#/components/schemas/A'`, /a\.yaml:5: .*leads back to itself/],
    [new Uint8Array([0xff, 0xfe, 0x7b, 0]), /^error: a\.yaml: it is not UTF-8/],
  ] as const) {
    project.write({ 'a.yaml': text });
    assert.match(project.refusal('from-openapi', 'a.yaml'), message);
  }
  assert.match(project.refusal('from-openapi', 'b.yaml'), /^error: b\.yaml: there is no such file/);
  assert.deepEqual(Object.keys(project.contents('.')), ['a.yaml', 'package.json']);
});
