// A service worker stands between the page and the network, and outlives a release.
import type { Flow } from '../../analysis/flows.js';
import { searchAround } from '../../analysis/hosting/files.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { foundAround, remind } from './app.js';

const ANSWERS_FROM_CACHE = /\bcaches\.(?:match|open)\(/;
const HANDLES_FETCH = /addEventListener\(\s{0,40}["'`]fetch["'`]|\bonfetch ?=/;
/** Workbox, and the build tools that write a worker. */
const SETS_UP_WORKER =
  /\b(?:precacheAndRoute|registerRoute|[gG]enerateSW|InjectManifest|VitePWA|withPWA|withSerwist)\(|"assetGroups"|\bserviceWorker(?:Registration)?\.register\(\);|\bregisterServiceWorker\(\);/;
const STORES_REQUESTS = /\.put\(\s{0,40}(?:\w{1,20}\.)?req|BackgroundSync/;

const KEEPS_OLD_PAGE =
  'This service worker can go on serving the old login code, which fails once its OAuth client is switched. Release the change with a new cache version, and keep the old client until users have it.';
const CACHES_EXCHANGE =
  'This service worker stores the requests that it sees. Have it pass over the token request (a POST) and any address with ?code=.';

const workersAround = searchAround(new RegExp(`${HANDLES_FETCH.source}|${SETS_UP_WORKER.source}`), (text, path) => {
  const found = (ANSWERS_FROM_CACHE.test(text) && HANDLES_FETCH.exec(text)) || SETS_UP_WORKER.exec(text);
  const storesExchange = STORES_REQUESTS.test(text) && !/\.method\b/.test(text);
  return found ? [{ path, start: found.index, end: found.index + found[0].length, storesExchange }] : [];
});

export function nameServiceWorkers(flow: Flow, rewrite: Rewrite): void {
  for (const worker of foundAround(flow, workersAround)) {
    remind(KEEPS_OLD_PAGE, worker, flow, rewrite);
    if (worker.storesExchange) remind(CACHES_EXCHANGE, worker, flow, rewrite);
  }
}
