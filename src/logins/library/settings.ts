// Edits the settings that an app hands to a library.
import type { Node } from '@babel/types';
import { fileOf, literalText, nameOf, parentOf, unwrap } from '../../analysis/ast.js';
import { exportsOf } from '../../analysis/modules.js';
import { entriesOf, entryOf, valueOf } from '../../analysis/settings.js';
import { variableOf } from '../../analysis/variables.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { gapAfter, quoted } from '../../rewrite/style.js';

const isLiteral = (node: Node): boolean => node.type === 'BooleanLiteral' || literalText(node) !== undefined;

/** The literal that gives a value: itself, or that of a constant which nothing else reads. */
function literalBehind(value: Node): Node | undefined {
  if (isLiteral(value)) return value;
  const { writes: [declared, ...others] = [], reads = [] } = variableOf(value) ?? {};
  const declarator = declared && parentOf(declared);
  if (declarator?.type !== 'VariableDeclarator' || !declarator.init || others.length || reads.length > 1)
    return undefined;
  const isShared = exportsOf(fileOf(declarator)).own.has(nameOf(declared) ?? '');
  const isTyped = declared!.type === 'Identifier' && Boolean(declared!.typeAnnotation);
  return !isShared && !isTyped && isLiteral(declarator.init) ? declarator.init : undefined;
}

function codeFor(value: string | boolean, old: Node): string {
  if (typeof value === 'boolean') return String(value);
  const quote = old.type === 'StringLiteral' ? fileOf(old).text[old.start!]! : undefined;
  return quote ? quote + value + quote : quoted(value, old);
}

function addEntry(config: Node, key: string, value: string | boolean, rewrite: Rewrite): void {
  const file = fileOf(config);
  const last = entriesOf(config).at(-1);
  // Where other values need an assertion, nothing types the object, and a plain string would be too wide.
  const needsAssertion =
    typeof value === 'string' && entriesOf(config).some((entry) => valueOf(entry)?.type === 'TSAsExpression');
  const code = codeFor(value, config) + (needsAssertion ? ' as const' : '');
  if (!last) return rewrite.replace(config, `{ ${key}: ${code} }`);
  const gap = gapAfter(last);
  if (config.type === 'JSXOpeningElement') return rewrite.insert(file.path, last.end!, `${gap}${key}={${code}}`);
  const isQuoted = 'key' in last && last.key.type === 'StringLiteral';
  const entry = `${isQuoted ? codeFor(key, last.key) : key}: ${code}`;
  // A comment stays on the line of the setting that it is about.
  const [tail = '', comma] = /^[ \t]*(,)?[ \t]*\/\/[^\r\n]*/.exec(file.text.slice(last.end!, config.end!)) ?? [];
  if (!tail || gap === ' ') return rewrite.insert(file.path, last.end!, `,${gap}${entry}`);
  if (!comma) rewrite.insert(file.path, last.end!, ',');
  rewrite.insert(file.path, last.end! + tail.length, gap + entry + (comma ?? ''));
}

export function setEntry(config: Node, key: string, value: string | boolean, rewrite: Rewrite): void {
  const byHand = `set ${key} to ${JSON.stringify(value).replaceAll('"', "'")} by hand`;
  if (/\.json\w?$/i.test(fileOf(config).path)) decline(`the settings are in a JSON file; ${byHand}`, config);
  const entry = entryOf(config, key);
  if (!entry) return addEntry(config, key, value, rewrite);
  const written = valueOf(entry);
  const isPinned = written?.type === 'TSAsExpression' && written.typeAnnotation.type === 'TSLiteralType';
  const literal = written && !isPinned && literalBehind(unwrap(written));
  if (!literal) decline(`${key} is computed, or shared with other code; ${byHand}`, entry);
  if ((literalText(literal) ?? (literal as Node & { value: boolean }).value) !== value)
    rewrite.replace(literal, codeFor(value, literal));
}
