// Reads of the address in what fix does not edit as script: templates, libraries and bundles. These are judged as text.
import { callsIn, calleeName, literalText, type Place } from '../../analysis/ast.js';
import { mentions } from '../../analysis/mentions.js';
import { calleesOf } from '../../analysis/origins.js';
import { parsedMatching } from '../../analysis/app-files.js';
import { THE_HELPER } from '../../model/advice.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { baseName, kindOf } from '../../source/kinds.js';
import type { Range } from '../../source/positions.js';
import type { Project } from '../../source/project.js';
import type { Accounts } from './accounts.js';

const READS_HASH = /(?:location|route|page\.url)\??\.hash\b(?!\s{0,9}=[^=])|snapshot\.fragment\b/gi;
const READS_ADDRESS = new RegExp(`${READS_HASH.source}|location\\.href\\b(?!\\s{0,9}=[^=])|route\\.fullPath\\b`, 'gi');
const LOOKS_FOR_REPLY = /access_token|[#&'"/](state|error)=/;
const COMPARES_WITH_ANCHOR = /^\s{0,9}[=!]==?\s{0,9}(['"`]#[\w/-]|['"`]#['"`]\s?\+|`#\$|[a-z])/i;
const IS_A_DESTINATION = /(?:href|to|key)\]?=["'{][^"'>]{0,100}$/;
const HOLDS_CODE = /(?:\{|=["'])[^{}<>]{0,200}$/;
/** These read the fragment for routes and anchors alone. */
const WELL_KNOWN =
  /^(jquery([.-](ui|mobile))?|angular(-[a-z-]+)?|bootstrap|react[a-z-]*|vue(-router)?|prism)([.-](\d|min|slim|bundle|prod|global)[\w.-]*)?\.js$/i;
const NEAR = 400;

function matchesIn(text: string, pattern: RegExp, outside: Range[] = []): Range[] {
  return Array.from(text.matchAll(pattern), ({ index, 0: found }) => ({
    start: index,
    end: index + found.length,
  })).filter(({ start }) => !outside.some((range) => range.start <= start && start < range.end));
}

function checkTemplate(project: Project, path: string): void {
  const text = project.text(path);
  const file = matchesIn(text, READS_ADDRESS).length ? project.file(path) : undefined;
  for (const read of matchesIn(text, READS_ADDRESS, file?.scripts)) {
    const [code, before] = [text.slice(read.start, read.end), text.slice(Math.max(read.start - NEAR, 0), read.start)];
    const after = text.slice(read.end, read.end + NEAR);
    const failed = file?.failures.some(({ start, end }) => start <= read.start && read.start < end);
    // Prose about an address is not a read of it.
    if (!failed && kindOf(path) !== 'view' && !HOLDS_CODE.test(before)) continue;
    const isHarmless = /hash$|fragment$/.test(code)
      ? COMPARES_WITH_ANCHOR.test(after) || IS_A_DESTINATION.test(before)
      : !LOOKS_FOR_REPLY.test(after.split('\n')[0]!);
    if (isHarmless) continue;
    const cure = failed
      ? 'is read in a script that does not parse; mend the syntax'
      : 'is read in a template, where fix cannot wrap it; read it into a variable in a script and use that here';
    decline(`${code} ${cure}, then run fix again`, { path, ...read });
  }
}

/** A call such as `getParam('state')`, of a function that only this library can have defined. */
function callAskingForReply(library: string, { project, paths }: Accounts): string | undefined {
  const calls = parsedMatching(project, paths, /\(['"`]#?(access_token|state|error)['"`]/).flatMap(callsIn);
  return calls
    .filter((call) => /^#?(access_token|state|error)$/.test(literalText(call.arguments[0]) ?? ''))
    .filter((call) => call.arguments.length === 1 && !calleesOf(call).length)
    .map((call) => calleeName(call) ?? '')
    .find((name) => /param|hash|url|fragment|query|var/i.test(name) && mentions(library, name));
}

function checkLibrary(path: string, accounts: Accounts, rewrite: Rewrite): void {
  const text = WELL_KNOWN.test(baseName(path)) ? '' : (accounts.project.admit(path)?.text ?? '');
  // The SDK's own reader finds nothing, and its login is no longer called.
  if (text.includes('_setValuesFromUrlHash')) return;
  const reads = matchesIn(text, READS_ADDRESS).filter(
    ({ start }) => !/LoginReply\([\w.]*$/.test(text.slice(Math.max(start - 40, 0), start)),
  );
  const isForReply = ({ start, end }: Range): boolean =>
    LOOKS_FOR_REPLY.test(text.slice(Math.max(start - NEAR, 0), end + NEAR));
  const asked = reads.length ? callAskingForReply(text, accounts) : undefined;
  const read = asked ? reads[0] : reads.find(isForReply);
  if (read) {
    const place: Place = { path, ...read };
    const code = text.slice(read.start, read.end);
    decline(
      `${baseName(path)} reads the reply from ${code}${asked ? ` for ${asked}()` : ''}, and fix does not edit libraries or built files; in its source, write withLoginReply(${code}) from ${THE_HELPER}, then run fix again`,
      place,
    );
  }
  if (matchesIn(text, READS_HASH).length) {
    rewrite.reminders.push({
      text: `${baseName(path)} reads location.hash. It names no part of a login's reply, so it was left as it is; check that your login does not rely on it.`,
      file: path,
    });
  }
}

export function checkUnparsed(accounts: Accounts, rewrite: Rewrite): void {
  const { project, paths } = accounts;
  for (const path of paths) {
    if (kindOf(path) === 'script' && project.content(path)?.origin !== 'app') checkLibrary(path, accounts, rewrite);
    else checkTemplate(project, path);
  }
}
