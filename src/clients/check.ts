import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { audit } from '../audit/audit.js';
import { UserError } from '../model/errors.js';
import type { Notify } from '../repos/retry.js';
import { forEachRepo, type RepoOptions } from '../repos/run.js';
import { fetchClients } from './api.js';
import { readExport } from './export-file.js';
import { matchClients, type Codebase } from './match.js';
import { findMentions, searchableFiles } from './mentions.js';
import { apiUrlOf } from './region.js';
import type { ClientsReport, OAuthClient } from './types.js';

export interface ClientsOptions extends RepoOptions {
  /** What `gc oauth clients list` printed; `-` is standard input. Without it the API is called. */
  file?: string;
  /** A region's domain or name. Defaults to GENESYSCLOUD_REGION. */
  region?: string;
  /** The API's address, in place of a region. */
  apiUrl?: string;
  onNotice?: Notify;
}

function loadClients(options: ClientsOptions): Promise<OAuthClient[]> {
  if (options.file !== undefined) return readExport(options.file);
  const region = options.region ?? process.env.GENESYSCLOUD_REGION;
  const apiUrl = options.apiUrl ?? (region && apiUrlOf(region));
  if (!apiUrl) {
    throw new UserError('Give --file with the output of "gc oauth clients list", or --region to call the API.');
  }
  const token = process.env.GENESYSCLOUD_ACCESS_TOKEN?.trim();
  if (!token) throw new UserError('Set GENESYSCLOUD_ACCESS_TOKEN to a token with the oauth:client:view permission.');
  return fetchClients(apiUrl, token, options.onNotice);
}

async function examine(path: string, name: string, ids: string[]): Promise<Codebase> {
  const { logins } = await audit(path);
  const isFolder = statSync(path).isDirectory();
  const files = isFolder ? searchableFiles(path) : [basename(path)];
  return { name, files, logins, mentions: findMentions(isFolder ? path : dirname(path), files, ids) };
}

/** Lists the OAuth clients that still use the implicit grant, joined to the code in `sources` (paths or git URLs). */
export async function checkClients(sources: string[], options: ClientsOptions): Promise<ClientsReport> {
  const clients = [...new Map((await loadClients(options)).map((client) => [client.id, client])).values()];
  const ids = clients.map((client) => client.id);
  const { results, failures } = await forEachRepo(sources, options, (path, name) => examine(path, name, ids));
  return {
    version: 1,
    total: clients.length,
    clients: matchClients(
      clients,
      results.map((result) => result.value),
    ),
    searched: results.map((result) => result.name),
    failures,
  };
}
