// Plain objects under the class that a handler is recorded to return.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Controller, Get, Res, UseInterceptors } from '@nestjs/common';
import { ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { Exclude, plainToInstance } from 'class-transformer';
import { map } from 'rxjs';
import { Field, JsonName, Omit, t } from 'tagwire';
import { Serialize } from 'tagwire/nestjs';
import { onBothPlatforms } from '../../support/nest.js';

class User {
  @JsonName('full_name') name: string = 'Kit';
  @JsonName('password_hash') @Omit() hash: string = 'secret';
  @Omit({ except: 'admin' }) email: string = 'kit@example.com';
}
class Team {
  @Field([User]) members!: User[];
  @Field(t.record(User)) byRole!: Record<string, User>;
}
class Legacy {
  name!: string;
  @Exclude() hash!: string;
}
class Page {
  @ApiProperty({ type: [Legacy] }) items!: Legacy[];
}

class Post {
  @Omit() lines!: string[];
  @Field() get text(): string {
    return this.lines.join();
  }
}

const row = () => Object.freeze({ ...new User(), password_hash: 'secret', token: 't' });
const SHOWN = { name: 'Kit', token: 't' };

@Controller()
class Rows {
  @Get('returned') returned(): User {
    return row();
  }
  @Get('documented') @ApiOkResponse({ type: [User] }) async documented() {
    return [row()];
  }
  @Get('nested') nested(): Team {
    return { members: [row()], byRole: { lead: row() } };
  }
  @Get('admin') @Serialize({ profile: 'admin' }) admin(): User {
    return row();
  }
  @Get('wrapped')
  @UseInterceptors({ intercept: (_context, next) => next.handle().pipe(map((data) => ({ data }))) })
  wrapped(): User {
    return row();
  }
  @Get('own') @ApiOkResponse({ type: User }) own(@Res() response) {
    response.send(row());
  }
  @Get('made')
  @ApiOkResponse({ type: Post })
  @UseInterceptors({
    intercept: (_context, next) => next.handle().pipe(map((data) => plainToInstance(Post, data))),
  })
  made() {
    return { lines: ['a', 'b'] };
  }
  @Get('page') page(): Page {
    return { items: [{ name: 'Kit', hash: 'secret' }] };
  }
}

for (const gradual of [false, true]) {
  onBothPlatforms(
    `rows${gradual ? ', under gradual' : ''}`,
    { controllers: [Rows], options: { gradual } },
    (client) => {
      const jsonOf = async (path) => (await client.get(path)).json;

      test('they lose the keys that the class hides, at any depth, and keep the others', async () => {
        for (const path of ['/returned', '/own']) assert.deepEqual(await jsonOf(path), SHOWN);
        assert.deepEqual(await jsonOf('/documented'), [SHOWN]);
        assert.deepEqual(await jsonOf('/nested'), { members: [SHOWN], byRole: { lead: SHOWN } });
        assert.deepEqual(await jsonOf('/wrapped'), { data: SHOWN });
        assert.deepEqual(await jsonOf('/admin'), { ...SHOWN, email: 'kit@example.com' });
      });

      test('an interceptor may still make an instance of that class, whose getter reads what is hidden', async () => {
        assert.deepEqual(await jsonOf('/made'), { text: 'a,b' });
      });

      test("class-transformer's decorators count once their class has moved", async () => {
        assert.deepEqual(await jsonOf('/page'), {
          items: [gradual ? { name: 'Kit', hash: 'secret' } : { name: 'Kit' }],
        });
      });
    },
  );
}
