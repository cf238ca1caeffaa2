import { placeOf } from '../../src/analysis/ast.js';
import { isImplicitSdkLogin } from '../../src/analysis/sites/sdk.js';
import { THE_HELPER } from '../../src/model/advice.js';
import { defineRule } from '../rule.js';

export const implicitSdkLogin = defineRule({
  id: 'implicit-sdk-login',
  title: 'Implicit login through a Genesys SDK',
  severity: 'error',
  items: [],
  showsImplicitGrant: true,
  detect: ({ flows }) =>
    flows.flatMap(({ sdkLogins }) =>
      sdkLogins.filter(isImplicitSdkLogin).map((login) => ({
        place: placeOf(login.node),
        message: `${login.kind === 'session' ? "The SDK's implicit strategy" : 'loginImplicitGrant'} signs in with the implicit grant.`,
        advice: `Sign in with loginWithPkce from ${THE_HELPER}.`,
        inMigration: 'part',
      })),
    ),
});
