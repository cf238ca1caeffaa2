import { statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import type { Arguments } from 'yargs';
import { parseRuleChoices } from '../../rules/catalog.js';
import { audit, type AuditOptions } from '../audit/audit.js';
import { baselineText } from '../audit/baseline.js';
import { folderOf } from '../config/config.js';
import { contextOf } from '../engine/target.js';
import { UserError } from '../model/errors.js';
import type { Report } from '../model/report.js';
import type { RenderOptions } from '../report/formats.js';
import { needsCloning } from '../repos/run.js';
import type { AuditFlags } from './audit-flags.js';
import type { ExitCode } from './command.js';
import { deliver, exitCodeOf, saveFile, tell } from './deliver.js';
import { sourcesFrom } from './repo-flags.js';
import { gateFrom } from './report-flags.js';

/** A forge reads these, and wants each file's path from the top of the checkout. */
const FORGE_FORMATS = ['sarif', 'github', 'gitlab'];

const fromHere = (path: string): string => relative('.', folderOf(path)).replaceAll(sep, '/');

/** `fix` and `verify` take a folder, so for one file the report suggests the app's. */
const appFolderOf = (path: string): string =>
  statSync(path).isDirectory() ? path : relative('.', contextOf(resolve(path))) || '.';

function optionsFrom(args: AuditFlags): AuditOptions {
  const { config, since, today, deadline } = args;
  const isWriting = args['write-baseline'] !== undefined;
  if (isWriting && since !== undefined) {
    throw new UserError('--write-baseline lists every finding, so it cannot be used with --since.');
  }
  const baseline = isWriting ? undefined : args.baseline;
  const diffs = args.format === 'html';
  return { config, since, today, deadline, baseline, diffs, ...parseRuleChoices(args) };
}

async function auditMany(sources: string[], options: AuditOptions, args: AuditFlags): Promise<Report> {
  const [{ auditEach }, { mergeReports }] = await Promise.all([
    import('../audit/many.js'),
    import('../audit/merge.js'),
  ]);
  const { sourceOf, ...audits } = await auditEach(sources, {
    ...options,
    concurrency: args.concurrency === undefined ? undefined : Number(args.concurrency),
    onProgress: ({ name, done, total, reason }) => tell(`[${done}/${total}] ${name}${reason ? `: ${reason}` : ''}`),
  });
  const realFolder = (name: string): string => {
    const source = sourceOf.get(name)!;
    return needsCloning(source) ? name : fromHere(source);
  };
  const isForForge = FORGE_FORMATS.includes(args.format) && args['write-baseline'] === undefined;
  return mergeReports({ ...audits, folderOf: isForForge ? realFolder : undefined });
}

async function reportFor(args: Arguments<AuditFlags>): Promise<{ report: Report; view?: RenderOptions }> {
  const options = optionsFrom(args);
  // yargs leaves the words after `--` beside the command's name.
  const afterDashes = args._.slice(args._[0] === 'audit' ? 1 : 0).map(String);
  const sources = await sourcesFrom({ ...args, paths: [...(args.paths ?? []), ...afterDashes] });
  const [path = '.'] = sources;
  if (sources.length > 1 || args.repos !== undefined || needsCloning(path)) {
    return { report: await auditMany(sources, options, args) };
  }
  return { report: await audit(path, options), view: { path: appFolderOf(path), pathPrefix: fromHere(path) } };
}

export async function runAudit(args: Arguments<AuditFlags>): Promise<ExitCode> {
  const gate = gateFrom(args);
  const { report, view } = await reportFor(args);
  await deliver(report, args, view);
  const baselineFile = args['write-baseline'];
  if (baselineFile === undefined) return exitCodeOf(report, gate);

  if (report.failures?.length) throw new UserError(`${baselineFile} was not written: not every app was audited.`);
  saveFile(baselineFile, baselineText(report));
  tell(`Wrote the baseline to ${baselineFile}. Pass it to --baseline to see only new findings.`);
  return 0;
}
