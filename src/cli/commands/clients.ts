import { defineCommand } from '../command.js';
import { ONE_VALUE } from '../flags.js';
import { sourcesFrom, withRepoFlags } from '../repo-flags.js';

export const clientsCommand = defineCommand({
  usage: 'clients [paths..]',
  description: 'List the OAuth clients still on the implicit grant, with their code',
  examples: [
    ['clients --file clients.json .', 'Match the clients to this code'],
    ['clients --file clients.json --new-clients twins', 'Write their PKCE twins'],
  ],
  options: (parser) =>
    withRepoFlags(parser).options({
      file: {
        ...ONE_VALUE,
        conflicts: ['region', 'api-url'],
        describe: 'Output of "gc oauth clients list"; - reads standard input',
      },
      region: { ...ONE_VALUE, describe: 'Call this region, such as mypurecloud.ie, with GENESYSCLOUD_ACCESS_TOKEN' },
      'api-url': { ...ONE_VALUE, describe: 'Call this address in place of a region' },
      'new-clients': {
        ...ONE_VALUE,
        describe: "Write each implicit client's PKCE twin to this folder, for gc or Terraform",
      },
    }),
  async run(args) {
    const [{ checkClients }, { printClients }, { printNotice, printProgress, printResult }] = await Promise.all([
      import('../../clients/check.js'),
      import('../../clients/print.js'),
      import('../output.js'),
    ]);
    const { file, region, apiUrl, newClients, concurrency, format } = args;
    const options = { file, region, apiUrl, newClients, concurrency, onProgress: printProgress, onNotice: printNotice };
    const report = await checkClients(await sourcesFrom(args), options);
    printResult(report, format, printClients);
    if (report.failures.length > 0) return 2;
    return report.clients.length > 0 ? 1 : 0;
  },
});
