// Patches, copies, queries and rows, each against what one would write without tagwire.
import { runDuels } from '../support/duel';
import { cloneDuels } from './clone';
import { patchDuels } from './patch';
import { queryDuels } from './query';
import { rowDuels } from './rows';
import { shapeDuels } from './shapes';

runDuels(__filename, { ...patchDuels, ...queryDuels, ...cloneDuels, ...rowDuels, ...shapeDuels });
