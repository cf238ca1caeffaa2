// The mapping from old OAuth client ids to new ones, as flags and as a file.
import { UserError } from '../model/errors.js';
import type { ClientIds } from '../model/plan.js';
import { readUserFile } from '../source/encoding.js';

/** An id goes into strings, URLs and settings as it is, so it holds nothing that any of them would need escaped. */
const ID = /^\w[\w.:@-]*$/;
const PAIR = /^([^=/\\]*)=(.*)$/;
const FILE_VERSION = 1;

export const CLIENT_IDS_TITLE = '# pkce-migrate client ids, version ';

export const isUsableId = (id: unknown): boolean => typeof id === 'string' && ID.test(id);

export function checkedClientIds(pairs: [string, string][]): ClientIds {
  const byOld = new Map<string, [string, string]>();
  for (const [oldId, newId] of pairs) {
    if (!isUsableId(oldId) || !isUsableId(newId))
      throw new UserError(`"${oldId}=${newId}" is not OLD=NEW, with ids of letters, digits and . _ : @ -`);
    const other = byOld.get(oldId.toLowerCase())?.[1] ?? newId;
    if (other !== newId) throw new UserError(`The client id ${oldId} is given two new ids: ${other} and ${newId}.`);
    byOld.set(oldId.toLowerCase(), [oldId, newId]);
  }
  const both = pairs.find(([, newId]) => byOld.has(newId.toLowerCase()));
  if (both) throw new UserError(`The client id ${both[1]} is given as both an old id and a new one.`);
  return Object.fromEntries(byOld.values());
}

function pairIn(text: string): [string, string] | undefined {
  const [, oldId, newId] = PAIR.exec(text) ?? [];
  return oldId === undefined ? undefined : [oldId.trim(), newId!.trim()];
}

function pairsInFile(path: string): [string, string][] {
  const text = readUserFile(path);
  if (text.startsWith(CLIENT_IDS_TITLE) && parseInt(text.slice(CLIENT_IDS_TITLE.length)) > FILE_VERSION)
    throw new UserError(`${path} was written by a newer pkce-migrate. Update this one.`);
  const pairs = text.split(/\r\n?|\n/).flatMap((line, index) => {
    const entry = line.split('#')[0]!.trim();
    if (!entry) return [];
    const pair = pairIn(entry);
    // The line is not quoted: the wrong file may hold secrets.
    if (!pair?.every(isUsableId)) throw new UserError(`${path}:${index + 1} is not OLD=NEW.`);
    return [pair];
  });
  if (!pairs.length) throw new UserError(`${path} holds no OLD=NEW line.`);
  return pairs;
}

/** Each value is OLD=NEW, or a file of such lines. */
export function readClientIds(values: string[]): ClientIds {
  const pairsOf = (value: string): [string, string][] => {
    const pair = pairIn(value);
    try {
      return pair ? [pair] : pairsInFile(value);
    } catch (error) {
      throw new UserError(`--client-id takes OLD=NEW, or a file of such lines. ${(error as Error).message}`);
    }
  };
  return checkedClientIds(values.flatMap(pairsOf));
}

export const clientIdsFile = (ids: ClientIds): string =>
  [
    `${CLIENT_IDS_TITLE}${FILE_VERSION}. "clients --new-clients" writes this file anew.`,
    ...Object.entries(ids).map((pair) => pair.join('=')),
    '',
  ].join('\n');
