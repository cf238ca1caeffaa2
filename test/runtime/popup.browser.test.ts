import { describe, expect, test } from 'vitest';
import { withHeaders } from '../../src/verify/http.js';
import { eventually } from '../support/browser.js';
import {
  SITE,
  askUser,
  callbackOf,
  html,
  isLogin,
  ownApp,
  sdkApp,
  shown,
  storageOf,
  useApps,
} from '../support/browser-runtime.js';
import { IS_FIREFOX } from '../support/engines.js';

const SAME_SITE = 'https://desk.example.com/';
const CROSS_SITE = 'https://apps.mypurecloud.com/';
const POPUP_APP = ownApp({ state: 'mine' }, { popupInFrame: true });

async function embed(open, app, { host = SAME_SITE, sandbox = 'allow-same-origin allow-popups', ...options } = {}) {
  const frameTag = `<iframe src="${SITE}/?id=7" sandbox="allow-scripts ${sandbox}"></iframe>`;
  const visit = await open({ [host]: frameTag, '/': app }, { refuseFrames: true, ...options });
  await visit.go(host);
  await eventually(() => visit.page.frames().length).toBe(2);
  return { ...visit, frame: visit.page.frames()[1] };
}

/** Chromium refuses a cross-site frame storage. Firefox gives it its own, so there the refusal is imitated. */
function embedWithoutStorage(open, app, options = {}) {
  const refusal = `<script>Object.defineProperty(window, 'sessionStorage', { get() { throw new Error('denied') } })</script>`;
  return embed(open, IS_FIREFOX ? refusal + app : app, { host: CROSS_SITE, ...options });
}

describe('in a frame', () => {
  const open = useApps();

  async function waitingAtLoginPage() {
    const visit = await embed(open, POPUP_APP, { before: askUser });
    await eventually(() => visit.context.pages().length).toBe(2);
    const popup = visit.context.pages()[1];
    await shown(popup).toBe('login page');
    return { ...visit, popup };
  }

  test('the login runs in a popup that returns to the same redirect URI, with the verifier in memory', async () => {
    const { frame, popup, genesys, context } = await waitingAtLoginPage();
    expect(await storageOf(frame)).toEqual({ local: {}, session: {}, cookie: '' });
    await popup.evaluate('document.links[0].click()');
    await shown(frame).toBe('token mine');
    expect(genesys.logins).toMatchObject([{ framed: false, params: { redirect_uri: `${SITE}/?id=7` } }]);
    expect(frame.url()).toBe(`${SITE}/?id=7`);
    await eventually(() => context.pages().length).toBe(1);
  });

  test.each([
    ['a hand-built app', ownApp(), 'token'],
    ['two SDK calls', sdkApp('Promise.all([login(), login()]).then(greet, fail)'), 'Stand-in User'],
  ])('with no storage, a popup serves %s unasked', async (_name, app, text) => {
    const { frame, genesys } = await embedWithoutStorage(open, app);
    await shown(frame).toBe(text);
    await expect(storageOf(frame)).rejects.toThrow(/denied/);
    expect(await frame.evaluate('history.state')).toBeNull();
    expect(genesys.logins).toHaveLength(1);
  });

  test('with no storage, a denial does not loop', async () => {
    const app = html(`pkce.redirectWithPkce(authorize())`);
    const { said, genesys } = await embedWithoutStorage(open, app, { fault: 'denial' });
    await eventually(() => said.join()).toContain('[login_loop]');
    expect(genesys.logins).toHaveLength(1);
  });

  test('messages from another origin or window are ignored, and one with another state is refused', async () => {
    const { frame, popup, page, genesys } = await waitingAtLoginPage();
    const { search } = new URL(callbackOf(genesys.logins[0]));
    const message = JSON.stringify({ pkceCallback: search });
    await frame.evaluate(`window.ignored = 0; addEventListener('message', () => show(++ignored))`);
    await popup.evaluate(`opener.postMessage(${message}, '*')`);
    await page.evaluate(`frames[0].postMessage(${message}, '*')`);
    await frame.evaluate(`postMessage(${message}, '*')`);
    await shown(frame).toBe('3');

    await popup.evaluate(`location.href = '${SITE}/${search}0'`);
    await shown(frame).toBe('state_mismatch');
    expect(genesys.exchanges).toEqual([]);
  });

  test('a closed popup is an error', async () => {
    const { frame, popup } = await waitingAtLoginPage();
    // The frame looks at its popup on a timer, and this later one lets it see the login page first.
    await frame.evaluate('new Promise((resume) => setTimeout(resume, 1500))');
    await popup.close();
    await shown(frame).toBe('popup_closed mine');
  });

  test.each([
    ['closed', (page) => page.close()],
    ['moved on', (page) => page.frames()[1].goto('about:blank')],
  ])('a popup whose opener has %s says so', async (_name, lose) => {
    const { page, popup, genesys } = await waitingAtLoginPage();
    await lose(page);
    await popup.evaluate('document.links[0].click()');
    await shown(popup, '.pkce-error').toMatch(/^\[lost_opener\]/);
    expect(genesys.exchanges).toEqual([]);
  });

  test('a sandbox that forbids popups is named as the cause', async () => {
    const { frame } = await embed(open, POPUP_APP, { sandbox: 'allow-same-origin' });
    await frame.click('button.pkce-sign-in');
    await shown(frame).toBe('popup_blocked mine');
  });

  test('a sandbox that gives the frame no origin is named as the cause', async () => {
    const { frame, genesys } = await embed(open, ownApp(), { sandbox: 'allow-popups' });
    await shown(frame, '.pkce-error').toMatch(/^\[sandboxed_frame\].*allow-same-origin/);
    expect(genesys.logins).toEqual([]);
  });

  const CUT_OFF = {
    sandbox: 'allow-same-origin allow-popups allow-popups-to-escape-sandbox',
    before: (request, genesys) =>
      isLogin(request) && withHeaders(askUser(request, genesys), { 'cross-origin-opener-policy': 'same-origin' }),
  };

  async function continueInCutOffPopup(app) {
    const visit = await embed(open, app, CUT_OFF);
    await eventually(() => visit.context.pages().length).toBe(2);
    const popup = visit.context.pages()[1];
    await shown(popup).toBe('login page');
    await shown(visit.frame, 'button.pkce-sign-in').toBe('Sign in');
    await popup.evaluate('document.links[0].click()');
    return { ...visit, popup };
  }

  test('a popup that is cut off from its opener hands the code over another way', async () => {
    const { frame, context } = await continueInCutOffPopup(POPUP_APP);
    await shown(frame).toBe('token mine');
    await eventually(() => context.pages().length).toBe(1);
  });

  test('where that way is closed too, the popup names the header', async () => {
    // A browser keeps a cross-site frame's channels apart from the popup's, but Playwright turns that off.
    const { popup } = await continueInCutOffPopup(`<script>window.BroadcastChannel = null</script>${POPUP_APP}`);
    await shown(popup, '.pkce-error').toContain('Cross-Origin-Opener-Policy');
  });

  test('outside a frame, popupInFrame changes nothing', async () => {
    const { page, go, context } = await open({ '/': POPUP_APP }, { before: askUser });
    await go('/');
    await shown(page).toBe('login page');
    expect(context.pages()).toHaveLength(1);
  });
});

describe("with the browser's popup blocker on", () => {
  const open = useApps({ blocksPopups: true });

  test('a blocked popup gets a sign-in button', async () => {
    // Playwright's own scripts count as a click, so none may run before the app has tried its popup.
    // In Firefox they run unasked, so there the blocker is imitated.
    const firstTry = IS_FIREFOX ? 'null' : 'plain(...words)';
    const spy = `const plain = window.open;
      window.open = (...words) => { const popup = ${firstTry}; window.open = plain; console.log('tried'); return popup; };`;
    const app = `<script>${spy}</script>${POPUP_APP}`;
    const { frame, genesys, said } = await embed(open, app);
    await eventually(() => said).toContain('tried');
    await shown(frame, 'button.pkce-sign-in').toBe('Sign in');
    expect(genesys.logins).toEqual([]);
    await frame.click('button.pkce-sign-in');
    await shown(frame).toBe('token mine');
  });
});
