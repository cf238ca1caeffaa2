import { UserError } from '../../model/errors.js';
import { defineCommand } from '../command.js';

/** Splits at the last `=`, since a URL's query may hold others. */
function parseMapping(mapping: string): [url: string, file: string] {
  const split = mapping.lastIndexOf('=');
  if (split < 1 || split === mapping.length - 1) throw new UserError(`--map takes URL=FILE, not "${mapping}"`);
  return [mapping.slice(0, split), mapping.slice(split + 1)];
}

const value = { type: 'string', requiresArg: true } as const;
const repeatable = { type: 'string', array: true, nargs: 1 } as const;

export const verifyCommand = defineCommand({
  usage: 'verify <target>',
  description: 'Sign in to the app in a browser, against a stand-in for Genesys Cloud with the implicit grant off',
  options: (parser) =>
    parser
      .positional('target', { type: 'string', demandOption: true, describe: 'A static folder, a page in it, or a URL' })
      .options({
        site: { ...value, describe: 'The public address of the app (default: follow its redirect URI)' },
        open: { ...value, describe: 'The first address, such as /widget.html?lang=en' },
        click: { ...repeatable, describe: 'Selector of the sign-in control; repeat for more clicks' },
        map: { ...repeatable, describe: 'URL=FILE: serve this URL from disk' },
        offline: { type: 'boolean', describe: 'Block every request that is not answered locally' },
        frame: { type: 'boolean', describe: 'Run the app in a frame' },
        'strict-frame': { type: 'boolean', describe: 'Run it in a frame with no storage, where login is refused' },
        timeout: { type: 'number', requiresArg: true, describe: 'Seconds to wait in each visit (default: 20)' },
        browser: { ...value, describe: 'Path of Chrome, Chromium or Edge' },
        screenshot: { ...value, describe: 'Where to save the PNG of a failure (default: a temporary folder)' },
        format: { choices: ['pretty', 'json'] as const, default: 'pretty', describe: 'Output format' },
      }),
  async run({
    target,
    site,
    open,
    click,
    map = [],
    offline,
    frame,
    strictFrame,
    timeout,
    browser,
    screenshot,
    format,
  }) {
    const [{ verify }, { renderVerification }, { terminalText }] = await Promise.all([
      import('../../verify/verify.js'),
      import('../../verify/render.js'),
      import('../../report/escape.js'),
    ]);
    const result = await verify(target, {
      site,
      open,
      click,
      map: Object.fromEntries(map.map(parseMapping)),
      offline,
      frame: strictFrame ? 'strict' : frame ? 'plain' : undefined,
      timeout,
      browser,
      screenshot,
      onProgress: (message) => process.stderr.write(`${terminalText(message)}\n`),
    });
    process.stdout.write(
      format === 'json' ? `${JSON.stringify(result, null, 2)}\n` : renderVerification(result, process.stdout),
    );
    return result.passed ? 0 : 1;
  },
});
