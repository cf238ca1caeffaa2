// Tells code that only speaks of something, or tests for it, from code that does it.
import type { Range } from '../../source/positions.js';
import { lineAfter, lineBefore, textBefore } from './lines.js';

/** Words that may stand before or after a piece of code in code. */
const KEYWORD =
  /^(await|return|else|void|yield|do|then|try|new|async|if|unless|end|or|and|export|set|setx|env|arg|local|declare|readonly|let|var|const|val|dim|default|javascript)$/;
const MESSAGE_CALL =
  /(?:\b(?:throw|raise|abort|fail|panic|die|alert|log(?:ger)?|console|warn(?:ing)?|assert\w*|expect|flash)\b|Error\b|Exception\b|Write-(?:Host|Warning))[^;)\n]{0,80}\s{0,80}["'`]$/i;
const SEARCH_CALL =
  /(?:\b|_)(?:contains|includes?\??|indexOf|strpos|match|(?<!location\.)replace|startsWith)\w{0,4}\((?:[$\w]+, ?)?["'`/][^"'`()]{0,40}$|\b(?:grep|sed) [^()|;&]{0,80}$/i;
const COMPARISON = /(?:[=!]=|\b(?:case|when|is|in)|(?:equals|hasPrefix)\w{0,10}\()\s{0,9}["']?[\w.]{0,80}$/i;
const WORD_BEFORE = /(?:^|[\s"'`(>])([A-Z]?[a-z]+)[,.]? [`?&]?$/;
const WORD_AFTER = /^(?:[`,.]|["'] ?\+ ?["'])? ([a-z]+)(?=[ .,!"'`]|$)(?! ?=)/;
/** A string that starts with words, and has not ended. */
const OPEN_SENTENCE = /["'`]([A-Za-z]+)[\w ,.:()-]{0,200}(?<!\)) [?&(]?$/;

const isPlainWord = (word?: string): boolean => word !== undefined && !KEYWORD.test(word);

/** Whether the code only looks for what starts here. */
export function isLookedFor(code: string, start: number): boolean {
  const before = lineBefore(code, start);
  return SEARCH_CALL.test(before) || COMPARISON.test(before);
}

/** Whether a name is put to use, and not tested for, imported or defined. */
export const isUsed = (code: string, { start, end }: Range): boolean =>
  !isLookedFor(code, start) &&
  !/^\s*(?:->|=|\.equals)/.test(lineAfter(code, end)) &&
  !/\b(?:import|using|class) |\b(?:function|def|void) $/.test(lineBefore(code, start));

/** Whether a word comes before what starts here, as in a sentence. */
export const followsWord = (code: string, start: number): boolean =>
  isPlainWord(WORD_BEFORE.exec(lineBefore(code, start))?.[1]);

/** Whether the stretch is quoted in a message, or a sentence goes on after it. */
export const isInMessage = (code: string, start: number, end: number): boolean =>
  isPlainWord(WORD_AFTER.exec(lineAfter(code, end))?.[1]) ||
  isPlainWord(OPEN_SENTENCE.exec(lineBefore(code, start))?.[1]) ||
  MESSAGE_CALL.test(textBefore(code, start, 200));
