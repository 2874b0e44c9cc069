/**
 * Generating a function costs as much as running the loop some hundred times. The first `free` functions of a program
 * are generated at once. Past those, a class waits for `uses` objects, so that many seldom used ones start fast.
 */
export const warmUp = { free: 8, uses: 16 };

export const isDue = (uses: number): boolean => --warmUp.free >= 0 || uses >= warmUp.uses;
