import { UserError } from '../model/errors.js';
import type { Notify } from '../repos/retry.js';
import { forEachRepo, type RepoOptions } from '../repos/run.js';
import { fetchClients } from './api.js';
import { examine } from './codebase.js';
import { readExport } from './export-file.js';
import { matchClients } from './match.js';
import { writeNewClients } from './new-clients.js';
import { apiUrlOf } from './region.js';
import type { ClientsReport, OAuthClient } from './types.js';

export interface ClientsOptions extends RepoOptions {
  /** What `gc oauth clients list` printed; `-` is standard input. Without it the API is called. */
  file?: string;
  /** A region's domain or name. Defaults to GENESYSCLOUD_REGION. */
  region?: string;
  /** The API's address, in place of a region. */
  apiUrl?: string;
  /** A folder for the files from which each implicit client's PKCE twin is created. */
  newClients?: string;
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

/** Lists the OAuth clients that still use the implicit grant, joined to the code in `sources` (paths or git URLs). */
export async function checkClients(sources: string[], options: ClientsOptions): Promise<ClientsReport> {
  if (options.newClients === '') throw new UserError('--new-clients needs a folder.');
  const clients = [...new Map((await loadClients(options)).map((client) => [client.id, client])).values()];
  const ids = clients.map((client) => client.id);
  const { results, failures } = await forEachRepo(sources, options, (path, name) => examine(path, name, ids));
  const matched = matchClients(
    clients,
    results.map((result) => result.value),
  );
  const report: ClientsReport = {
    version: 1,
    total: clients.length,
    clients: matched,
    clientIds: Object.fromEntries(
      matched.flatMap(({ id, twin }) => (twin?.faults.length === 0 ? [[id, twin.id]] : [])),
    ),
    searched: results.map((result) => result.name),
    failures,
  };
  return options.newClients === undefined ? report : writeNewClients(report, options.newClients);
}
