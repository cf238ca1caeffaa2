// Runs pages in real Chromium behind verify's gateway, where no request leaves this machine.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { closeProfile, launchBrowser, openProfile } from '../../src/verify/browser.js';

const require = createRequire(import.meta.url);

export const SDK_URL = 'https://sdk-cdn.mypurecloud.com/javascript/latest/purecloud-platform-client-v2.min.js';
export const JQUERY_URL = 'https://code.jquery.com/jquery-3.7.1.min.js';
export const LIBRARIES = {
  [SDK_URL]: require.resolve('purecloud-platform-client-v2/dist/web-cjs/purecloud-platform-client-v2.min.js'),
  [JQUERY_URL]: require.resolve('jquery/dist/jquery.min.js'),
};

export const library = (url) => readFileSync(LIBRARIES[url]);

/** Waits for a value as long as a busy machine may need. */
export const eventually = (read) => expect.poll(read, { timeout: 40_000, interval: 40 });

/** One browser for the test file. The function that it returns opens a profile that closes with the test. */
export function useBrowser(launchOptions = {}) {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser(undefined, launchOptions);
  });
  afterAll(() => browser?.close());
  return async (network) => {
    const context = await openProfile(browser, network);
    onTestFinished(() => closeProfile(context));
    return context;
  };
}

export function folderOf(files) {
  const root = mkdtempSync(join(tmpdir(), 'pkce app é '));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

export async function loopbackServer(listener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { server, origin: `http://127.0.0.1:${server.address().port}` };
}

/** The flags that keep a run of the executable on this machine, with time enough for a busy one. */
export const OFFLINE_FLAGS = [
  ...['--offline', '--timeout', '60'],
  ...Object.entries(LIBRARIES).flatMap(([url, file]) => ['--map', `${url}=${file}`]),
];

/** Runs the built executable. */
export const cli = (...args) =>
  new Promise((resolve) => {
    execFile(process.execPath, ['dist/cli.js', ...args], (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
