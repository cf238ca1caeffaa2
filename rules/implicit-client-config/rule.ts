import type { Node } from '@babel/types';
import type { Analysis } from '../../src/analysis/analysis.js';
import { withoutTests } from '../../src/analysis/app-files.js';
import { nameOf, parentOf, placeOf } from '../../src/analysis/ast.js';
import { originNodes } from '../../src/analysis/origins.js';
import { entriesNamed, textsOfEntry, valueOf } from '../../src/analysis/settings.js';
import { TOKEN_CLIENT } from '../../src/providers/genesys.js';
import type { Edit } from '../../src/rewrite/rewrite.js';
import type { Detection } from '../rule.js';
import { defineRule } from '../rule.js';
import { isUnusedSample } from './samples.js';

/** A grant that is only passed on from another client definition is reported there. */
const isCopy = (entry: Node): boolean =>
  originNodes(valueOf(entry)!).every((origin) => {
    const holder = parentOf(origin);
    return holder !== entry && holder?.type === 'ObjectProperty' && nameOf(holder) === nameOf(entry);
  });

const clientsInCode = ({ files }: Analysis): Detection<Edit>[] =>
  withoutTests(files)
    .flatMap((file) => ['authorizedGrantType', 'authorized_grant_type'].flatMap((key) => entriesNamed(file, key)))
    .filter(({ node }) => textsOfEntry(node).includes('TOKEN') && !isCopy(node))
    .map(({ node }) => ({ ...TOKEN_CLIENT, place: placeOf(node) }));

/** Other files are searched as text, and only Terraform's grant comes with a replacement. */
const clientsInText = ({ textSites }: Analysis, mayReplace?: boolean): Detection<Edit>[] =>
  textSites
    .filter(({ ruleId }) => ruleId === 'implicit-client-config')
    .map(({ replacement, ...found }) =>
      replacement && mayReplace ? { ...found, site: { ...found.place, text: replacement } } : found,
    );

const AS_SAMPLE = {
  severity: 'warning',
  uncertain: true,
  message: 'This OAuth client has the TOKEN grant, but nothing in the project loads its file.',
  advice:
    'If it is a sample, change TOKEN to CODE, so that nobody copies the implicit grant. If a client was made from it, switch that too.',
} as const;

export const implicitClientConfig = defineRule({
  id: 'implicit-client-config',
  title: 'OAuth client with the TOKEN grant',
  severity: 'error',
  items: [],
  showsImplicitGrant: true,
  detect: (analysis, { clientConfig }) =>
    [...clientsInCode(analysis), ...clientsInText(analysis, clientConfig)].map((client) =>
      isUnusedSample(analysis, client.place.path) ? { ...client, ...AS_SAMPLE } : client,
    ),
  repair: {
    apply([edit], rewrite) {
      rewrite.replace(edit, edit.text);
      rewrite.note(edit, 'Switches the OAuth client to the code grant.');
      rewrite.userImpact.add(
        'Applying the Terraform change stops the old code at once, so apply it together with the deployment.',
      );
    },
  },
});
