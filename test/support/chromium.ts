import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

/** Starts the machine's Chromium, with nothing that would reach the network by itself. */
export function launchChromium(): Promise<Browser> {
  const executablePath =
    process.env.CHROMIUM ??
    process.env.PATH?.split(delimiter)
      .map((folder) => join(folder, 'chromium'))
      .find(existsSync) ??
    assert.fail('install Chromium, or set CHROMIUM to its path');
  const args = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map(
    (name) => `--disable-${name}`,
  );
  return chromium.launch({ executablePath, args: [...args, '--no-first-run'] });
}
