// What each type, rule and plugin costs.
import 'reflect-metadata';
import { runDuels } from '../support/duel';
import { ruleDuels } from './rules';
import { typeDuels } from './types';

runDuels(__filename, { ...ruleDuels, ...typeDuels });
