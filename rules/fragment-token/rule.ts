import { placeOf } from '../../src/analysis/ast.js';
import { THE_HELPER } from '../../src/model/advice.js';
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
        advice: `Get the token with loginReply() from ${THE_HELPER}.`,
        inMigration: 'part',
      })),
    ),
});
