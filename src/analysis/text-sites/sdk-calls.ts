// Calls of a Genesys SDK's implicit login, in text of any language.
import type { Range } from '../../source/positions.js';
import { lineBefore, rangesOf } from './lines.js';
import { followsWord, isInMessage, isLookedFor } from './context.js';

const NAME = /\b(?:loginImplicitGrant|BeginImplicitGrant)\b|(?<=\bPureCloud\.)authorize\b/g;
const RECEIVER = /(?:[\w$]+(?:\([^()]*\))?\??\.)*$/;
const WITH_ARGUMENTS = /^(?:["']\])?(?:\?\.)?\s{0,9}\(\s*(?!\.\.\.\))[^\s)]|^\.(?:call|apply|bind)\(/;
/** Blazor, Dart and the like call a script's function by its name. */
const INTEROP_CALL = /(?:invoke|callMethod|@JS|JSImport)[^;]{0,120}["'][\w.]*$/i;
/** The start of a call that takes the method, and does not only test for it. */
const TAKING_CALL = /\b(?!(?:if|while|is[A-Z]\w*|Boolean|typeof|expect|log|warn)\()\w+\($/;
const RETURN_TYPE = /\b(?:void|Task|bool)\s+[\w.]*$/;
const DEFINITION = /^\([^()]{0,200}\)(?:\s?:[^{};\n]{1,80})?\s{0,80}\{/;

function isSdkCall(code: string, { start, end }: Range): boolean {
  const [before, after] = [lineBefore(code, start), code.slice(end, end + 300)];
  const isNamedToInterop = /^["']/.test(after) && INTEROP_CALL.test(before);
  const isDestructured = /[{,]\s*$/.test(before) && /^[^{}()=;]{0,80}\}\s*=[^=>]/.test(after);
  if (isNamedToInterop || isDestructured) return true;

  const [receiver] = RECEIVER.exec(before.slice(-120))!;
  const isMethod = before.endsWith('.');
  const isPassedOn = isMethod && /^\s*[,)]/.test(after) && TAKING_CALL.test(before.slice(0, -receiver.length));
  // CoffeeScript and ClojureScript need no brackets.
  const isCalledBare = isMethod && (/^ [\w@"'][^\s,]*, /.test(after) || before.endsWith('(.'));
  const isDotNetCall = code.startsWith('Begin', start) && after.startsWith('(') && !RETURN_TYPE.test(before);
  const isCalled = WITH_ARGUMENTS.test(after) && (isMethod || !DEFINITION.test(after));
  if (!(isCalled || isCalledBare || isDotNetCall || isPassedOn)) return false;

  const from = start - receiver.length;
  const simpleArguments = /^\([^()]*\)/.exec(after)?.[0];
  const to = simpleArguments ? end + simpleArguments.length : from;
  return !followsWord(code, from) && !isLookedFor(code, from) && !isInMessage(code, from, to);
}

export const sdkCallsIn = (code: string): Range[] => rangesOf(code, NAME).filter((range) => isSdkCall(code, range));
