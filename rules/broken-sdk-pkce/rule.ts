import { withoutTests } from '../../src/analysis/app-files.js';
import { placeOf } from '../../src/analysis/ast.js';
import type { Flow } from '../../src/analysis/flows.js';
import { pkceLoginsOf } from '../../src/analysis/sdk-pkce/fault.js';
import { fatalFaultsOf, lesserFaultsOf } from '../../src/analysis/sdk-pkce/faults.js';
import { THE_HELPER } from '../../src/model/advice.js';
import { memo } from '../../src/model/memo.js';
import { defineRule, type Detection } from '../rule.js';

const faultsByLogin = memo((flow: Flow) =>
  pkceLoginsOf(flow).map((login) => ({
    login,
    fatal: fatalFaultsOf(login, flow),
    lesser: lesserFaultsOf(login, flow),
  })),
);

function detectIn(flow: Flow): Detection[] {
  return faultsByLogin(flow).flatMap(({ login, fatal, lesser }) => {
    const faults = [...fatal, ...lesser].join('; ');
    if (!faults) return [];
    return {
      place: placeOf(login.node),
      message: fatal.length ? `loginPKCEGrant fails here: ${faults}.` : `loginPKCEGrant signs in here, but ${faults}.`,
      ...(!fatal.length && { severity: 'warning', uncertain: true }),
      advice: `Sign in with loginWithPkce from ${THE_HELPER}. It has none of these faults.`,
      inMigration: 'part',
    };
  });
}

export const brokenSdkPkce = defineRule({
  id: 'broken-sdk-pkce',
  title: 'loginPKCEGrant used in a way that fails',
  severity: 'error',
  items: [],
  detect: ({ flows }) => flows.flatMap(detectIn),
  // The SDK makes its challenge properly. It never checks state, so it shows nothing for that item.
  evidence({ flows }) {
    const login = flows
      .filter(({ siteFiles }) => withoutTests(siteFiles).length)
      .flatMap(faultsByLogin)
      .find(({ fatal }) => !fatal.length)?.login;
    return login ? { 2: placeOf(login.node), 4: placeOf(login.node) } : {};
  },
});
