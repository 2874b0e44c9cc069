import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { serializer } from 'tagwire';
import { Area, Catalog, Show } from '../../benchmarks/workloads/citm/model';
import { Account, AccountType } from '../../examples/github/common';
import { Association, IssuesEvent, Lifetime, Milestone, State } from '../../examples/github/issues';
import { Commit, PushEvent } from '../../examples/github/push';
import { eventClassOf, webhooks } from '../../examples/github/webhooks';
import { needsShared, readSharedJson, sharedPath } from '../support/shared';

const sample = () => JSON.parse(readFileSync('examples/github/sample.json', 'utf8'));

describe("GitHub's webhook payloads", needsShared('data/github-webhooks'), () => {
  const payload = (name: string) => readSharedJson(`data/github-webhooks/${name}.payload.json`);

  for (const [folder, type, count] of [
    ['push', PushEvent, 6],
    ['issues', IssuesEvent, 28],
  ] as const) {
    test(`all ${count} ${folder} payloads read to instances, and write back equal`, () => {
      const path = sharedPath(`data/github-webhooks/${folder}`);
      const files = readdirSync(path);
      assert.equal(files.length, count);
      for (const file of files) {
        const bytes = readFileSync(join(path, file));
        const data = JSON.parse(bytes.toString());
        const event = webhooks.parse(eventClassOf(data)!, bytes);
        assert.ok(event instanceof type, file);
        assert.ok(event.sender instanceof Account, file);
        assert.equal(
          event.repository.dates.updatedAt.getTime(),
          Date.parse(data.repository.updated_at),
          file,
        );
        assert.deepEqual(webhooks.toJSON(event), data, file);
        assert.deepEqual(JSON.parse(webhooks.stringify(event)), data, file);
        assert.deepEqual(webhooks.toJSON(webhooks.fromJSON(eventClassOf(data)!, data)), data, file);
        assert.doesNotMatch(webhooks.stringify(event, { profile: 'digest' }), /node_id|"email"/, file);
      }
    });
  }

  test("a repository's Unix seconds in a push and its text in an issue are the same date", () => {
    const push = webhooks.fromJSON(PushEvent, payload('push/with-new-branch'));
    const issues = webhooks.fromJSON(IssuesEvent, payload('issues/opened'));
    assert.deepEqual(push.repository.dates.createdAt, new Date('2019-05-15T15:19:25Z'));
    assert.deepEqual(issues.repository.dates.createdAt, push.repository.dates.createdAt);
  });

  test('an issue has enums, nulls, an embedded class and its undeclared keys', () => {
    const { issue } = webhooks.fromJSON(IssuesEvent, payload('issues/milestoned'));
    assert.equal(issue.state, State.Open);
    assert.equal(issue.authorAssociation, Association.Owner);
    assert.equal(issue.user!.type, AccountType.User);
    assert.ok(issue.lifetime instanceof Lifetime);
    assert.equal(issue.lifetime.closedAt, null);
    assert.ok(issue.milestone instanceof Milestone);
    assert.deepEqual(issue.milestone.dueOn, new Date('2019-05-23T07:00:00Z'));
    assert.equal(issue.rest.comments, 0);
    assert.equal('created_at' in issue.rest, false);
  });

  test("a commit keeps its author's offset", () => {
    const data = payload('push/with-new-branch');
    data.commits[0].timestamp = '2019-05-15T20:49:25+05:30';
    const event = webhooks.fromJSON(PushEvent, data);
    assert.ok(event.commits[0] instanceof Commit);
    assert.equal(event.commits[0].timestamp.offset, 330);
    assert.deepEqual(webhooks.toJSON(event), data);
    const digest: any = webhooks.toJSON(event, { profile: 'digest' });
    assert.equal(digest.commits[0].timestamp, '15 May 2019, 15:19 UTC');
    assert.equal(digest.repo.createdAt, '15 May 2019, 15:19 UTC');
  });
});

describe('the GitHub example', () => {
  const folder = mkdtempSync(join(tmpdir(), 'tagwire-example-'));
  let started: { status: number | null; stdout: string; stderr: string };

  // Through the script that `npm start` runs, which also compiles the program for the tests below.
  before(() => {
    writeFileSync(join(folder, 'event.json'), JSON.stringify({ ...sample(), action: 'closed' }));
    const env = { ...process.env, npm_lifecycle_script: 'node scripts/example.mjs github', INIT_CWD: folder };
    started = spawnSync(process.execPath, ['scripts/example.mjs', 'github', 'event.json'], {
      env,
      encoding: 'utf8',
    });
  });
  after(() => rmSync(folder, { recursive: true }));

  function runOn(...args: string[]) {
    return spawnSync(process.execPath, [resolve('.build/examples/github/main.js'), ...args], {
      cwd: folder,
      encoding: 'utf8',
    });
  }

  test('prints both profiles and an error, for a path relative to where npm was run', () => {
    assert.equal(started.status, 0, started.stderr + started.stdout);
    assert.match(started.stdout, /^IssuesEvent: issue #42 was closed/);
    assert.match(started.stdout, /"full_name": "example\/kettle".*"slug": "example\/kettle".*2023-02-30/s);
  });

  test('reads its own sample when it is given no path', () => {
    assert.match(runOn().stdout, /^IssuesEvent: issue #42 was labeled/);
  });

  for (const [file, content, message] of [
    ['missing.json', undefined, /Cannot read missing\.json: no such file/],
    ['cut-off.json', '{\n"action": "ope', /cut-off\.json.*line 2/s],
    ['other.json', '{"zen": "Ping"}', /other\.json is not a push or issues payload/],
    ['wrong.json', JSON.stringify({ ...sample(), action: 'eaten' }), /wrong\.json.*action.*"eaten"/s],
  ] as const) {
    test(`fails with a plain message for ${file}`, () => {
      if (content) writeFileSync(join(folder, file), content);
      const { status, stdout, stderr } = runOn(file);
      assert.deepEqual({ status, stdout }, { status: 1, stdout: '' });
      assert.match(stderr, message);
      assert.doesNotMatch(stderr, /main\.js/);
    });
  }

  test('the digest has other names, other dates and fewer fields', () => {
    assert.deepEqual(webhooks.toJSON(webhooks.fromJSON(IssuesEvent, sample()), { profile: 'digest' }), {
      action: 'labeled',
      issue: {
        number: 42,
        title: 'The kettle reports 212 degrees in metric mode',
        state: 'open',
        author: { handle: 'mira', type: 'User' },
        authorAssociation: 'first-time-contributor',
        labels: [{ name: 'bug' }],
        opened: '10 Mar 2024, 08:15 UTC',
        closed: null,
      },
      label: { name: 'bug' },
      repo: {
        id: 9001,
        slug: 'example/kettle',
        private: false,
        visibility: 'public',
        description: null,
        defaultBranch: 'main',
        createdAt: '22 May 2021, 18:31 UTC',
        updatedAt: '1 Mar 2024, 09:00 UTC',
        pushedAt: '9 Mar 2024, 21:05 UTC',
      },
      actor: { handle: 'triage[bot]', type: 'Bot' },
    });
  });
});

describe('the citm catalogue', needsShared('data/citm'), () => {
  test('reads to classes with maps, dates and nulls, and writes back equal', () => {
    const bytes = readFileSync(sharedPath('data/citm/citm_catalog.json'));
    const catalog = serializer.parse(Catalog, bytes);
    assert.equal(catalog.events.size, 184);
    assert.equal(catalog.performances.length, 243);
    const show = catalog.events.get(138586341);
    assert.ok(show instanceof Show);
    assert.equal(show.name, '30th Anniversary Tour');
    assert.equal(show.subtitle, null);
    assert.deepEqual(catalog.venueNames, new Map([['PLEYEL_PLEYEL', 'Salle Pleyel']]));
    assert.deepEqual(catalog.performances[0].start, new Date('2013-07-01T18:00:00Z'));
    assert.ok(catalog.performances[0].seatCategories[0].areas[0] instanceof Area);

    const data = JSON.parse(bytes.toString());
    assert.deepEqual(serializer.toJSON(catalog), data);
    assert.deepEqual(JSON.parse(serializer.stringify(catalog)), data);
  });
});
