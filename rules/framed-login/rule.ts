import { placeOf, sourceOf, type Place } from '../../src/analysis/ast.js';
import type { Flow } from '../../src/analysis/flows.js';
import { isEmbeddedApp } from '../../src/analysis/sites/embedding.js';
import { optionValues } from '../../src/analysis/sites/sdk.js';
import type { Sink } from '../../src/analysis/sites/sinks.js';
import { FRAMED_LOGIN_ENDS } from '../../src/providers/dates.js';
import { HELPER_MARK } from '../../src/source/helper-mark.js';
import { defineRule } from '../rule.js';
import { POPUP_ADVICE, usePopupInFrame } from './repair.js';

function staysInFrame(sink: Sink): boolean {
  if (sink.kind === 'helper') return !/popupInFrame|target|^open/i.test(sourceOf(sink.node));
  if (sink.kind === 'markup')
    return !sink.element.attributes.some(({ name }) => name === 'target' || name === 'data-pkce-popup');
  return sink.kind === 'link' || (sink.kind === 'navigate' && !sink.target);
}

function framedLoginsOf(flow: Flow): Place[] {
  const asksForPopup = flow.siteFiles.some(({ text }) => /usePopup(Auth)?\s?:\s?true/.test(text));
  const sdkLogins = flow.sdkLogins.filter(
    ({ options }) => !asksForPopup && !optionValues(options, 'popupInFrame').length,
  );
  const requests = flow.requests.filter(
    ({ sinks, file }) => sinks.some(staysInFrame) && !file.text.includes(HELPER_MARK),
  );
  return [...sdkLogins.map(({ node }) => placeOf(node)), ...requests.map(({ place }) => place)];
}

export const framedLogin = defineRule({
  id: 'framed-login',
  title: 'Login page loaded in a frame',
  severity: 'warning',
  items: [],
  endsOn: FRAMED_LOGIN_ENDS,
  detect: ({ flows }, { framedLogin }) =>
    flows
      .filter((flow) => flow.providerId === 'genesys' && isEmbeddedApp(flow))
      .flatMap(framedLoginsOf)
      .map((place) => ({
        place,
        message: 'This embedded app loads the Genesys Cloud login page in its frame, which Genesys is retiring.',
        advice: POPUP_ADVICE,
        inMigration: framedLogin === 'popup' ? 'cured' : undefined,
      })),
  amendment: { isAsked: ({ framedLogin }) => framedLogin === 'popup', apply: usePopupInFrame },
});
