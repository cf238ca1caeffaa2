import { placeOf } from '../../src/analysis/ast.js';
import { defineRule } from '../rule.js';

export const fragmentToken = defineRule({
  id: 'fragment-token',
  title: 'Token read from the URL fragment',
  severity: 'error',
  items: [],
  showsImplicitGrant: true,
  detect: ({ flows }) =>
    flows.flatMap(({ reads }) =>
      reads.map((read) => ({
        place: placeOf(read.node),
        message: `This looks for ${read.key} in the URL fragment, where only the implicit grant puts it.`,
        advice: 'Take the token from loginReply() of pkce-migrate/runtime.',
        inMigration: 'part',
      })),
    ),
});
