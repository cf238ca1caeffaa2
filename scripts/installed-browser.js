// The browser that `verify` would use. The build does not export its search, so this loads that from the source.
import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { chromium } from 'playwright-core';

const source = readFileSync(new URL('../src/verify/find-browser.ts', import.meta.url), 'utf8');
const { code } = transformSync(source, { loader: 'ts' });
const { findBrowser } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

export const installedBrowser = () => findBrowser(chromium.executablePath());
