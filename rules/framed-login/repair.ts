import { sourceOf } from '../../src/analysis/ast.js';
import type { Flow } from '../../src/analysis/flows.js';
import { helperCalledBy } from '../../src/analysis/sites/helper-calls.js';
import { optionValues } from '../../src/analysis/sites/sdk.js';
import { POPUP_IMPACT } from '../../src/logins/migrate.js';
import { markUp } from '../../src/logins/request.js';
import { finishSdkPkce } from '../../src/logins/sdk-finish.js';
import { addOptions } from '../../src/rewrite/calls.js';
import type { Rewrite } from '../../src/rewrite/rewrite.js';

export const POPUP_ADVICE =
  "Run fix with --framed-login popup, and allow popups in the integration's sandbox settings.";

/** For a login that is already on PKCE. */
export function usePopupInFrame(flow: Flow, rewrite: Rewrite): void {
  finishSdkPkce(flow, rewrite);
  const option = ['popupInFrame: true'];
  for (const { kind, call, options } of flow.sdkLogins) {
    if (kind === 'helper' && !optionValues(options, 'popupInFrame').length) addOptions(call!, 3, option, rewrite);
  }
  for (const sink of flow.requests.flatMap(({ sinks }) => sinks)) {
    if (
      sink.kind === 'helper' &&
      helperCalledBy(sink.node) !== 'openWithPkce' &&
      !sourceOf(sink.node).includes('popupInFrame')
    )
      addOptions(sink.node, 1, option, rewrite);
    const marks =
      sink.kind === 'markup'
        ? sink.element.attributes.map(({ name }) => name).filter((name) => name.startsWith('data-pkce-'))
        : [];
    if (sink.kind === 'markup' && marks.join() === 'data-pkce-login') markUp(sink, ['data-pkce-popup'], rewrite);
  }
  for (const edit of rewrite.edits) rewrite.note(edit, 'Signs in through a popup when in a frame.');
  if (rewrite.edits.length) rewrite.userImpact.add(POPUP_IMPACT);
}
