// One class for JSON, SQL and MongoDB. The records are what the drivers take and give.
import { DateFormat, Field, JsonName, Nullable, Omit, OmitEmpty, Optional, Serializer, t } from 'tagwire';
import { bsonProfile, objectId } from 'tagwire/bson';
import { sqlProfile } from 'tagwire/sql';

const api = new Serializer({ profiles: { mysql: sqlProfile({ dialect: 'mysql' }), mongo: bsonProfile() } });

// A column has a name and a format of its own.
class Book {
  @JsonName('published_date')
  @DateFormat('yyyyMMdd')
  @JsonName('publishing_date', { profile: 'mysql' })
  @DateFormat('date', { profile: 'mysql' })
  @Nullable(Date)
  published!: Date | null;
}

const rows = [{ publishing_date: '2020-03-12' }, { publishing_date: null }];
console.log(api.stringify(api.fromRecord([Book], rows, { profile: 'mysql' })));
// => [{"published_date":"20200312"},{"published_date":null}]

// Only MongoDB has the `_id`. Only JSON leaves out an alliance that is null.
class Character {
  @Field(objectId) @Optional() @Omit({ profile: ['default', 'mysql'] }) _id?: string;
  @Field() name = 'Kit';
  @JsonName('alliance_id', { profile: ['default', 'mysql', 'mongo'] })
  @Nullable(t.int64)
  @OmitEmpty()
  alliance: bigint | null = null;
}

const kit = Object.assign(new Character(), { _id: '65e18a80f1d2c3b4a5968778' });
console.log(api.stringify(kit), api.toRecord(kit, { profile: 'mysql' }));
// => {"name":"Kit"} { name: 'Kit', alliance_id: null }

kit.alliance = 99000001n;
console.log(api.toRecord(kit, { profile: 'mongo' }));
// => {
// =>   _id: new ObjectId('65e18a80f1d2c3b4a5968778'),
// =>   name: 'Kit',
// =>   alliance_id: new Long('99000001')
// => }
