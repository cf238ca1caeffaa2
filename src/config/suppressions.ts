import { parseRuleId } from '../../rules/catalog.js';
import { UserError, messageOf } from '../model/errors.js';
import type { Location, RuleId } from '../model/findings.js';
import { linesOf } from '../source/positions.js';

const DIRECTIVE = 'pkce-migrate-disable-next-line';
/** C-like, shell-like, HTML, EJS, JSP, Handlebars, Blade and Razor comments, and a line inside a block comment. */
const COMMENT_START = /(?:\/\/+-?|\/\*+|#|<!--|<%--|\{\{!(?:--)?|\{\{--|@\*|^\s*\*)$/;
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`/g;
const LONGEST_LEAD = 1000;

/** The rule names in the line's suppression comment, if it has one. */
function namesIn(line: string): string[] | undefined {
  const start = line.indexOf(DIRECTIVE);
  if (start < 0 || start > LONGEST_LEAD) return undefined;
  const lead = line.slice(0, start).trimEnd();
  const isInString = /["'`]/.test(lead.replace(STRING, ''));
  const rest = line.slice(start + DIRECTIVE.length);
  if (isInString || !COMMENT_START.test(lead) || /^-?\w/.test(rest)) return undefined;
  // The list ends at the reason or at the end of the comment.
  const [list = ''] = rest.split(/--|-%>|[^\w\s,-]/, 1);
  return list.split(/[\s,]+/).filter(Boolean);
}

function rulesNamed(names: string[], place: string): RuleId[] {
  try {
    if (names.length === 0) throw new UserError(`Name the rule: ${DIRECTIVE} RULE -- reason`);
    return names.map(parseRuleId);
  } catch (error) {
    throw new UserError(`${place.replace(/\p{C}/gu, '?')}: ${messageOf(error)}`);
  }
}

interface Comment {
  line: number;
  names: string[];
}

/** By the line that they apply to. Comments on consecutive lines all apply to the line after the last. */
function commentsIn(text: string): Map<number, Comment[]> {
  const comments = new Map<number, Comment[]>();
  if (!text.includes(DIRECTIVE)) return comments;
  linesOf(text).forEach((content, index) => {
    const names = namesIn(content);
    if (!names) return;
    const line = index + 1;
    const isAlone = !/\w/.test(content.slice(0, content.indexOf(DIRECTIVE)));
    const stack = (isAlone && comments.get(line)) || [];
    stack.push({ line, names });
    comments.set(line + 1, stack);
  });
  return comments;
}

/** Makes a test for whether a comment suppresses a finding. It reads each file's text once. */
export function createSuppressions(): (finding: Location & { ruleId: RuleId }, fileText: string) => boolean {
  const files = new Map<string, { text: string; comments: Map<number, Comment[]> }>();
  return ({ file, line, ruleId }, text) => {
    let known = files.get(file);
    if (known?.text !== text) files.set(file, (known = { text, comments: commentsIn(text) }));
    // Equal copies of a text take long to compare, and the same copy takes no time.
    known.text = text;
    const comments = known.comments.get(line) ?? [];
    return comments.flatMap((comment) => rulesNamed(comment.names, `${file}:${comment.line}`)).includes(ruleId);
  };
}
