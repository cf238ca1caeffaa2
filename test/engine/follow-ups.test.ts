import { expect, it } from 'vitest';
import { implicitPage } from '../repos/support.js';
import { fixed } from '../support/project.js';

async function staleIn(files) {
  const { plan } = await fixed(files);
  return plan.reminders.filter(({ text }) => /still speaks/.test(text)).map(({ file, line }) => `${file}:${line}`);
}

it('lists each text that still asks for an implicit client, at its line after the change', async () => {
  const files = {
    '.env.example': 'REGION=\nIMPLICIT_CLIENT_ID=\n',
    'README.md': '# Board\n\nCreate an OAuth client of the type\n**Implicit**.\n\nIt calls `loginImplicitGrant`.\n',
    'docs/setup.html': '<p>Choose Token Implicit Grant (Browser).</p>',
    'app.js': `// An implicit grant client
import sdk from 'purecloud-platform-client-v2';
// loginImplicitGrant redirects.
sdk.ApiClient.instance.loginImplicitGrant('id', 'https://app.example.com/').then(start);`,
  };
  expect(await staleIn(files)).toEqual([
    '.env.example:2',
    'README.md:4',
    'README.md:6',
    'app.js:1',
    'app.js:4',
    'docs/setup.html:1',
  ]);
});

it('leaves out history, other senses of the word, and apps that stay implicit', async () => {
  const files = {
    'one/index.html': implicitPage(),
    'one/CHANGELOG.md': 'Added the implicit grant.',
    'one/style.md': 'We allow no implicit any.',
    'two/index.html': implicitPage().replace('https://widget', 'http://widget'),
    'two/README.md': 'Needs an implicit grant client.',
  };
  expect(await staleIn(files)).toEqual([]);
});
