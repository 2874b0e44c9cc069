// Runs test/go: tagwire and `tagwire from-go` against a real Go program, which uses only the standard library.
//   [SEED=n] npm run test:go
// The Go on the PATH is used, and must be 1.24 or later. If there is none, conda-forge's is installed.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { obtain } from './databases/install.mjs';
import { filesIn, root, run, runTests, setUp, tsc } from './tools.mjs';

const outDir = join(root, '.build/go');
const peer = join(outDir, process.platform === 'win32' ? 'peer.exe' : 'peer');

setUp();
const go = obtain({ program: 'go', conda: 'go-nocgo' });
if (!go) {
  console.error(
    "Go is needed. Put it on the PATH; or micromamba, mamba or conda, to install conda-forge's build.",
  );
  process.exit(1);
}
run(go.path, ['version']);
const env = { ...process.env, CGO_ENABLED: '0', GOPROXY: 'off', GOTOOLCHAIN: 'local' };
run(go.path, ['build', '-buildvcs=false', '-o', peer], { cwd: join(root, 'test/go/peer'), env });
run(process.execPath, ['cli/run.mjs', 'from-go', 'test/go/peer', '--out', 'test/go/generated']);
// Here the classes import tagwire from within its own package, which a nearer manifest would hide.
for (const file of filesIn('test/go/generated')) if (file.endsWith('package.json')) rmSync(file);
tsc('-p', 'test/go');
const tests = ['conformance', 'random-structs'].map((name) => join(outDir, `test/go/${name}.test.js`));
runTests(tests, { ...env, TAGWIRE_GO: go.path, TAGWIRE_GO_PEER: peer });
