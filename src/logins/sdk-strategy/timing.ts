// loginImplicitGrant sets the token at once and may be called again. loginPKCEGrant must be called once, and waited for.
import { filesOfFlow, parsedMatching } from '../../analysis/app-files.js';
import { callsNamed, fileOf, pathOf, type Call } from '../../analysis/ast.js';
import { runsInRender } from '../../analysis/calls.js';
import type { Flow } from '../../analysis/flows.js';
import { unique } from '../../model/collections.js';
import { pagesRunning } from '../../source/graph.js';
import { waitsForLogin } from '../sdk-waiting.js';
import { triggersOf, type Trigger } from './triggers.js';
import { unsafe } from './unsafe.js';

const triggersOnLoad = (call: Call): Trigger[] => triggersOf(call).filter(({ byUser }) => !byUser);

/** A build makes one page of all the files that no page is seen to load. */
function pagesOf({ node }: Trigger): string[] {
  const pages = pagesRunning(fileOf(node).project, fileOf(node).path);
  return pages.length ? pages : [''];
}

export function checkTiming(flow: Flow, calls: Call[]): void {
  const starts = calls.flatMap(triggersOnLoad).flatMap(pagesOf);
  if (!starts.length) unsafe('only a click calls it, and the code in the reply may expire before that', calls[0]);
  if (calls.some(runsInRender) || unique(starts).length < starts.length)
    unsafe('it may be called again during the exchange, which starts a new login', calls[0]);
  const hasty = calls.find((call) => !waitsForLogin(call, flow));
  if (hasty) unsafe('the token now takes a request, and the app is not shown to wait for it', hasty);
  const wipe = parsedMatching(flow.siteFiles[0]!.project, filesOfFlow(flow), /sessionStorage\.clear/)
    .flatMap((file) => callsNamed(file, 'clear'))
    .find((call) => pathOf(call.callee) === 'sessionStorage.clear' && triggersOnLoad(call).length);
  if (wipe) unsafe('this may erase its verifier', wipe);
}
