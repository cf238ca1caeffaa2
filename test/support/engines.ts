// The browsers that the helper's own tests run in. vitest.config.js names one for each project.
import { afterAll, beforeAll, onTestFinished } from 'vitest';
// From 1.65, Playwright sends a command that Firefox ESR does not know, so an older one is installed under this name.
import { firefox } from 'playwright-bidi';
import { installedFirefox } from '../../scripts/installed-firefox.js';
import { startGateway } from '../../src/verify/gateway.js';
import { useBrowser } from './browser.js';

export const IS_FIREFOX = process.env.HELPER_BROWSER === 'firefox';

/** An installed Firefox, through WebDriver BiDi. Like Chromium here, it reaches nothing but a gateway. */
function useFirefox() {
  let browser;
  let deadEnd;
  beforeAll(async () => {
    deadEnd = await startGateway({ tunnels: () => false, route: () => 'block' });
    browser = await firefox.launch({
      channel: 'moz-firefox',
      executablePath: installedFirefox(),
      proxy: { server: deadEnd.address },
      firefoxUserPrefs: {
        'network.dns.forceResolve': '127.0.0.1',
        'network.proxy.allow_hijacking_localhost': true,
        'network.proxy.failover_direct': false,
        'network.proxy.allow_bypass': false,
        // Starting a process for each site would take most of the tests' time.
        'fission.webContentIsolationStrategy': 0,
        'dom.ipc.processCount': 1,
        'dom.ipc.keepProcessesAlive.web': 1,
        'dom.ipc.processPrelaunch.enabled': false,
      },
    });
  });
  afterAll(async () => {
    await browser?.close();
    deadEnd?.close();
  });
  return async (network) => {
    const gateway = await startGateway(network);
    const context = await browser.newContext({ proxy: { server: gateway.address }, ignoreHTTPSErrors: true });
    onTestFinished(() => context.close().finally(gateway.close));
    return context;
  };
}

/** Playwright turns Chromium's back-forward cache off, but users have it on. */
export function useEngine({ blocksPopups = false } = {}) {
  if (IS_FIREFOX) return useFirefox();
  const ignoreDefaultArgs = ['--disable-back-forward-cache', ...(blocksPopups ? ['--disable-popup-blocking'] : [])];
  return useBrowser({ ignoreDefaultArgs });
}
