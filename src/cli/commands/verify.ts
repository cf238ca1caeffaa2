import { UserError } from '../../model/errors.js';
import { defineCommand } from '../command.js';
import { ONE_VALUE, RULE_LIST } from '../flags.js';
import { printResult } from '../output.js';
import { EXIT_CODES, browserOptionsFrom, withBrowserFlags } from '../verify-flags.js';

export const verifyCommand = defineCommand({
  usage: 'verify <target>',
  description: 'Sign in to the app in a browser, against a stand-in for Genesys Cloud with the implicit grant off',
  options: (parser) =>
    withBrowserFlags(
      parser
        .positional('target', { type: 'string', demandOption: true, describe: 'A folder, a page in it, or a URL' })
        .options({
          before: { ...ONE_VALUE, describe: 'Compare with the old app: a folder, or a git revision such as HEAD' },
          'client-id': { ...RULE_LIST, describe: 'OLD=NEW: with --before, a change of OAuth client that is meant' },
          config: { ...ONE_VALUE, describe: 'Config file to use' },
          format: { ...ONE_VALUE, choices: ['pretty', 'json'], default: 'pretty', describe: 'Output format' },
        }),
    ),
  async run(args) {
    const { target, before, clientId } = args;
    const format = args.format as 'pretty' | 'json';
    const options = browserOptionsFrom(args);
    if (before === undefined) {
      if (clientId) throw new UserError('--client-id needs --before.');
      const [{ verify }, { printVerification }] = await Promise.all([
        import('../../verify/verify.js'),
        import('../../verify/print.js'),
      ]);
      const result = await verify(target, options);
      printResult(result, format, printVerification);
      return result.passed ? 0 : 1;
    }
    const [{ compare }, { printComparison }, { readClientIds }] = await Promise.all([
      import('../../verify/compare/compare.js'),
      import('../../verify/compare/print.js'),
      import('../../config/client-ids.js'),
    ]);
    const comparison = await compare(before, target, { ...options, clientIds: clientId && readClientIds(clientId) });
    printResult(comparison, format, printComparison);
    return EXIT_CODES[comparison.verdict];
  },
});
