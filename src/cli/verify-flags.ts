import type { Argv, InferredOptionTypes } from 'yargs';
import { UserError } from '../model/errors.js';
import type { VerifyOptions } from '../verify/options.js';
import { ONE_VALUE, MANY_VALUES } from './flags.js';
import { printNotice } from './output.js';

const FLAGS = {
  build: { ...ONE_VALUE, describe: 'Command that builds the app; it runs in a temporary copy' },
  serve: { ...ONE_VALUE, describe: "Folder to serve (default: the build's output)" },
  start: { ...ONE_VALUE, describe: 'Command that serves the app at --url; it runs in a temporary copy' },
  url: { ...ONE_VALUE, describe: 'Address of the server that --start runs' },
  'allow-config-commands': { type: 'boolean', describe: "Run the config file's build and start commands" },
  site: { ...ONE_VALUE, describe: 'Public address of the app (default: from its redirect URI)' },
  open: { ...ONE_VALUE, describe: 'First address, such as /widget.html?lang=en' },
  click: { ...MANY_VALUES, describe: 'Selector of the sign-in control; repeat for more clicks' },
  map: { ...MANY_VALUES, describe: 'URL=FILE: serve this URL from disk; * in it matches anything' },
  offline: { type: 'boolean', describe: "Block the browser's requests that are not answered locally" },
  frame: { type: 'boolean', describe: 'Run the app in a frame' },
  'strict-frame': { type: 'boolean', describe: 'Run it in a frame with no storage, where login is refused' },
  timeout: { type: 'number', requiresArg: true, describe: 'Seconds to wait for each step (default: 20)' },
  browser: { ...ONE_VALUE, describe: 'Path of Chrome, Chromium or Edge' },
  screenshot: { ...ONE_VALUE, describe: 'PNG file for a failure (default: a temporary folder)' },
} as const;
const NAMES = Object.keys(FLAGS) as (keyof typeof FLAGS)[];

export const EXIT_CODES = { proven: 0, different: 1, unproven: 2 } as const;

export type BrowserFlags = InferredOptionTypes<typeof FLAGS>;
export type VerifyFlags = BrowserFlags & { verify: boolean | undefined };

export const withBrowserFlags = <T>(parser: Argv<T>, heading = 'Running the app:'): Argv<T & BrowserFlags> =>
  parser.options(FLAGS).group(NAMES, heading) as Argv<T & BrowserFlags>;

/** The flags that `fix` and `pr` share. */
export const withVerifyFlags = <T>(parser: Argv<T>, describe: string): Argv<T & VerifyFlags> =>
  withBrowserFlags(parser.option('verify', { type: 'boolean', describe }), 'With --verify:');

/** Splits at the last `=`, since a URL's query may hold others. */
function parseMapping(mapping: string): [url: string, file: string] {
  const split = mapping.lastIndexOf('=');
  if (split < 1 || split === mapping.length - 1) throw new UserError(`--map takes URL=FILE, not "${mapping}"`);
  return [mapping.slice(0, split), mapping.slice(split + 1)];
}

export function browserOptionsFrom(args: BrowserFlags & { config?: string }): VerifyOptions {
  const { build, serve, start, url, site, open, click, map = [], offline, timeout, browser, screenshot, config } = args;
  return {
    ...{ build, serve, start, url, site, open, click, offline, timeout, browser, screenshot, config },
    map: Object.fromEntries(map.map(parseMapping)),
    frame: args['strict-frame'] ? 'strict' : args.frame ? 'plain' : undefined,
    allowConfigCommands: args['allow-config-commands'],
    onProgress: printNotice,
  };
}

/** Undefined without --verify. A flag that would then do nothing is refused, lest the user take the result as proven. */
export function verifyOptionsFrom(
  args: VerifyFlags & { config?: string; 'framed-login'?: string },
): VerifyOptions | undefined {
  if (args.verify) {
    const options = browserOptionsFrom(args);
    // The popup is used only in a frame.
    return { ...options, frame: options.frame ?? (args['framed-login'] === 'popup' ? 'plain' : undefined) };
  }
  const stray = NAMES.find((name) => args[name] !== undefined);
  if (stray) throw new UserError(`--${stray} needs --verify.`);
  return undefined;
}
