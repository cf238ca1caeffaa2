import { RULE_IDS, RULES } from '../../rules/catalog.js';
import type { RuleId } from '../model/findings.js';
import type { Colors } from './colors.js';
import { rulePage } from './rule-page.js';
import { columns, wrap } from './terminal-layout.js';

function scopeOf(id: RuleId): string {
  const { items } = RULES[id];
  return items.length === 0 ? 'deadline' : `checklist ${items.join(', ')}`;
}

export function ruleList(colors: Colors): string {
  const rows = columns(RULE_IDS.map((id) => [[id, colors.cyan], RULES[id].severity, scopeOf(id), RULES[id].title]));
  return `${rows.join('\n')}\n\nRun "pkce-migrate explain RULE" for why it matters, with a wrong and a right example.\n`;
}

function paragraph(text: string, colors: Colors): string {
  if (text.startsWith('## ')) {
    const heading = text.slice('## '.length);
    const paint = { Wrong: colors.red, Right: colors.green }[heading] ?? String;
    return colors.bold(paint(heading));
  }
  const isList = text.startsWith('- ');
  const lines = text.split(/\n(?=- )/).flatMap((item) => {
    const [first = '', ...rest] = wrap(item.replace(/\n */g, ' '), isList ? 2 : 0);
    return [first, ...rest.map((line) => (isList ? `  ${line}` : line))];
  });
  return lines
    .join('\n')
    .replace(/`[^`]+`/g, (code) => (colors.isColorSupported ? colors.cyan(code.slice(1, -1)) : code));
}

/** A rule's page, laid out for a terminal. */
export function explanation(id: RuleId, colors: Colors): string {
  const body = rulePage(id).replace(/^# .*\n/, '');
  // Splitting at the fences leaves prose at even places and code at odd ones.
  const blocks = body.split(/^```.*\n/m).flatMap((part, at) =>
    at % 2 === 1
      ? part.trimEnd().replace(/^(?=.)/gm, '    ')
      : part
          .trim()
          .split('\n\n')
          .filter(Boolean)
          .map((text) => paragraph(text, colors)),
  );
  const title = `${colors.bold(id)}  ${colors.dim(`${RULES[id].severity}, ${scopeOf(id)}`)}`;
  return `${[title, ...blocks].join('\n\n')}\n`;
}
