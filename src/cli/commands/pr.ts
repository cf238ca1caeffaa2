import { defineCommand } from '../command.js';
import { fixChoicesFrom, withFixFlags } from '../fix-flags.js';
import { ONE_VALUE } from '../flags.js';
import { sourcesFrom, withRepoFlags } from '../repo-flags.js';
import { verifyOptionsFrom, withVerifyFlags } from '../verify-flags.js';

export const prCommand = defineCommand({
  usage: 'pr [paths..]',
  description: 'Run fix on a branch, push it and open a draft pull request',
  examples: [
    ['pr --dry-run', 'Show what would be opened'],
    ['pr --repos repos.txt --verify', 'A proven request for each repository'],
  ],
  options: (parser) =>
    withVerifyFlags(
      withFixFlags(withRepoFlags(parser)),
      'Compare before and after in a browser; push no change that differs',
    ).options({
      'dry-run': { type: 'boolean', describe: 'Print the description and the diff; create nothing' },
      push: { type: 'boolean', default: true, describe: 'With --no-push, commit to a local branch only' },
      base: { ...ONE_VALUE, describe: "Branch to merge into (default: the remote's default)" },
      'base-remote': {
        ...ONE_VALUE,
        describe: 'Remote that gets the request (default: upstream in a fork)',
      },
      branch: { ...ONE_VALUE, describe: 'Branch to commit to (default: pkce-migrate)' },
      forge: {
        ...ONE_VALUE,
        choices: ['github', 'gitlab'],
        describe: "github or gitlab, where the server's name does not tell",
      },
    }),
  async run(args) {
    const [{ openPullRequests }, { needsAttention, printPullRequests }, { printNotice, printProgress, printResult }] =
      await Promise.all([import('../../pr/open.js'), import('../../pr/print.js'), import('../output.js')]);
    const { config, base, baseRemote, branch, dryRun, push, concurrency } = args;
    const sources = await sourcesFrom(args);
    const report = await openPullRequests(sources.length > 0 ? sources : ['.'], {
      ...(await fixChoicesFrom(args)),
      ...{ config, base, baseRemote, branch, dryRun, push, concurrency },
      verify: verifyOptionsFrom(args),
      forge: args.forge as 'github' | 'gitlab' | undefined,
      onProgress: printProgress,
      onNotice: printNotice,
    });
    printResult(report, args.format, printPullRequests);
    for (const { name, reason } of report.failures) printNotice(`✖ ${name}: ${reason}`);
    if (report.failures.length > 0) return 2;
    return report.results.some(needsAttention) ? 1 : 0;
  },
});
