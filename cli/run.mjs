// Runs the command from a clone.
//   npm run -s tagwire -- from-go ./api --out src/api
import { buildIfStale } from './set-up.mjs';

await buildIfStale();
// npm runs a script in the package's folder, but the user's paths start where the user stands.
if (process.env.npm_lifecycle_event === 'tagwire') process.chdir(process.env.INIT_CWD ?? '.');
await import('./dist/main.js');
