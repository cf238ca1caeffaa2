// Mistakes on the command line, put in words that help.
import { existsSync } from 'node:fs';
import { UserError } from '../model/errors.js';
import { closeTo, suggestion } from '../model/suggest.js';

/** Two slips that yargs would take in a sense that the user did not mean. */
export function checkWords(words: string[], commands: string[]): void {
  const valued = words.find((word) => /^--(dry-?run|no-?push)=(?!(true|false)$)/i.test(word));
  if (valued) throw new UserError(`${valued} is not understood: that flag takes no value.`);
  const [first = ''] = words;
  if (/^[a-z]+$/i.test(first) && ![...commands, 'help'].includes(first) && !existsSync(first)) {
    throw new UserError(`${first} is neither a command nor a folder. ${suggestion(first, commands)}`);
  }
}

/** yargs lists an unknown flag twice, once in camel case, and suggests nothing. */
export function explained(complaint: string, words: string[], flags: string[]): string {
  const names = /^Unknown arguments?: (.*)$/.exec(complaint)?.[1]?.split(', ') ?? [];
  const typed = names.filter((name) => words.some((word) => word.replace(/^--?(no-)?|=.*/g, '') === name));
  if (!typed.length) return complaint;
  const meant = closeTo(typed[0]!, flags);
  return `Unknown argument${typed.length > 1 ? 's' : ''}: ${typed.join(', ')}.${meant ? ` Did you mean --${meant}?` : ''}`;
}
