import { describe } from 'node:test';
import { createDatabase, mysqlServers } from './mysql-servers.js';
import { urlOf } from './sql-suite.js';
import { itMapsEntities } from './typeorm-suite.js';

describe('TypeORM on SQLite', () => {
  itMapsEntities({
    type: 'better-sqlite3',
    database: ':memory:',
    prepareDatabase: (database) => database.defaultSafeIntegers(),
  });
});

describe('TypeORM on PostgreSQL', () =>
  itMapsEntities({ type: 'postgres', url: urlOf('TAGWIRE_POSTGRES_URL') }));

for (const [server, url] of mysqlServers) {
  describe(server, () => {
    const database = createDatabase(url);
    describe('under TypeORM', () =>
      itMapsEntities({ type: server === 'MySQL' ? 'mysql' : 'mariadb', url, database }));
  });
}
