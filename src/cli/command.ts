import type { ArgumentsCamelCase, Argv } from 'yargs';

/** 0: nothing to act on. 1: findings, manual work or a failed check. A thrown error becomes 2. */
export type ExitCode = 0 | 1 | 2;

/** A subcommand. `run` imports the library on demand, so that one command never loads another's code. */
export interface Command<Options> {
  usage: string | string[];
  description: string;
  /** The words after the program's name, and what they do. */
  examples: [words: string, effect: string][];
  options(parser: Argv): Argv<Options>;
  run(args: ArgumentsCamelCase<Options>): Promise<ExitCode>;
}

export const defineCommand = <Options>(command: Command<Options>): Command<Options> => command;
