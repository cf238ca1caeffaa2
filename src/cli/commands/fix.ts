import { defineCommand } from '../command.js';
import { withFixFlags } from '../fix-flags.js';
import { OUTPUT_FORMAT } from '../flags.js';
import { withVerifyFlags } from '../verify-flags.js';

export const fixCommand = defineCommand({
  usage: 'fix [paths..]',
  description: 'Rewrite to Authorization Code + PKCE and add the runtime helper',
  examples: [
    ['fix . --dry-run', 'Show the patch'],
    ['fix . --verify', 'Prove the change, then write it'],
    ['fix . --verify --build "npm run build"', 'The same for a bundled app'],
  ],
  options: (parser) =>
    withVerifyFlags(withFixFlags(parser), 'Write only if the app behaves the same in a browser, before and after')
      .positional('paths', { type: 'string', array: true, describe: 'Folders of apps (default: .)' })
      .option('dry-run', { type: 'boolean', describe: 'Print a patch for git apply, and change nothing' })
      .option('format', OUTPUT_FORMAT),
  run: async (args) => (await import('../run-fix.js')).runFix(args),
});
