// The places where a project's text names an OAuth client's id.
import { kindOf } from '../source/kinds.js';
import type { Project } from '../source/project.js';
import type { Place } from './ast.js';

export interface IdMention extends Place {
  /** As it was asked for, whatever its case in the file. */
  id: string;
  /** The name that stands before it, such as a variable's or a setting's. */
  key: string;
  /** False for prose and Terraform, which name an id without using it. */
  mayConfigure: boolean;
}

/** Words that stand between a setting's name and its value. */
const FILLER = /^(value|content|default|string|env|export)$/i;
const KEY_REACH = 120;

export const isProse = (path: string): boolean => /\.(md|mdx|rst|adoc|txt)$|(^|\/)readme$/i.test(path);

/** A saved list of clients, and the files of `clients --new-clients`, name ids and use none. */
const isClientList = (text: string): boolean =>
  (/^\s*[[{-]/.test(text) && text.includes('authorizedGrantType')) ||
  /^# pkce-migrate client ids|description +=.{2}PKCE twin of/.test(text);

function keyBefore(text: string, offset: number): string {
  const words = text.slice(Math.max(0, offset - KEY_REACH), offset).match(/[\w-]+/g) ?? [];
  return words.findLast((word) => /[a-z]/i.test(word) && !FILLER.test(word)) ?? '';
}

/** Finds the ids as whole words. Git often ignores a local .env, so ignored settings and scripts count. */
export function idMentionsIn(project: Project, ids: string[]): IdMention[] {
  if (!ids.length) return [];
  const asked = new Map(ids.map((id) => [id.toLowerCase(), id]));
  const alternatives = ids.map((id) => id.replace(/[^\w-]/g, '\\$&')).join('|');
  const anyId = new RegExp(`(?<!\\w-?)(?:${alternatives})(?!-?\\w)`, 'gi');
  const ignored = project.listing.ignored.filter((path) => kindOf(path) && !project.has(path) && project.admit(path));
  return [...project.textPaths, ...ignored].flatMap((path) => {
    const text = project.content(path)?.text ?? '';
    const mayConfigure = !isProse(path) && !/\.(tf|tfstate)$/i.test(path);
    return Array.from(isClientList(text) ? [] : text.matchAll(anyId), ({ 0: found, index }) => ({
      path,
      start: index,
      end: index + found.length,
      id: asked.get(found.toLowerCase()) ?? found,
      key: keyBefore(text, index),
      mayConfigure,
    }));
  });
}
