// Lists of files to ship that are plain enough to take one more name.
import { baseName, extensionOf } from '../../../source/kinds.js';
import { insertion, type Edit } from '../../edit.js';
import { indentAt, lineStartOf, newlineOf, startsLine } from '../../style.js';
import type { Mention } from './mentions.js';

export interface List {
  /** The same for all entries of one list. */
  key: string;
  /** Adds a file that stands beside the one that is mentioned. */
  add(name: string): Edit;
}

const COPY_COMMAND = /(?:^|[\s"'@(])(cp|scp|rsync|COPY|ADD|cpy|copyfiles|zip|tar|git add)\s/;
const HAS_NO_DESTINATION = /zip|tar|git/;
const FARTHEST = 2000;

const sibling = (entry: string, { written }: Mention, name: string): string =>
  entry.replaceAll(baseName(written.replaceAll('\\', '/')), name);

/** The line of a mention, or as much of it as is near. */
export function lineAround(text: string, { start, end }: Mention): { before: string; after: string } {
  const before = text.slice(Math.max(start - FARTHEST, 0), start);
  return {
    before: before.slice(before.lastIndexOf('\n') + 1),
    after: text.slice(end, end + FARTHEST).split(/\r?\n/)[0]!,
  };
}

function repeatingLine(text: string, mention: Mention, key: string): List {
  const { before, after } = lineAround(text, mention);
  const line = before + mention.written + after;
  return {
    key,
    add: (name) =>
      insertion(mention.path, lineStartOf(text, mention.start), sibling(line, mention, name) + newlineOf(text)),
  };
}

/** The shell command around a mention, which may go on over several lines. */
function commandAround(text: string, { path, start, end }: Mention): { before: string; after: string } {
  const separator = extensionOf(path) === 'json' ? /[;&|"\n]/ : /[;&|\n]/;
  const unfolded = (part: string): string => part.replace(/\\\r?\n/g, (fold) => ' '.repeat(fold.length));
  return {
    before: unfolded(text.slice(Math.max(start - FARTHEST, 0), start))
      .split(separator)
      .at(-1)!,
    after: unfolded(text.slice(end, end + FARTHEST)).split(separator)[0]!,
  };
}

/** Whether the mention is where a command copies to, and so not a file that it ships. */
export function isDestination(text: string, mention: Mention): boolean {
  const { before, after } = commandAround(text, mention);
  const command = COPY_COMMAND.exec(before)?.[1];
  return command !== undefined && !HAS_NO_DESTINATION.test(command) && /^['"]?\s*$/.test(after);
}

export function inCopyCommand(text: string, mention: Mention): List | undefined {
  const { before, after } = commandAround(text, mention);
  const command = COPY_COMMAND.exec(before);
  const lead = before.split(/\s/).at(-1)!;
  const [trail = '', ...later] = after.trimEnd().split(/\s+/);
  const word = lead + mention.written + trail;
  // A brace list, an option's value or Docker's JSON form would not survive a copy of the word.
  if (!command || /[,[=`]|^-/.test(word) || /\s(-x|--exclude)\s/.test(before)) return undefined;
  const destination = later.at(-1)?.replace(/['"]/g, '') ?? '';
  const isDocker = /COPY|ADD/.test(command[1]!);
  const isFolder =
    /(^\.|\/\.?)$/.test(destination) || (!isDocker && /^[^-]/.test(destination) && !extensionOf(destination));
  if (isFolder || HAS_NO_DESTINATION.test(command[1]!)) {
    const key = HAS_NO_DESTINATION.test(command[1]!) ? String(mention.start - before.length) : destination;
    return {
      key,
      add: (name) => insertion(mention.path, mention.start - lead.length, `${sibling(word, mention, name)} `),
    };
  }
  const line = lineAround(text, mention);
  const isWholeLine = line.before === before && line.after === after.replace(/\r$/, '') && !/["']/.test(before);
  const keepsName = baseName(destination) === baseName(mention.written) || (isDocker && !extensionOf(destination));
  const isRepeatable = isWholeLine && /^\s*(RUN |- |@)?(cp|scp|COPY|ADD)\s/.test(before);
  if (!isRepeatable || later.length !== 1 || !keepsName) return undefined;
  return repeatingLine(text, mention, destination.replace(baseName(mention.written), ''));
}

/** package.json's `files`, or what a service worker stores ahead. */
function inArray(text: string, mention: Mention): List | undefined {
  const quote = text[mention.start - 1] ?? '';
  const start = mention.start - 1;
  const opening = text.lastIndexOf('[', start);
  const isEntry =
    /["'`]/.test(quote) &&
    text[mention.end] === quote &&
    opening > text.lastIndexOf(']', start) &&
    /[[,]$|\/\/.*$/.test(text.slice(Math.max(start - 200, 0), start).trimEnd()) &&
    /^\s*([,\]]|\/\/)/.test(text.slice(mention.end + 1, mention.end + 200));
  const ships =
    baseName(mention.path) === 'package.json'
      ? /"files"\s*:\s*$/.test(text.slice(Math.max(opening - 20, 0), opening))
      : /\bcaches\.open\(|\bprecache\w*\(/.test(text);
  if (!isEntry || !ships) return undefined;
  const gap = startsLine(text, start) ? newlineOf(text) + indentAt(text, start) : ' ';
  return {
    key: String(opening),
    add: (name) => insertion(mention.path, start, `${quote}${sibling(mention.written, mention, name)}${quote},${gap}`),
  };
}

/** An item in YAML, in a Visual Studio project or in a cache manifest. */
function onItsOwnLine(text: string, mention: Mention): List | undefined {
  const { before, after } = lineAround(text, mention);
  const around = `${before.trim()}…${after.trim()}`;
  const extension = extensionOf(mention.path);
  const isItem =
    (/^ya?ml$/.test(extension) && /^- ?['"]?…['"]?$/.test(around)) ||
    (extension.endsWith('proj') && /^<(Content|None) Include="…" ?\/>$/.test(around)) ||
    (/^(appcache|manifest)$/.test(extension) && around === '…');
  return isItem ? repeatingLine(text, mention, before) : undefined;
}

export const listAround = (text: string, mention: Mention): List | undefined =>
  inCopyCommand(text, mention) ?? inArray(text, mention) ?? onItsOwnLine(text, mention);
