// Which files `tagwire from-go` reads, and where it finds an import.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { echo, Project } from './support/project';

const exportsOf = (project: Project): string[] =>
  Array.from(
    project.read('src/api/index.ts').matchAll(/^export (?:type )?\{ (\w+) \}/gm),
    ([, name]) => name,
  ).sort();

test('files are chosen as go build does on Linux', () => {
  const taken = {
    'linux.go': '',
    'windows.go': '',
    'a_linux.go': '',
    'a_linux_amd64.go': '',
    'a_unix.go': '',
    'b.go': '//go:build (linux || darwin) && !arm64 && go1.21\n\n',
    'c.go': '// +build darwin linux,amd64\n\n',
    'd.go': '// +build windows\n',
    'e.go': '/*\n//go:build ignore\n*/\n',
    'f.go': '\ufeff//go:build unix\r\n// +build windows\r\n\r\n',
  };
  const skipped = {
    'a_test.go': '',
    'a_windows.go': '',
    'a_linux_arm64.go': '',
    'a_darwin_amd64.pb.go': '',
    '_a.go': '',
    '.a.go': '',
    'g.go': '// Copyright\n\n//go:build ignore\n\n',
    'h.go': '//go:build !linux\n',
    'i.go': '// +build linux\n// +build integration\n\n',
    'inner/a.go': '',
  };
  const files = (headers: Record<string, string>, prefix: string) =>
    Object.entries(headers).map(([name, header], index) => [
      `p/${name}`,
      `${header}package p\ntype ${prefix}${index} struct{}`,
    ]);
  const project = new Project(Object.fromEntries([...files(taken, 'Taken'), ...files(skipped, 'Skipped')]));
  project.generate('from-go', 'p');
  assert.deepEqual(
    exportsOf(project),
    Object.keys(taken).map((_, index) => `Taken${index}`),
  );
});

test('DIR/... takes the packages below, and two structs of one name get their packages before it', async () => {
  const struct = (name: string, type: string) => `package v1\ntype Item struct{ ${name} ${type} }`;
  const project = new Project({
    'go.mod': 'module example.com/api',
    'apps/v1/a.go': 'package v1\nimport core "example.com/api/core/v1"\ntype Item struct{ Core core.Item }',
    'core/v1/a.go': struct('Size', 'int'),
    'core/testdata/a.go': struct('Test', 'int'),
    'vendor/x/a.go': struct('Vendor', 'int'),
    'other/go.mod': 'module example.com/other',
    'other/a.go': struct('Other', 'int'),
  });
  project.generate('from-go', './...');
  const all = project.contents('src/api');
  assert.deepEqual(exportsOf(project), ['AppsV1Item', 'CoreV1Item']);
  project.generate('from-go', 'core/v1', 'apps/v1');
  assert.deepEqual(project.contents('src/api'), all);

  const api = await project.load();
  assert.equal(echo(api, api.AppsV1Item, '{}'), '{"Core":{"Size":0}}');
  assert.equal((await project.import('legacy/api/core-v1/index.js')).Item, api.CoreV1Item);
});

test('imports are followed through go.mod, go.work, vendor and the module cache', async () => {
  const library = (name: string, type: string, more = '') =>
    `package ${name}\n${more}\ntype ${type} struct{ From${type} int }\ntype Unused struct{}`;
  const project = new Project({
    'go.work': 'go 1.24\nuse (\n./app\n./sibling\n)',
    'app/go.mod': `module example.com/app // the main one
      require example.com/Cached/v2 v2.1.0
      require (
        "example.com/replaced" v1.0.0 // indirect
        example.com/forked v1.0.0
        example.com/vendored v1.0.0
      )
      replace example.com/replaced => ../local
      replace example.com/forked v1.0.0 => example.com/fork v1.2.0`,
    'app/api/api.go': `package api
      import (
        "example.com/app/internal/go-things"
        "example.com/Cached/v2/deep"
        "example.com/forked"
        . "example.com/replaced"
        "example.com/sibling"
        renamed "example.com/vendored"
        "github.com/google/uuid"
      )
      type All struct { oddly.Own; deep.Cached; forked.Fork; Local; sibling.Sibling; renamed.Vendored; ID uuid.UUID }`,
    'app/internal/go-things/a.go': library('oddly', 'Own'),
    'app/vendor/example.com/vendored/a.go': library('vendored', 'Vendored'),
    'local/a.go': library('replaced', 'Local'),
    'sibling/go.mod': 'module example.com/sibling',
    'sibling/a.go': library('sibling', 'Sibling'),
    'cache/example.com/!cached/v2@v2.1.0/deep/a.go': library('deep', 'Cached'),
    'cache/example.com/fork@v1.2.0/a.go': library('forked', 'Fork'),
  });
  project.env = { GOMODCACHE: project.path('cache') };
  assert.doesNotMatch(project.generate('from-go', 'app/api'), /could not/);
  assert.deepEqual(exportsOf(project), ['All', 'Cached', 'Fork', 'Local', 'Own', 'Sibling', 'Vendored']);
  const api = await project.load();
  assert.equal(
    echo(api, api.All, '{}'),
    '{"FromOwn":0,"FromCached":0,"FromFork":0,"FromLocal":0,"FromSibling":0,"FromVendored":0,"ID":"00000000-0000-0000-0000-000000000000"}',
  );
});

test('with no go.mod, the given folders find each other', () => {
  const project = new Project({
    'a/a.go': 'package a\nimport "example.com/x/b"\ntype A struct{ B b.B }',
    'b/b.go': 'package b\ntype B struct{}',
  });
  assert.doesNotMatch(project.generate('from-go', 'a', 'b'), /could not/);
  assert.match(project.read('src/api/a/A.ts'), /new B\(\)/);
});

test("Kubernetes' own types are known without their source", async () => {
  const project = new Project({
    'p/a.go': `package p
      import (
        "k8s.io/apimachinery/pkg/api/resource"
        metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
        "k8s.io/apimachinery/pkg/util/intstr"
      )
      type Lease struct { At, Never metav1.Time; Renewed *metav1.MicroTime; Size resource.Quantity; Port intstr.IntOrString }`,
  });
  assert.doesNotMatch(project.generate('from-go', 'p'), /could not/);
  const api = await project.load();
  const text =
    '{"At":"2024-06-09T07:45:00Z","Never":null,"Renewed":"2024-06-09T07:45:00.500000Z","Size":"1Gi","Port":"http"}';
  assert.equal(echo(api, api.Lease, text), text);
  assert.equal(echo(api, api.Lease, '{}'), '{"At":null,"Never":null,"Renewed":null,"Size":"0","Port":0}');
  assert.doesNotMatch(project.generate('from-go', 'p', '--map', 'metav1.Time=String'), /could not/);
});
