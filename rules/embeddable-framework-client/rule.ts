import { withoutTests } from '../../src/analysis/app-files.js';
import { nameOf, placeOf } from '../../src/analysis/ast.js';
import type { Selection } from '../../src/analysis/libraries/library.js';
import { originNodes } from '../../src/analysis/origins.js';
import { entriesNamed, entriesOf, entryOf, valueOf } from '../../src/analysis/settings.js';
import { GENESYS_DOMAINS } from '../../src/providers/genesys.js';
import type { SourceFile } from '../../src/source/parse.js';
import { defineRule } from '../rule.js';

const DEFINES_FRAMEWORK = /\bFramework(?:["']\])?(?:\.config)?\s?=[^=]|\bFramework\.config\.clientIds\s?=/;

/** For a config in a module of its own. Apps keep their own clients by region too, but without the framework's other keys. */
function isFrameworkShaped({ node, config }: Selection): boolean {
  const value = valueOf(node);
  const keys = (value ? originNodes(value) : []).flatMap(entriesOf).map(nameOf);
  return (
    Boolean(entryOf(config, 'settings', 'customInteractionAttributes', 'helpLinks')) &&
    keys.some((key) => GENESYS_DOMAINS.includes(key ?? ''))
  );
}

const clientListsIn = (file: SourceFile): Selection[] =>
  entriesNamed(file, 'clientIds').filter((entry) => DEFINES_FRAMEWORK.test(file.text) || isFrameworkShaped(entry));

export const embeddableFrameworkClient = defineRule({
  id: 'embeddable-framework-client',
  title: 'Embeddable Framework client of unknown grant',
  severity: 'warning',
  items: [],
  detect: ({ files }) =>
    withoutTests(files)
      .flatMap(clientListsIn)
      .map(({ node }) => ({
        place: placeOf(node),
        provider: 'genesys',
        message: 'The Embeddable Framework signs in with these clients, which may have the implicit grant.',
        advice:
          'Look each client up in Genesys Cloud, or with `pkce-migrate clients`, and give it the grant Code Authorization / PKCE.',
      })),
});
