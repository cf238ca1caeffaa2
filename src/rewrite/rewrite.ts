import type { Node } from '@babel/types';
import { ancestorsOf, fileOf, parentOf, siblingsOf, toPlace, type Place } from '../analysis/ast.js';
import type { Flow } from '../analysis/flows.js';
import type { FixOptions, Reminder } from '../model/plan.js';
import type { Element } from '../source/markup.js';
import type { SourceFile } from '../source/parse.js';
import { decline, type Declined } from './decline.js';
import type { Edit } from './edit.js';
import { exposureOf } from './helper/handlers.js';
import { linkHelper, linkHelperToMarkup, type HelperExport, type HelperLink } from './helper/link.js';
import { indentAt, startsLine, styleOf } from './style.js';

export type { Edit };

/** Edits that stand or fall together. Codemods record them here and never write. */
export class Rewrite {
  readonly edits: Edit[] = [];
  /** Statements, declarators, members and import specifiers that go, with their lines and commas. */
  readonly removals = new Set<Node>();
  /** Changes of white space, each left out if it meets another edit. */
  readonly layout: Edit[] = [];
  readonly replaced = new Set<Node>();
  readonly helperLinks: HelperLink[] = [];
  readonly notes: { path: string; text: string }[] = [];
  readonly userImpact = new Set<string>();
  readonly reminders: Reminder[] = [];
  /** The logins of other providers that stay as they are, and still get their reply in the fragment. */
  readonly left: { place: Place; refusal: Declined }[] = [];

  constructor(
    readonly options: FixOptions,
    readonly flow?: Flow,
  ) {}

  replace(target: Node | Place, text: string): void {
    const { path, start, end } = toPlace(target);
    this.edits.push({ path, start, end, text });
    if ('type' in target) this.replaced.add(target);
  }

  insert(path: string, offset: number, text: string): void {
    this.edits.push({ path, start: offset, end: offset, text });
  }

  wrap(node: Node, before: string, after: string): void {
    this.insert(fileOf(node).path, node.start!, before);
    this.insert(fileOf(node).path, node.end!, after);
  }

  remove(node: Node): void {
    this.removals.add(node);
  }

  /** Whether the edits so far take this node's text away. */
  drops(node: Node): boolean {
    return [node, ...ancestorsOf(node)].some((part) => this.removals.has(part) || this.replaced.has(part));
  }

  /** Puts a statement, given without its semicolon, beside the one that holds `node`. */
  addStatement(side: 'before' | 'after', node: Node, code: string, comment?: string): void {
    const file = fileOf(node);
    const { semicolon, newline } = styleOf(file);
    const host = statementHolding(node);
    const indent = indentAt(file.text, host.start!);
    if (!siblingsOf(host)) {
      // The lone body of an arrow function or an `if` needs braces to take a second statement.
      const isValue = !host.type.endsWith('Statement');
      if (side === 'before') this.wrap(host, `{ ${code}; ${isValue ? 'return ' : ''}`, isValue ? '; }' : ' }');
      else if (!isValue) this.wrap(host, '{ ', `${file.text[host.end! - 1] === ';' ? '' : ';'} ${code}; }`);
      else
        decline(
          'a statement must follow this expression; give its function a body in braces, then run fix again',
          host,
        );
    } else if (!startsLine(file.text, host.start!)) {
      this.insert(
        file.path,
        side === 'before' ? host.start! : host.end!,
        side === 'before' ? `${code}; ` : `${file.text[host.end! - 1] === ';' ? '' : ';'} ${code};`,
      );
    } else if (side === 'before')
      this.insert(file.path, host.start!, `${code}${semicolon}${comment ? ` // ${comment}` : ''}${newline}${indent}`);
    else {
      const trailingComment = /^[ \t]*\/\/[^\r\n]*/.exec(file.text.slice(host.end!, host.end! + 400))?.[0] ?? '';
      this.insert(file.path, host.end! + trailingComment.length, `${newline}${indent}${code}${semicolon}`);
    }
  }

  /** The name by which code at `node` calls one of the helper's functions. Makes sure that the helper is loaded there. */
  helper(name: HelperExport, node: Node): string {
    const link = linkHelper(name, node, this.flow);
    this.helperLinks.push(link);
    this.edits.push(...exposureOf(link.reference, node));
    return link.reference;
  }

  /** Makes sure that the helper is loaded wherever this markup is shown. */
  helperForMarkup(name: HelperExport, file: SourceFile, element: Element): void {
    this.helperLinks.push(linkHelperToMarkup(name, file, element, this.flow));
  }

  absorb(other: Rewrite): void {
    for (const edit of other.edits) this.edits.push(edit);
    for (const edit of other.layout) this.layout.push(edit);
    for (const node of other.removals) this.removals.add(node);
    for (const node of other.replaced) this.replaced.add(node);
    for (const link of other.helperLinks) this.helperLinks.push(link);
    for (const note of other.notes) this.notes.push(note);
    for (const impact of other.userImpact) this.userImpact.add(impact);
    for (const reminder of other.reminders) this.reminders.push(reminder);
    for (const login of other.left) this.left.push(login);
  }

  /** A sentence for the summary of the file that holds `target`. */
  note(target: Node | Place, text: string): void {
    this.notes.push({ path: toPlace(target).path, text });
  }
}

function statementHolding(node: Node): Node {
  const parent = parentOf(node);
  if (!parent) return node;
  const isLoneBody = parent.type === 'ArrowFunctionExpression' ? parent.body === node : node.type.endsWith('Statement');
  return siblingsOf(node) || isLoneBody ? node : statementHolding(parent);
}
