// Checks the types of all but the tests, which `npm test` checks. The examples and the benchmarks import the
// package by its name, so it is built first.
import { setUp, tsc } from './tools.mjs';

setUp();
for (const project of ['.', 'scripts', 'examples', 'benchmarks']) tsc('-p', project);
