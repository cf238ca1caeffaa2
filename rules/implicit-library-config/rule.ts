import { placeOf } from '../../src/analysis/ast.js';
import { librarySettingsIn } from '../../src/analysis/sites/libraries.js';
import { defineRule } from '../rule.js';

export const implicitLibraryConfig = defineRule({
  id: 'implicit-library-config',
  title: 'Auth library set to the implicit flow',
  severity: 'error',
  items: [],
  showsImplicitGrant: true,
  detect: ({ files }) =>
    files.flatMap(librarySettingsIn).map((setting) => {
      const { node, library, isDefault, provider } = setting;
      return {
        place: placeOf(node),
        message: isDefault
          ? `Set up like this, ${library.name} uses the implicit flow.`
          : `This sets ${library.name} to the implicit flow.`,
        advice: `To migrate: ${library.advice}.`,
        provider,
        inMigration: 'part',
      };
    }),
});
