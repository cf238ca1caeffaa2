import { expect, test } from 'vitest';
import { eventually } from '../support/browser.js';
import { LOGIN, SHOW_REPLY, SITE, html, shown, storageOf, useApps } from '../support/browser-runtime.js';

const open = useApps();

const AUTHORIZE = `${LOGIN}/oauth/authorize?response_type=code&client_id=client-1&state=mine&redirect_uri=${SITE}/done`;
const FIELDS = [...new URL(AUTHORIZE).searchParams].map(([name, value]) => `<input name=${name} value="${value}">`);
const withStart = (script, body) => ({ '/': html(`${script}; show('ready')`, body), '/done': html(SHOW_REPLY) });

async function clickThrough(script, body) {
  const app = await open(withStart(script, body));
  await app.go('/');
  await shown(app.page).toBe('ready');
  await app.page.click('#in');
  return app;
}

test.each([
  ['a marked link', '', `<a data-pkce-login href="${AUTHORIZE}"><b id="in">In</b></a>`],
  ['a link set by a script', `document.links[0].href = pkce.linkWithPkce('${AUTHORIZE}')`, '<a id="in" href>In</a>'],
  [
    'a link that stops bubbling',
    '',
    `<a id="in" data-pkce-login href="${AUTHORIZE}" onclick="event.stopPropagation()">In</a>`,
  ],
  [
    'a form',
    '',
    `<form data-pkce-login action="${LOGIN}/oauth/authorize">${FIELDS.join('')}<button id="in">In</button></form>`,
  ],
  [
    'a form whose button holds a field',
    '',
    `<form data-pkce-login action="${LOGIN}/oauth/authorize">${FIELDS.slice(1).join('')}
      <button id="in" name="response_type" value="code">In</button></form>`,
  ],
  [
    'a form that a script submits',
    '',
    `<form action="${LOGIN}/oauth/authorize">${FIELDS.join('')}</form>
      <button id="in" onclick="pkce.submitWithPkce(document.forms[0])">In</button>`,
  ],
])('%s signs in', async (_name, script, body) => {
  const { page, genesys } = await clickThrough(script, body);
  await shown(page).toBe('token mine');
  expect(page.url()).toBe(`${SITE}/done`);
  expect(genesys.logins).toHaveLength(1);
});

test.each([
  ['a link to a new tab', `<a id="in" data-pkce-login target="_blank" href="${AUTHORIZE}">In</a>`, true],
  ['openWithPkce', `<button id="in" onclick="pkce.openWithPkce('${AUTHORIZE}', 'in', 'width=400')">In</button>`, true],
  ['noopener', `<button id="in" onclick="pkce.openWithPkce('${AUTHORIZE}', '_blank', 'noopener')">In</button>`, false],
])('%s signs in, in the new window', async (_name, body, hasOpener) => {
  const { page, context } = await clickThrough('', body);
  await eventually(() => context.pages().length).toBe(2);
  await shown(context.pages()[1]).toBe('token mine');
  expect(await context.pages()[1].evaluate('Boolean(opener)')).toBe(hasOpener);
  expect((await storageOf(page)).session).toEqual({});
});

test('a cancelled click starts nothing, and other addresses are visited as they are', async () => {
  const { page, genesys } = await clickThrough(
    '',
    `<a id="in" data-pkce-login href="${AUTHORIZE}" onclick="return false">In</a>`,
  );
  expect((await storageOf(page)).session).toEqual({});
  await page.evaluate(`pkce.redirectWithPkce('/done?plain')`);
  await shown(page).toBe('signed out');
  expect(page.url()).toBe(`${SITE}/done?plain`);
  expect(genesys.logins).toEqual([]);
});
