import { expandPatterns } from '../../repos/patterns.js';
import { defineCommand } from '../command.js';
import { gateFrom, withReportFlags } from '../report-flags.js';

export const reportCommand = defineCommand({
  usage: 'report <files..>',
  description: 'Merge saved JSON reports into one, worst app first',
  examples: [['report reports/*.json --format markdown', 'One page for all apps']],
  options: (parser) =>
    withReportFlags(parser).positional('files', {
      type: 'string',
      array: true,
      demandOption: true,
      describe: 'Reports saved with --format json',
    }),
  async run(args) {
    const gate = gateFrom(args);
    const { mergeSavedReports } = await import('../../audit/saved.js');
    const { deliver, exitCodeOf } = await import('../deliver.js');
    const report = mergeSavedReports(await expandPatterns(args.files), args.today);
    await deliver(report, args);
    return exitCodeOf(report, gate);
  },
});
