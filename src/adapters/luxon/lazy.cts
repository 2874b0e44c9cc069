// Stands for `luxon` in the file that Node loads, so that a program which never needs Luxon never loads it.
let luxon: Record<string, unknown> | undefined;

for (const name of ['DateTime', 'Duration', 'IANAZone', 'Settings']) {
  Object.defineProperty(exports, name, {
    enumerable: true,
    get() {
      luxon ??= require('luxon');
      return luxon?.[name];
    },
  });
}
