// --new-clients: writes the files from which the owner creates each twin. Nothing is sent anywhere.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLIENT_IDS_TITLE, clientIdsFile } from '../config/client-ids.js';
import { UserError, messageOf } from '../model/errors.js';
import { jsonText } from '../report/escape.js';
import { shellWord } from '../report/next.js';
import { readUserFile } from '../source/encoding.js';
import { twinRequest, twinTerraform } from './twin-forms.js';
import type { ClientsReport, MatchedClient, TwinFiles } from './types.js';

const MAPPING_FILE = 'client-ids.txt';

const slugOf = (text: string): string => (text.toLowerCase().match(/[a-z\d]+/g) ?? []).join('-');

/** Names repeat, so the start of the id is added: all of it, where that repeats too. */
function stemOf(client: MatchedClient, all: MatchedClient[]): string {
  const withId = ({ name, id }: MatchedClient, length?: number): string =>
    slugOf(`${slugOf(name).slice(0, 40)} ${id.slice(0, length)}`);
  const isTaken = all.some((other) => other !== client && withId(other, 8) === withId(client, 8));
  return withId(client, isTaken ? 64 : 8) || 'client';
}

/** A file that is there may have been edited, so it stays. Says whether it now holds `text`. */
function create(path: string, text: string): boolean {
  if (existsSync(path)) return readUserFile(path) === text;
  writeFileSync(path, text, { flag: 'wx' });
  return true;
}

function writeTwin(client: MatchedClient, folder: string, stem: string): TwinFiles {
  const body = twinRequest(client);
  const [request, terraform] = [join(folder, `${stem}.json`), join(folder, `${stem}.tf`)];
  const texts = new Map([
    [request, jsonText(body)],
    [terraform, twinTerraform(body, `pkce_${stem.replaceAll('-', '_')}`)],
  ]);
  const kept = [...texts].filter(([path, text]) => !create(path, text));
  const notes = kept.map(([path]) => `${path} was there with other settings, and is kept. Delete it for a new one.`);
  if (!client.scopes?.length) notes.push('The list shows no scopes for this client. Add them to the twin first.');
  if (client.tokenSeconds === undefined) notes.push('The list shows no token lifetime, so the twin gets the default.');
  return { request, terraform, command: `gc oauth clients create --file ${shellWord(request)}`, notes };
}

function writeMapping(path: string, { clientIds }: ClientsReport): void {
  if (existsSync(path) && !readUserFile(path).startsWith(CLIENT_IDS_TITLE))
    throw new Error(`${MAPPING_FILE} is there, and pkce-migrate did not write it`);
  writeFileSync(path, clientIdsFile(clientIds));
}

/** The report, with the files that were written. */
export function writeNewClients(report: ClientsReport, folder: string): ClientsReport {
  const lacking = report.clients.filter(({ grant, twin }) => grant === 'TOKEN' && !twin);
  const mapping = join(folder, MAPPING_FILE);
  const hasTwins = Object.keys(report.clientIds).length > 0;
  try {
    if (lacking.length || hasTwins) mkdirSync(folder, { recursive: true });
    if (hasTwins || existsSync(mapping)) writeMapping(mapping, report);
    const clients = report.clients.map((client) =>
      lacking.includes(client) ? { ...client, newClient: writeTwin(client, folder, stemOf(client, lacking)) } : client,
    );
    return { ...report, clients, ...(hasTwins && { clientIdsFile: mapping }) };
  } catch (error) {
    throw new UserError(`Cannot write the new clients to ${folder}: ${messageOf(error)}.`);
  }
}
