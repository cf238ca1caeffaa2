import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { changesTo, pageWith } from '../support/changes.js';
import { fixed } from '../support/project.js';

const SETUP = `const sdk = require('platformClient');
const client = sdk.ApiClient.instance;
const users = new sdk.UsersApi();`;
const LOGIN = `client.loginImplicitGrant('a', location.origin)`;

async function holdsPage(files) {
  const { texts } = await fixed(files);
  expect(texts['pkce-login.js']).toContain('function loginWithPkce');
  return texts['pkce-login.js'].includes('function holdPage');
}

test.each([
  `${LOGIN}.then(() => users.getUsersMe()).then(() => use(client.authData));`,
  `function load() { return users.getUsersMe(); }\n${LOGIN}.then(load);`,
  `async function start() { await ${LOGIN}; if (ready) await users.getUsersMe(); }\nstart();`,
  `function signIn() { return ${LOGIN}; }\nasync function start() { await signIn(); users.getUsersMe(); }\nstart();`,
  `const ready = ${LOGIN};\nready.then(() => users.getUsersMe());`,
  `${LOGIN}.then(show);\nbutton.addEventListener('click', () => users.getUsersMe());`,
])('an app that waits for its login is not held: %s', async (code) => {
  expect(await holdsPage(pageWith(`${SETUP}\n${code}`))).toBe(false);
});

test.each([
  `${LOGIN};`,
  `${LOGIN}.catch(fail);\nusers.getUsersMe();`,
  `${LOGIN}.then(show);\nuse(client.authData.accessToken);`,
  `${LOGIN}.then(users.getUsersMe());`,
  `async function start() { await ${LOGIN}; }\nstart();\nusers.getUsersMe();`,
  `async function start() { ${LOGIN}.then(show); }\nstart().then(() => users.getUsersMe());`,
  `function load() { users.getUsersMe(); }\n${LOGIN}.then(load);\nsetTimeout(load);`,
  `${LOGIN}.then(show);\nmount({ created() { users.getUsersMe(); } });`,
  `${LOGIN}.then(show);\nwidget(users);`,
])('an app that may use the token at once is held: %s', async (code) => {
  expect(await holdsPage(pageWith(`${SETUP}\n${code}`))).toBe(true);
});

test('a copy of the first release, which held every page, still does after an update', async () => {
  const old = readFileSync(new URL('../runtime/first-release-sdk.txt', import.meta.url), 'utf8');
  const files = {
    'index.html': '<script src="pkce-login.js"></script>\n<script src="app.js"></script>\n',
    'app.js': `${SETUP}\nloginWithPkce(client, 'a', location.origin);\nusers.getUsersMe();\n`,
    'pkce-login.js': old,
  };
  expect(await holdsPage(files)).toBe(true);
});

test('a sign-out on a page with no login ends the stored session too', async () => {
  const changes = await changesTo({
    ...pageWith(`${SETUP}\nclient.setPersistSettings(true, 'desk');\n${LOGIN}.then(show);`),
    'bye.html': `<script>\nlocalStorage.removeItem('desk_auth_data');\n</script>\n`,
  });
  expect(changes).toContain("+ clearPersistedSession('desk');");
  expect(changes).not.toContain('- localStorage.removeItem');
});

test('the token stays where it is if the app has a key that the helper would remove', async () => {
  const code = `client.setPersistSettings(true, 'desk');\n${LOGIN}.then(() => use(localStorage.getItem('desk_access_token')));`;
  expect(await changesTo(pageWith(`${SETUP}\n${code}`))).not.toContain('persistInSession(');
});
