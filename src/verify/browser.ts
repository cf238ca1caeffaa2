import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, BrowserContext, LaunchOptions } from 'playwright-core';
import { UserError, messageOf } from '../model/errors.js';
import { CERTIFICATE } from './certificate.js';
import { findBrowser, isExecutable } from './find-browser.js';
import { startGateway, type Network } from './gateway.js';

const ISOLATION = [
  // The browser can resolve no name, so whatever does not go through a gateway goes nowhere.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  // A system proxy would resolve names on the browser's behalf.
  '--no-proxy-server',
  '--disable-quic',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  // Only the gateway's key is trusted in addition: other hosts' certificates are checked as usual.
  `--ignore-certificate-errors-spki-list=${CERTIFICATE.keyHash}`,
];

const LONGEST_CLOSE_MS = 10_000;

export const firstLine = (error: unknown): string => messageOf(error).split('\n', 1)[0] ?? '';

export async function launchBrowser(path?: string, options: LaunchOptions = {}): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  const executablePath = path ?? findBrowser(chromium.executablePath());
  if (!executablePath) {
    throw new UserError('Found no Chrome, Chromium or Edge. Install one, or give its path with --browser.');
  }
  if (!isExecutable(executablePath)) throw new UserError(`Cannot start ${executablePath}: no such program`);

  const launch = (chromiumSandbox: boolean): Promise<Browser> =>
    chromium.launch({ ...options, executablePath, chromiumSandbox, args: ISOLATION });
  try {
    // Chromium has no sandbox for root, nor in many containers.
    return await launch(process.getuid?.() !== 0).catch((error: unknown) => {
      if (/No usable sandbox|sandboxing failed/i.test(messageOf(error))) return launch(false);
      throw error;
    });
  } catch (error) {
    throw new UserError(`Cannot start ${executablePath}: ${firstLine(error)}`);
  }
}

/** A fresh profile whose every request, loopback included, goes to `network`. */
export async function openProfile(browser: Browser, network: Network): Promise<BrowserContext> {
  const gateway = await startGateway(network);
  try {
    const proxy = { server: gateway.address, bypass: '<-loopback>' };
    const context = await browser.newContext({ proxy, acceptDownloads: false });
    return context.on('close', () => gateway.close());
  } catch (error) {
    gateway.close();
    throw error;
  }
}

/** Chromium now and then never answers if a profile is closed while it navigates. Closing the browser ends that one too. */
export async function closeProfile(context: BrowserContext): Promise<void> {
  await Promise.race([context.close(), sleep(LONGEST_CLOSE_MS, undefined, { ref: false })]);
}
