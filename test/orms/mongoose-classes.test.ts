// Documents under the decorators of the class that their schema was made from.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { after, describe, it } from 'node:test';
import { ClassSerializerInterceptor, Controller, Get, UseInterceptors } from '@nestjs/common';
import { InjectModel, MongooseModule, Prop, Schema, SchemaFactory } from '@nestjs/mongoose';
import { Exclude, Expose, Type } from 'class-transformer';
import { createConnection, type Model, Schema as MongooseSchema, Types } from 'mongoose';
import {
  DateFormat,
  decorate,
  Field,
  JsonName,
  Omit,
  Optional,
  ReadOnly,
  Serializable,
  Serializer,
  Subtype,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { bsonProfile } from 'tagwire/bson';
import { TagwireModule } from 'tagwire/nestjs';
import { urlOf } from '../databases/sql-suite.js';
import { onBothPlatforms } from '../support/nest.js';
import { itNeverLeaks, written } from './outputs.js';

const url = urlOf('TAGWIRE_MONGODB_URL');
const dbName = `tagwire_${randomUUID().slice(0, 8)}`;
const connection = createConnection(url, { dbName });
after(() => connection.dropDatabase().finally(() => connection.close()));

const { ObjectId } = MongooseSchema.Types;
const SECRET = 'top secret';

const modelOf = (schema, name: string = randomUUID()) => connection.model<any>(name, schema);
const modelFor = (type, name?: string) => modelOf(SchemaFactory.createForClass(type), name);

/** What Mongoose itself writes, less each key that holds the secret. */
const lessSecrets = (value) =>
  JSON.parse(JSON.stringify(value, (_, item) => (item === SECRET ? undefined : item)));

function assertOnlyHides(document) {
  assert.match(JSON.stringify(document), /top secret/);
  assert.deepEqual(written(document), lessSecrets(document));
}

@Schema()
class Address {
  @Prop() street!: string;
  @Omit() @Prop() code!: string;
}
const AddressSchema = SchemaFactory.createForClass(Address);
const address = { street: 'High Street', code: SECRET };

@Schema({ timestamps: true, discriminatorKey: 'kind', toJSON: { virtuals: true } })
class User {
  @Prop() name!: string;
  @Omit() @Prop() hash!: string;
  @Prop({ type: [AddressSchema] }) addresses!: Address[];
}

@Schema()
class Admin {
  @Prop() level!: number;
  @WriteOnly() @Prop() token!: string;
}

@Schema()
class Group {
  @Prop() name!: string;
  @Prop({ type: [{ type: ObjectId, ref: 'Account' }] }) members!: User[];
}

@Schema()
class Legacy {
  @Prop() name!: string;
  @Exclude() @Prop() pin!: string;
}

const Accounts = modelFor(User, 'Account');
const Groups = modelFor(Group, 'Group');

describe('a @Schema class of @nestjs/mongoose', () => {
  itNeverLeaks({
    Team: Groups,
    Member: Accounts,
    async plant({ secret, names }) {
      const members = await Accounts.create(
        names.map((name) => ({ name, hash: secret, addresses: [{ code: secret }] })),
      );
      const { id } = await Groups.create({ name: 'Reds', members });
      const team = await Groups.findById(id).populate('members');
      return { team, members: team.members };
    },
  });

  it('holds for a plain serializer, under any model name, and in a copy of the schema', () => {
    const schema = SchemaFactory.createForClass(User);
    for (const each of [
      schema,
      schema.clone(),
      new MongooseSchema({ ...schema.obj, age: Number }),
      new MongooseSchema([schema, { age: Number }] as never),
    ]) {
      const user = new (modelOf(each))({ name: 'Ida', hash: SECRET, addresses: [address] });
      assert.deepEqual(JSON.parse(serializer.stringify(user)), lessSecrets(user));
    }
  });

  it('holds for each way to nest a class', () => {
    class Unmapped {
      @Omit() code!: string;
    }
    @Schema({ _id: false })
    class WithOptions extends Address {
      @Prop() floor!: number;
    }
    @Schema()
    class House {
      @Prop() byDesign!: Address;
      @Prop({ type: AddressSchema }) bySchema!: Address;
      @Prop({ type: () => Address }) byFunction!: Address;
      @Prop(Address as never) byPaths!: Address;
      @Prop() inheriting!: WithOptions;
      @Prop() mixed!: Unmapped;
      @Prop([Address]) list!: Address[];
      @Prop({ type: [Address] }) typedList!: Address[];
      @Prop([AddressSchema]) schemaList!: Address[];
      @Prop({ type: Map, of: AddressSchema }) map!: Map<string, Address>;
    }
    const one = ['byDesign', 'bySchema', 'byFunction', 'byPaths', 'inheriting', 'mixed'];
    const house = new (modelFor(House))({
      ...Object.fromEntries(one.map((key) => [key, address])),
      list: [address],
      typedList: [address],
      schemaList: [address],
      map: { home: address },
    });
    assertOnlyHides(house);
    assertOnlyHides(house.list);
    assertOnlyHides(house.bySchema);
  });

  it('holds for the discriminators of a subdocument', () => {
    @Schema()
    class Office {
      @Omit() @Prop() safe!: string;
    }
    const schema = new MongooseSchema({ places: [SchemaFactory.createForClass(Address)] });
    (schema.path('places') as any).discriminator('Office', SchemaFactory.createForClass(Office));
    assertOnlyHides(new (modelOf(schema))({ places: [{ __t: 'Office', ...address, safe: SECRET }] }));
  });

  it('does not reach another class with the same properties or name', () => {
    @Schema()
    class Commit {
      @Prop() name!: string;
      @Prop() hash!: string;
      @Prop({ type: [AddressSchema] }) addresses!: Address[];
    }
    assert.equal(written(new (modelFor(Commit, 'User'))({ hash: 'c8dc' })).hash, 'c8dc');
  });

  it('holds in a part of the schema, and is asked for where a copy has lost the link', () => {
    const schema = SchemaFactory.createForClass(User);
    const user = { name: 'Ida', hash: SECRET };
    for (const part of [schema.pick(['name', 'hash']), schema.clone().pick(['hash']), schema.omit(['name'])])
      assertOnlyHides(new (modelOf(part))(user));

    const copies = () => [
      new MongooseSchema({ age: Number }).add(schema as never),
      new MongooseSchema().add(schema.obj as never),
      new MongooseSchema({ hash: schema.obj.hash } as never),
      SchemaFactory.createForClass(Address).add(schema as never),
    ];
    for (const copy of copies()) {
      const message = /\.hash is hidden, but the Mongoose schema of .* has no link to that class/;
      assert.throws(() => written(new (modelOf(copy.clone()))(user)), message);
      assert.throws(() => written(new (modelOf(new MongooseSchema({ user: copy })))({ user })), message);
    }
    for (const copy of copies()) assertOnlyHides(new (modelOf(copy.loadClass(User)))(user));
  });

  it('refuses to choose between a parent and a subclass that adds no path, whatever the model is called', () => {
    @Schema()
    class Guest {
      @Prop() mail!: string;
    }
    @Schema()
    class ShyGuest extends Guest {
      @Omit() declare mail: string;
    }
    const mailOf = (type, name?: string) => written(new (modelFor(type, name))({ mail: 'a@b' })).mail;
    assert.throws(() => mailOf(ShyGuest, 'Guest'), /from Guest or from ShyGuest.*repeat a @Prop/);

    @Schema()
    class Host {
      @Prop() mail!: string;
    }
    @Schema()
    class ShyHost extends Host {
      @Omit() @Prop() declare mail: string;
    }
    assert.deepEqual([mailOf(Host, 'ShyHost'), mailOf(ShyHost, 'Host')], ['a@b', undefined]);
  });

  it('leaves out the alias of a hidden path, and asks about a virtual that reads one', () => {
    @Schema({ _id: false, toJSON: { virtuals: true } })
    class Login {
      @Prop() name!: string;
      @Omit() @Prop({ alias: 'password' }) hash!: string;
    }
    const schema = SchemaFactory.createForClass(Login);
    schema.virtual('initial').get((_, __, login) => login.name[0]);
    assertOnlyHides(new (modelOf(schema.clone()))({ name: 'Ida', hash: SECRET }));

    schema.virtual('hasHash').get((_, __, login) => !!login.hash);
    const Logins = modelOf(schema);
    const login = new Logins({ name: 'Ida', hash: SECRET });
    assert.throws(() => written(login), /the virtual hasHash is made from the hidden hash/);
    decorate(Logins, { hasHash: ReadOnly() });
    assert.equal(written(login).hasHash, true);
  });

  it('names, formats, computes and follows profiles', () => {
    @Schema({ _id: false })
    class Event {
      @JsonName('label') @Prop() title!: string;
      @DateFormat('unix') @Prop() at!: Date;
      @Omit({ profile: 'public' }) @Prop() host!: string;
      @Field(t.map(String, t.int)) @Prop({ type: Map, of: Number }) seats!: Map<string, number>;
      @Expose({ name: 'town' }) @Prop() city!: string;
      @Field() get shout(): string {
        return this.title.toUpperCase();
      }
    }
    const event = new (modelFor(Event))({
      title: 'Fair',
      at: 5000,
      host: 'Ida',
      seats: { a: 1 },
      city: 'Ely',
    });
    const shown = { label: 'Fair', at: 5, seats: { a: 1 }, town: 'Ely', shout: 'FAIR' };
    assert.deepEqual(written(event), { ...shown, host: 'Ida' });
    assert.deepEqual(written(event, { profile: 'public' }), shown);
  });

  it("keeps what the schema's transform drops and masks, and asks about each key that it adds", () => {
    const transform = (_, { _id, note, pin, ...rest }) => ({
      ...rest,
      id: _id,
      card: '****',
      sort: 'payer',
      copy: rest.hash,
      moved: pin,
    });
    @Schema({ toJSON: { transform: transform as never } })
    class Payer {
      @Field() @Prop() card!: string;
      @Field() @Prop() note!: string;
      @Omit() @Prop() hash!: string;
      @Omit() @Prop() pin!: number;
    }
    const Payers = modelFor(Payer);
    const payer = new Payers({ card: SECRET, note: SECRET, hash: SECRET, pin: 4711 });
    assert.throws(() => written(payer), /makes "sort", which may hold a copy of what .* hides/);
    decorate(Payers, { sort: ReadOnly(), copy: Omit(), moved: Omit() });
    assert.deepEqual(written(payer), { id: payer.id, card: '****', sort: 'payer' });
  });

  it('writes a declared relation as its id or its document, and cuts it to another class', () => {
    class Card {
      @Field() name!: string;
      @Field() hash!: string;
    }
    @Schema()
    class Post {
      @Optional() @Prop({ type: ObjectId, ref: 'Account' }) author?: User;
      @Field([Address]) @Prop([AddressSchema]) places!: Address[];
      @Type(() => Address) @Prop([AddressSchema]) stops!: Address[];
      @Field(Card) @Prop({ type: ObjectId, ref: 'Account' }) editor!: Card;
    }
    const Posts = modelFor(Post);
    const author = new Accounts({ name: 'Ida', hash: SECRET });
    assertOnlyHides(new Posts({ author, places: [address], stops: [address] }));
    assertOnlyHides(new Posts({ author: author._id, places: [address] }));
    assert.deepEqual(written(new Posts({ editor: author })).editor, { name: 'Ida' });
  });

  it('takes an id or a document under the types that ids are given', () => {
    const relation = () => Prop({ type: ObjectId, ref: 'Account' });
    @Schema()
    class Task {
      @Field() _id!: string;
      @Field() @relation() owner!: string;
      @Field() @relation() tester!: Types.ObjectId;
      @Field() @relation() judge!: MongooseSchema.Types.ObjectId;
      @Omit() @Prop() note!: string;
    }
    const Tasks = modelFor(Task);
    const user = new Accounts({ name: 'Ida', hash: SECRET });
    for (const held of [user, user._id])
      assertOnlyHides(new Tasks({ owner: held, tester: held, judge: held, note: SECRET }));
  });

  it('leaves a document whole for a storage profile', () => {
    const documents = new Serializer({ profiles: { mongo: bsonProfile() } });
    const user = new Accounts({ name: 'Ida', hash: SECRET, addresses: [address] });
    const record = documents.toRecord(user, { profile: 'mongo' });
    assert.deepEqual(JSON.parse(JSON.stringify(record)), JSON.parse(JSON.stringify(user)));
  });

  it('refuses to read into a document by the few fields that are decorated', () => {
    assert.throws(() => serializer.patch(new Accounts(), { name: 'Ida' }), {
      name: 'DefinitionError',
      message: /Mongoose document.*patch\(document, data, \{ type: Changes \}\)/,
    });
  });

  it('patches a document by a class that says what input may set', () => {
    class Changes {
      @Field(String) name!: string;
    }
    const user = Accounts.hydrate({ name: 'Ada', hash: SECRET });
    serializer.patch(user, { name: 'Ida', hash: 'forged' }, { type: Changes });
    assert.deepEqual([user.name, user.hash, user.modifiedPaths()], ['Ida', SECRET, ['name']]);
  });

  it('leaves a hierarchy to Mongoose', () => {
    @Serializable({ tag: 'kind' })
    @Schema({ discriminatorKey: 'kind' })
    class Pet {
      @Omit() @Prop() chip!: string;
    }
    @Subtype('cat')
    @Schema()
    class Cat extends Pet {
      @Prop() lives!: number;
    }
    const Cats = modelFor(Pet).discriminator<any>('cat', SchemaFactory.createForClass(Cat));
    assertOnlyHides(new Cats({ chip: SECRET, lives: 9 }));
  });

  it('adds to the decorators of the model, and changes nothing for a call that names the class', () => {
    const Users = modelFor(User);
    decorate(Users, { name: Omit() });
    assertOnlyHides(new Users({ name: SECRET, hash: SECRET }));
    assert.deepEqual(written(new Accounts({ name: 'Ida', hash: SECRET }), { type: User }), {
      name: 'Ida',
      addresses: [],
    });
  });
});

describe('a class that a schema loads', () => {
  const definition = { name: String, hash: String };
  class Secretive {
    @Field() name!: string;
    @Omit() hash!: string;
  }

  it('holds for documents and subdocuments, with what it inherits', () => {
    class Author extends Secretive {
      @Field() get initial(): string {
        return this.name[0];
      }
    }
    const schema = new MongooseSchema(definition, { toJSON: { virtuals: true } }).loadClass(Author);
    const author = { name: 'Ida', hash: SECRET };
    assertOnlyHides(new (modelOf(schema))(author));
    assertOnlyHides(new (modelOf(new MongooseSchema({ authors: [schema] })))({ authors: [author] }));
  });

  it("is found though it has no method, whatever the model's name, and in a copy of the schema", () => {
    const schema = new MongooseSchema(definition).loadClass(class extends Secretive {});
    for (const each of [
      schema.clone(),
      schema.pick(['hash']),
      schema.omit(['name']),
      new MongooseSchema().add(schema as never),
    ])
      assertOnlyHides(new (modelOf(each))({ hash: SECRET }));
  });

  it("never silently replaces a schema's own toJSON", () => {
    const withoutName = () => ({});
    const early = new MongooseSchema(definition).method('toJSON', withoutName).loadClass(Secretive);
    const document = new (modelOf(early))({ name: 'Ida', hash: SECRET });
    assert.throws(() => JSON.stringify(document), /set schema\.methods\.toJSON after loadClass/);
    assert.throws(() => serializer.stringify(document), /set schema\.methods\.toJSON after loadClass/);
    const late = new MongooseSchema(definition).loadClass(Secretive).method('toJSON', withoutName);
    assert.equal(JSON.stringify(new (modelOf(late))({ name: 'Ida', hash: SECRET })), '{}');
  });

  it('is asked for where only its getters were loaded', () => {
    class Author extends Secretive {
      @Field() get initial(): string {
        return 'I';
      }
    }
    const Authors = modelOf(new MongooseSchema(definition).loadClass(Author, true));
    assert.throws(() => written(new Authors({ hash: SECRET })), /Author\.hash is hidden/);
  });

  it("is asked for where only the model's name points to it", () => {
    const Unlinked = modelOf(new MongooseSchema(definition), Secretive.name);
    const document = new Unlinked({ name: 'Ida', hash: SECRET });
    assert.throws(() => serializer.stringify({ document }), {
      name: 'DefinitionError',
      message: /^Secretive\.hash is hidden.*decorate\(model, \{ hash: Omit\(\) \}\)/,
    });
    assert.equal(written(new Unlinked({ name: 'Ida' })).name, 'Ida');
    assert.deepEqual(written(document, { type: Secretive }), { name: 'Ida' });
    decorate(Unlinked, { hash: Field() });
    assert.equal(written(document).hash, SECRET);
  });

  it('is not asked for where the key is not hidden in the profile, or not written', () => {
    class Reader {
      @Omit({ profile: 'public' }) name!: string;
      @Omit() hash!: string;
    }
    const transform = (_, { hash, ...rest }) => rest;
    const Readers = modelOf(new MongooseSchema(definition, { toJSON: { transform } } as object), Reader.name);
    const reader = new Readers({ name: 'Ida', hash: SECRET });
    assert.equal(new Serializer().stringify(reader), JSON.stringify(reader));
    assert.throws(() => serializer.stringify(reader, { profile: 'public' }), /Reader\.name is hidden/);
  });
});

let sent: unknown;

@Controller()
class Documents {
  constructor(
    @InjectModel('Account') private readonly users: Model<any>,
    @InjectModel(Admin.name) private readonly admins: Model<any>,
    @InjectModel(Group.name) private readonly groups: Model<any>,
    @InjectModel(Legacy.name) private readonly legacy: Model<any>,
  ) {}

  @Get('user') async user() {
    sent = await this.users.create({ name: 'Ida', hash: SECRET, addresses: [address] });
    return sent;
  }

  @Get('admin') async admin() {
    const { id } = await this.admins.create({ name: 'Bo', hash: SECRET, level: 2, token: SECRET });
    sent = { items: await this.users.find({ _id: id }) };
    return sent;
  }

  @Get('group') async group() {
    const { id } = await this.groups.create({ name: 'Reds', members: [await this.user()] });
    sent = await this.groups.findById(id).populate('members');
    return sent;
  }

  @Get('legacy') old() {
    return this.legacy.create({ name: 'Ida', pin: '4711' });
  }
}

@Controller('intercepted')
@UseInterceptors(ClassSerializerInterceptor)
class Intercepted extends Documents {}

const featureOf = (type, name = type.name) => ({ name, schema: SchemaFactory.createForClass(type) });

for (const gradual of [false, true]) {
  const imports = [
    TagwireModule.forRoot({ gradual }),
    MongooseModule.forRoot(url, { dbName }),
    MongooseModule.forFeature([
      { ...featureOf(User, 'Account'), discriminators: [featureOf(Admin)] },
      featureOf(Legacy),
    ]),
    MongooseModule.forFeatureAsync([{ name: Group.name, useFactory: () => featureOf(Group).schema }]),
  ];
  const controllers = gradual ? [Documents, Intercepted] : [Documents];
  onBothPlatforms(`MongooseModule with gradual: ${gradual}`, { imports, controllers }, (client) => {
    for (const path of [
      '/user',
      '/admin',
      '/group',
      ...(gradual ? ['/intercepted/user', '/intercepted/admin'] : []),
    ]) {
      it(`answers ${path} as Mongoose would, less what is hidden`, async () => {
        const { text } = await client.get(path);
        assert.match(JSON.stringify(sent), /top secret/);
        assert.deepEqual(JSON.parse(text), lessSecrets(sent));
      });
    }

    if (gradual) {
      it('hides in the relations of a document that the old interceptor takes apart', async () => {
        const { text } = await client.get('/intercepted/group');
        assert.match(text, /"name":"Ida"/);
        assert.doesNotMatch(text, /top secret/);
      });
    }

    it(gradual ? 'leaves a class with only @Exclude as it was' : 'honours @Exclude', async () => {
      const { name, pin } = JSON.parse((await client.get('/legacy')).text);
      assert.deepEqual([name, pin], ['Ida', gradual ? '4711' : undefined]);
    });
  });
}
