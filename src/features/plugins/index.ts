import { type PluginsExtension } from '../../core/resolve/extensions.js';
import { awaitAsyncChecks } from './async-checks.js';
import { runPluginChecks } from './checks.js';
import { askPlugins, checksOf, hidingOf, propertiesOf } from './declare.js';
import { looseKind } from './lenient.js';

export const plugins: PluginsExtension = {
  declare: askPlugins,
  hidingOf,
  lenientKind: looseKind,
  propertiesOf,
  checksOf,
  check: runPluginChecks,
  awaitChecks: awaitAsyncChecks,
};
