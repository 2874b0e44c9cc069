// Runs test/go: tagwire against a real Go program, which uses only the standard library.
//   [SEED=n] npm run test:go
// The Go on the PATH is used, and must be 1.24 or later. If there is none, conda-forge's is installed.
import { join } from 'node:path';
import { obtain } from './databases/install.mjs';
import { root, run, setUp, tsc } from './tools.mjs';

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
run(go.path, ['build', '-buildvcs=false', '-o', peer], {
  cwd: join(root, 'test/go/peer'),
  env: { ...process.env, CGO_ENABLED: '0', GOPROXY: 'off', GOTOOLCHAIN: 'local' },
});
tsc('-p', 'test/go');
run(process.execPath, ['--test', '--test-reporter=spec', join(outDir, 'test/go/conformance.test.js')], {
  env: { ...process.env, TAGWIRE_GO_PEER: peer },
});
