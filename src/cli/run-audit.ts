import { statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import type { Arguments } from 'yargs';
import { parseRuleChoices } from '../../rules/catalog.js';
import { reporterFor, type AuditOptions } from '../audit/audit.js';
import { baselineText } from '../audit/baseline.js';
import { folderOf } from '../config/config.js';
import { contextOf } from '../engine/target.js';
import { UserError } from '../model/errors.js';
import type { Report } from '../model/report.js';
import type { Format, RenderOptions } from '../report/formats.js';
import { needsCloning } from '../repos/run.js';
import type { AuditFlags } from './audit-flags.js';
import type { ExitCode } from './command.js';
import { deliver, exitCodeOf, saveFile, tell } from './deliver.js';
import { sourcesFrom } from './repo-flags.js';
import { copiesFrom, gateFrom } from './report-flags.js';

/** A forge reads these, and wants each file's path from the top of the checkout. */
const FORGE_FORMATS = ['sarif', 'github', 'gitlab'];

const fromHere = (path: string): string => relative('.', folderOf(path)).replaceAll(sep, '/');

/** `fix` and `verify` take a folder, so for one file the report suggests the app's. */
const appFolderOf = (path: string): string =>
  statSync(path).isDirectory() ? path : relative('.', contextOf(resolve(path))) || '.';

function optionsFrom(args: AuditFlags, formats: Format[]): AuditOptions {
  const { config, since, today, deadline } = args;
  const isWriting = args['write-baseline'] !== undefined;
  if (isWriting && since !== undefined) {
    throw new UserError('--write-baseline lists every finding, so it cannot be used with --since.');
  }
  const baseline = isWriting ? undefined : args.baseline;
  const diffs = formats.includes('html');
  return { config, since, today, deadline, baseline, diffs, ...parseRuleChoices(args) };
}

/** Gives the report for a format, on the work since a git ref or on all of it. */
type Reporter = (format: Format, since: string | undefined) => Promise<Report>;

async function reporterForMany(sources: string[], options: AuditOptions, args: AuditFlags): Promise<Reporter> {
  const [{ auditEach }, { mergeReports }] = await Promise.all([
    import('../audit/many.js'),
    import('../audit/merge.js'),
  ]);
  const auditSince = (since: string | undefined): ReturnType<typeof auditEach> =>
    auditEach(sources, {
      ...options,
      since,
      concurrency: args.concurrency,
      onProgress: ({ name, done, total, reason }) => tell(`[${done}/${total}] ${name}${reason ? `: ${reason}` : ''}`),
    });
  const asked = await auditSince(options.since);
  return async (format, since) => {
    const { sourceOf, ...audits } = since === options.since ? asked : await auditSince(since);
    const realFolder = (name: string): string => {
      const source = sourceOf.get(name)!;
      return needsCloning(source) ? name : fromHere(source);
    };
    const isForForge = FORGE_FORMATS.includes(format) && args['write-baseline'] === undefined;
    return mergeReports({ ...audits, folderOf: isForForge ? realFolder : undefined });
  };
}

async function startAudit(
  args: Arguments<AuditFlags>,
  options: AuditOptions,
): Promise<{ reporter: Reporter; view?: RenderOptions }> {
  // yargs leaves the words after `--` beside the command's name.
  const afterDashes = args._.slice(args._[0] === 'audit' ? 1 : 0).map(String);
  const sources = await sourcesFrom({ ...args, paths: [...(args.paths ?? []), ...afterDashes] });
  const [path = '.'] = sources;
  if (sources.length > 1 || args.repos !== undefined || needsCloning(path)) {
    return { reporter: await reporterForMany(sources, options, args) };
  }
  const reportSince = await reporterFor(path, options);
  const asked = await reportSince(options.since);
  return {
    reporter: async (_format, since) => (since === options.since ? asked : reportSince(since)),
    view: { path: appFolderOf(path), pathPrefix: fromHere(path) },
  };
}

export async function runAudit(args: Arguments<AuditFlags>): Promise<ExitCode> {
  const gate = gateFrom(args);
  const copies = copiesFrom(args.also);
  const formats = [args, ...copies].map(({ format }) => format);
  const { reporter, view } = await startAudit(args, optionsFrom(args, formats));
  const report = await reporter(args.format, args.since);
  await deliver(report, args, view);
  for (const copy of copies) {
    // Code scanning closes every alert that a SARIF file leaves out.
    await deliver(await reporter(copy.format, copy.format === 'sarif' ? undefined : args.since), copy, view);
  }
  const baselineFile = args['write-baseline'];
  if (baselineFile === undefined) return exitCodeOf(report, gate);

  if (report.failures?.length) throw new UserError(`${baselineFile} was not written: not every app was audited.`);
  saveFile(baselineFile, baselineText(report));
  tell(`Wrote the baseline to ${baselineFile}. Pass it to --baseline to see only new findings.`);
  return 0;
}
