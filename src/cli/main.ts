import yargs, { type Argv } from 'yargs';
import { UserError } from '../model/errors.js';
import { VERSION } from '../model/package.js';
import { terminalText } from '../report/escape.js';
import type { Command } from './command.js';
import { auditCommand } from './commands/audit.js';
import { clientsCommand } from './commands/clients.js';
import { explainCommand } from './commands/explain.js';
import { fixCommand } from './commands/fix.js';
import { helperCommand } from './commands/helper.js';
import { prCommand } from './commands/pr.js';
import { reportCommand } from './commands/report.js';
import { verifyCommand } from './commands/verify.js';
import { checkWords, explained } from './usage-errors.js';

const COMMANDS = [
  auditCommand,
  fixCommand,
  verifyCommand,
  prCommand,
  clientsCommand,
  reportCommand,
  explainCommand,
  helperCommand,
];

/** yargs has had this since 17.7, but its published types lack it. */
type WithUsageConfiguration = Argv & { usageConfiguration(settings: { 'hide-types': boolean }): Argv };

const HELP_WIDTH = 110;

function fail(error: unknown): void {
  const text =
    error instanceof UserError ? error.message : `Unexpected error: ${(error as Error).stack ?? String(error)}`;
  process.stderr.write(`pkce-migrate: ${text.split('\n').map(terminalText).join('\n')}\n`);
  process.exitCode = 2;
}

async function main(): Promise<void> {
  const words = process.argv.slice(2);
  checkWords(
    words,
    COMMANDS.map(({ usage }) => [usage].flat()[0]!.split(' ')[0]!),
  );
  const parser: Argv = (yargs(words) as WithUsageConfiguration)
    .usageConfiguration({ 'hide-types': true })
    .scriptName('pkce-migrate')
    .usage('Finds the OAuth implicit grant, and rewrites it to Authorization Code + PKCE.')
    .epilogue('Exit codes: 0 nothing to act on, 1 findings or work left, 2 the command could not do its job.')
    .version(VERSION)
    .alias('h', 'help')
    .locale('en')
    .wrap(Math.min(process.stdout.columns || HELP_WIDTH, HELP_WIDTH))
    .strict()
    .exitProcess(false)
    .fail((message, error) => {
      if (error && error.name !== 'YError') throw error;
      const { key } = (parser as unknown as { getOptions(): { key: object } }).getOptions();
      const flags = Object.keys(key).filter((flag) => flag.length > 1);
      throw new UserError(
        `${explained(message ?? error.message, words, flags)}\nRun with --help for the commands and options.`,
      );
    });
  for (const { usage, description, examples, options, run } of COMMANDS as Command<unknown>[]) {
    const shown = examples.map(([example, effect]): [string, string] => [`$0 ${example}`, effect]);
    // A group is listed where it is first named.
    const builder = (own: Argv): Argv<unknown> =>
      options(own.group([], 'Positionals:').group([], 'Options:')).example(shown);
    parser.command(usage, description, builder, async (args) => void (process.exitCode = await run(args)));
  }
  await parser.parseAsync();
}

// A reader such as `head` may close the pipe early, which is no fault.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && stream === process.stdout)
      fail(new UserError(`Cannot write the output: ${error.message}`));
  });
}
main().catch(fail);
