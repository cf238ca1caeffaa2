import { defineCommand } from '../command.js';
import { withFixFlags } from '../fix-flags.js';
import { ONE_VALUE } from '../flags.js';
import { withVerifyFlags } from '../verify-flags.js';

export const fixCommand = defineCommand({
  usage: 'fix [paths..]',
  description: 'Rewrite to Authorization Code + PKCE and add the runtime helper',
  options: (parser) =>
    withVerifyFlags(withFixFlags(parser), 'Write only if the app behaves the same in a browser, before and after')
      .positional('paths', { type: 'string', array: true, describe: 'Folders of apps', defaultDescription: '.' })
      .option('dry-run', { type: 'boolean', describe: 'Print a patch for git apply, and change nothing' })
      .option('format', { ...ONE_VALUE, choices: ['pretty', 'json'], default: 'pretty', describe: 'Output format' }),
  run: async (args) => (await import('../run-fix.js')).runFix(args),
});
