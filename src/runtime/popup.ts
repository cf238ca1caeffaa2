import { pkceError } from './errors.js';
import { acceptCallback, endLogin, finishLogin, pause } from './exchange.js';
import { POPUP_MARK, authorizeUrl, failure, newLogin, wrongState } from './login.js';
import type { LoginOptions, PendingLogin } from './login.js';
import { showAbove, showError } from './notice.js';
import { halt } from './page.js';
import { quietly } from './storage.js';

const CUT_OFF = 'a Cross-Origin-Opener-Policy header';

/** Reaches windows of this origin that a Cross-Origin-Opener-Policy has cut off. Only the two know the state. */
function channelFor(state: string | null): BroadcastChannel | undefined {
  return quietly(() => new BroadcastChannel(String(state)));
}

/** In the popup: hands the callback to the page that has the verifier, which then closes this window. */
export function answerOpener(query: URLSearchParams): void {
  halt();
  const message = { pkceCallback: query.toString() };
  const opener = window.opener as Window | null;
  const channel = channelFor(query.get('state'));
  if (opener) opener.postMessage(message, window.location.origin);
  else if (channel) {
    channel.onmessage = () => {
      window.close();
    };
    channel.postMessage(message);
  }
  void pause(2000).then(() => {
    showError(pkceError('lost_opener', `The page that started the login is gone, or cut off by ${CUT_OFF}`));
  });
}

/** Opens the popup, and ends the login or accepts its callback. */
function runPopup(login: PendingLogin, url: string, done: () => void): void {
  const channel = channelFor(login.state);
  let popup: Window | null | undefined;
  let button: HTMLElement | undefined;
  let watch = 0;

  function finish(): void {
    window.clearInterval(watch);
    window.removeEventListener('message', onMessage, true);
    if (button) button.remove();
    if (popup) popup.close();
    if (channel) {
      channel.postMessage('close');
      channel.close();
    }
    done();
  }

  function fail(code: string, description: string): void {
    endLogin(failure(code, description), login);
    finish();
  }

  function receive(event: MessageEvent): void {
    const data = event.data as { pkceCallback?: string } | null;
    if (!data || !data.pkceCallback) return;
    event.stopImmediatePropagation();
    const query = new URLSearchParams(data.pkceCallback);
    if (query.get('state') === login.state) acceptCallback(login, query);
    else endLogin(wrongState());
    finish();
  }

  function onMessage(event: MessageEvent): void {
    if (event.origin === window.location.origin && event.source === popup) receive(event);
  }

  /** A browser allows a popup after a click. */
  function offerButton(): void {
    button = showAbove('button', 'pkce-sign-in', 'Sign in');
    button.addEventListener('click', () => {
      if (!openPopup()) fail('popup_blocked', 'Allow popups. The sandbox of a frame needs allow-popups');
    });
  }

  function openPopup(): boolean {
    // Firefox throws where a sandbox forbids popups.
    const opened = (popup = quietly(() => window.open(url, '_blank', 'width=500,height=700')));
    if (!opened) return false;
    let looksAtLoginPage = 0;
    watch = window.setInterval(() => {
      if (!opened.closed) {
        if (quietly(() => opened.location.href) === undefined) looksAtLoginPage++;
        return;
      }
      window.clearInterval(watch);
      // A popup that is cut off seems to close as the login page arrives, so its answer is still awaited.
      if (looksAtLoginPage < 3) offerButton();
      else watch = window.setTimeout(fail, 1000, 'popup_closed', `The popup was closed, or cut off by ${CUT_OFF}`);
    }, 250);
    return true;
  }

  window.addEventListener('message', onMessage, true);
  if (channel) channel.onmessage = receive;
  if (!openPopup()) offerButton();
}

/** The verifier stays in this page's memory; the popup only brings the code back. */
export function loginInPopup(request: URL, options: LoginOptions): Promise<void> {
  const login = newLogin(request, options, POPUP_MARK);
  return authorizeUrl(request, login)
    .then(
      (url) =>
        new Promise<void>((done) => {
          runPopup(login, url, done);
        }),
    )
    .then(() => finishLogin());
}
