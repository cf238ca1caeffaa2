import type { Argv } from 'yargs';
import { CONCURRENCY, ONE_VALUE, MANY_VALUES } from './flags.js';
import { withReportFlags, type ReportFlags } from './report-flags.js';

export interface AuditFlags extends ReportFlags {
  paths: string[] | undefined;
  deadline: string | undefined;
  since: string | undefined;
  baseline: string | undefined;
  'write-baseline': string | undefined;
  config: string | undefined;
  only: string[] | undefined;
  skip: string[] | undefined;
  repos: string | undefined;
  concurrency: number | undefined;
  also: string[] | undefined;
}

export function withAuditFlags(parser: Argv): Argv<AuditFlags> {
  return withReportFlags(parser)
    .positional('paths', {
      type: 'string',
      array: true,
      describe: 'Folders, files or git URLs (default: .)',
    })
    .options({
      also: { ...MANY_VALUES, describe: 'FORMAT=FILE: write this report too; --since never trims its SARIF' },
      deadline: { ...ONE_VALUE, describe: 'Use this date (YYYY-MM-DD) for Genesys Cloud' },
      since: { ...ONE_VALUE, describe: 'Report only what the work since this git ref touches' },
      baseline: { ...ONE_VALUE, describe: 'Leave out the findings listed in this file' },
      'write-baseline': { ...ONE_VALUE, describe: 'List all current findings in this file' },
      config: { ...ONE_VALUE, describe: 'Config file to use' },
      only: { ...MANY_VALUES, describe: 'Report only this rule (repeat it, or separate with commas)' },
      skip: { ...MANY_VALUES, describe: 'Leave this rule out (repeat it, or separate with commas)' },
      repos: { ...ONE_VALUE, describe: 'File with one path or git URL a line' },
      concurrency: CONCURRENCY,
    }) as Argv<AuditFlags>;
}
