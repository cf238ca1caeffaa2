import type { Report } from '../model/report.js';
import { terminalText } from './escape.js';
import { tallyOf } from './findings.js';
import type { RenderOptions } from './formats.js';

export interface NextCommand {
  command: string;
  purpose: string;
}

export function shellWord(path: string): string {
  const word = path.startsWith('-') ? `./${path}` : path;
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  // Double quotes work in every shell, Windows included, unless something expands inside them.
  return /["$`!]|\\(\\|$)/.test(word) ? `'${word.replaceAll("'", `'\\''`)}'` : `"${word}"`;
}

/** What to run after this report. A merged report covers several folders, so its commands say PATH. */
export function nextCommands(
  { findings, logins, apps }: Report,
  { path, program = 'pkce-migrate' }: RenderOptions,
): NextCommand[] {
  const target = path === undefined || apps ? 'PATH' : shellWord(path);
  const next = (words: string, purpose: string): NextCommand => ({ command: `${program} ${words}`, purpose });
  const manual = findings.find(({ fix }) => fix === 'manual');
  const commands: NextCommand[] = [];
  if (apps && findings.length > 0) commands.push(next(`audit ${target}`, "see one app's code"));
  if (tallyOf(findings).auto > 0) {
    commands.push(next(`fix ${target} --dry-run`, 'preview the rewrite'), next(`fix ${target}`, 'apply it'));
  }
  if (manual) commands.push(next(`explain ${manual.ruleId}`, 'how to change it'));
  if (findings.length === 0 && logins.some(({ provider, grant }) => provider === 'genesys' && grant === 'code')) {
    commands.push(next(`verify ${target}`, 'rehearse the login in a browser'));
  }
  return commands;
}

/** The same commands as lines of a shell script, with their comments lined up. */
export function nextScript(report: Report, options: RenderOptions): string {
  const commands = nextCommands(report, options);
  const width = Math.max(...commands.map(({ command }) => command.length));
  return commands.map(({ command, purpose }) => `${terminalText(command).padEnd(width)}  # ${purpose}`).join('\n');
}
