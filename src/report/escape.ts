// Scanned code, file names and API replies are untrusted. Each function here makes them inert in one kind of output.

// Controls other than tab, line and paragraph separators, and the marks that reorder text.
const UNSAFE = /(?!\t)[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const UNSAFE_IN_JSON = /[\x7f-\x9f\p{Bidi_Control}\u2028\u2029]/gu;
const CONTROL_PICTURES = 0x2400;

/** One line for a terminal. Each unsafe character, line breaks included, becomes one visible one, so columns hold. */
export const terminalText = (text: string): string =>
  text.replace(UNSAFE, (unsafe) =>
    unsafe < ' ' ? String.fromCharCode(CONTROL_PICTURES + unsafe.charCodeAt(0)) : '\uFFFD',
  );

/** Like `terminalText`, but keeps the line breaks. */
export const terminalLines = (text: string): string => text.split(/\r?\n/).map(terminalText).join('\n');

const oneLine = (text: string): string => terminalText(text.replace(/[\r\n]+/g, ' '));

/** Safe in an element or a quoted attribute. */
export const htmlText = (text: string): string =>
  terminalLines(text).replace(/[&<>"']/g, (special) => `&#${special.charCodeAt(0)};`);

/** One line of Markdown, safe in a paragraph, list item or table cell: no markup, link or mention takes effect. */
export const markdownText = (text: string): string =>
  oneLine(text)
    .trim()
    .replace(/[\\`*_[\]<>|~&$#]|:(?=\S)|(?<=www)\.|^[-+=]|(?<=^\d{1,9})[.)]/gi, '\\$&')
    // Forges find mentions and issue numbers after unescaping, so only an invisible character stops them.
    .replace(/[@#](?=\w)/g, '$&&#8203;');

function fenceFor(text: string, shortest: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length), 0);
  return '`'.repeat(Math.max(shortest, longest + 1));
}

/** Inline code. In a table cell use `markdownText`: a `|` would end the cell. */
export function markdownCode(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = fence.length > 1 || text === '' ? ' ' : '';
  return fence + padding + oneLine(text) + padding + fence;
}

/** A fenced block that the text cannot close. */
export function markdownBlock(text: string, language = ''): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${terminalLines(text)}\n${fence}`;
}

/** JSON that is safe to print. JSON.stringify alone leaves C1 controls and reordering marks as they are. */
export function jsonText(value: unknown): string {
  const escaped = (unsafe: string): string => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, null, 2).replace(UNSAFE_IN_JSON, escaped)}\n`;
}
