import { UserError } from '../../model/errors.js';
import { defineCommand } from '../command.js';
import { ONE_VALUE, MANY_VALUES, OUTPUT_FORMAT } from '../flags.js';
import { printResult } from '../output.js';
import { EXIT_CODES, browserOptionsFrom, withBrowserFlags } from '../verify-flags.js';

export const verifyCommand = defineCommand({
  usage: 'verify <target>',
  description: 'Sign in to the app in a browser, with the implicit grant off',
  examples: [
    ['verify . --before HEAD', 'Compare with the last commit'],
    ['verify http://localhost:5173', 'Sign in to a running app'],
  ],
  options: (parser) =>
    withBrowserFlags(
      parser
        .positional('target', { type: 'string', demandOption: true, describe: 'A folder, a page in it, or a URL' })
        .options({
          before: { ...ONE_VALUE, describe: 'Compare with the old app: a folder, or a git revision such as HEAD' },
          'client-id': { ...MANY_VALUES, describe: 'OLD=NEW: with --before, a change of OAuth client that is meant' },
          config: { ...ONE_VALUE, describe: 'Config file to use' },
          format: OUTPUT_FORMAT,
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
