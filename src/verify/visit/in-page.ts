// These functions are sent to the browser as text, so each must use nothing from outside itself.

/** `waiting`: there is nothing to do now, but a timer is set for later. */
export type Activity = 'busy' | 'waiting' | 'idle';
export type PageEvent = 'localStorage' | 'alarm' | 'blocked';

declare global {
  interface Window {
    __pkceMigrateReport(event: PageEvent, text: string): Promise<void>;
    __pkceMigrateActivity?(): Promise<Activity>;
    __pkceMigrateGreeted?: boolean;
  }
}

/** Counts the work that a page has under way, so that its end is known however slow the machine is. */
export function trackActivity(longestTimerMs: number): void {
  const SOON_MS = 3000;
  const { setTimeout: nativeTimeout } = window;
  let pending = 0;

  const countCalls = (owner: object | undefined, names: string[]): void => {
    const methods = owner as Record<string, (...args: unknown[]) => Promise<unknown>> | undefined;
    for (const name of names) {
      const native = methods?.[name];
      if (!native) continue;
      methods[name] = function (...args) {
        pending++;
        // The caller gets the derived promise, so that a rejection which it ignores is still reported.
        return native.apply(this, args).finally(() => pending--);
      };
    }
  };
  countCalls(window, ['fetch']);
  countCalls(Response.prototype, ['json', 'text', 'blob', 'arrayBuffer']);
  countCalls(window.SubtleCrypto?.prototype, ['digest']);

  const { send } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.send = function (body) {
    send.call(this, body);
    // A synchronous request is over by now.
    if (this.readyState === XMLHttpRequest.DONE) return;
    pending++;
    this.addEventListener('loadend', () => pending--, { once: true });
  };

  // A delay that keeps coming back is a clock or a poll, which never ends.
  const timers = new Map<number, number>();
  const timesFired = new Map<number, number>();
  const repeats = (delay: number): boolean => (timesFired.get(delay) ?? 0) >= (delay < 100 ? 20 : 2);
  for (const name of ['setTimeout', 'setInterval'] as const) {
    const native = window[name] as (handler: TimerHandler, delay?: number, ...args: unknown[]) => number;
    const tracked: typeof native = (handler, delay, ...args) => {
      const id = native(handler, delay, ...args);
      const wait = Math.round(Number(delay)) || 0;
      if (wait > longestTimerMs || repeats(wait) || timesFired.size > 20) return id;
      timers.set(id, wait);
      nativeTimeout(() => timers.delete(id) && timesFired.set(wait, (timesFired.get(wait) ?? 0) + 1), wait);
      return id;
    };
    Object.assign(window, { [name]: tracked });
  }
  for (const name of ['clearTimeout', 'clearInterval'] as const) {
    const native = window[name];
    Object.assign(window, { [name]: (id: number) => (timers.delete(id), native(id)) });
  }

  // Bridges the moment until the browser reports the request for the next page, or for a popup's.
  const expectPage = (): void => {
    pending++;
    nativeTimeout(() => pending--, 500);
  };
  addEventListener('beforeunload', expectPage);
  const { open } = window;
  window.open = (...args) => (expectPage(), open.apply(window, args));

  type Scheduler = { postTask(task: () => Activity, options: { priority: string }): Promise<Activity> };
  const { scheduler } = window as unknown as { scheduler: Scheduler };
  const activity = (): Activity => {
    const isDueSoon = [...timers.values()].some((delay) => delay <= SOON_MS);
    if (pending > 0 || isDueSoon || document.readyState !== 'complete') return 'busy';
    return timers.size > 0 ? 'waiting' : 'idle';
  };
  // A background task runs only once the page has no other, such as a slice of rendering.
  window.__pkceMigrateActivity = () => scheduler.postTask(activity, { priority: 'background' });
}

/** Reports what a look at the end of a step would miss. */
export function reportEvents(): void {
  const ALARM =
    /error|exception|fail(ed|ure)|crash|went wrong|unable to|cannot|could not|invalid|unauthori[sz]ed|denied|not found|oops/i;
  const report = (event: PageEvent, text: string): void => void window.__pkceMigrateReport(event, text).catch(() => {});
  try {
    report('localStorage', JSON.stringify(localStorage));
  } catch {
    // This frame has no storage.
  }
  document.addEventListener('securitypolicyviolation', ({ disposition, effectiveDirective, blockedURI }) => {
    if (disposition === 'enforce') report('blocked', `${effectiveDirective} blocks ${blockedURI.split('?')[0]}`);
  });

  const reported = new Set<string>();
  const reportAlarms = (changes: MutationRecord[]): void => {
    // Reading the visible text costs a layout, so the cheaper raw text is asked first.
    if (![...new Set(changes.map(({ target }) => target))].some((node) => ALARM.test(node.textContent ?? ''))) return;
    for (const line of document.body?.innerText.split('\n') ?? []) {
      if (reported.has(line) || !ALARM.test(line)) continue;
      reported.add(line);
      report('alarm', line.trim());
    }
  };
  const changes = { childList: true, characterData: true, attributeFilter: ['class', 'style', 'hidden', 'open'] };
  new MutationObserver(reportAlarms).observe(document, { subtree: true, ...changes });
}

/** Makes a callback meet what it would in a new tab. */
export function forgetSessionAt(mark: string): void {
  if (location.href.includes(`=${mark}`)) sessionStorage.clear();
}

/** What a person can read: the page's text, its web components', and the values in its fields. */
export function visibleText(): string {
  const textIn = (root: ParentNode): string[] =>
    [...root.querySelectorAll('*')].flatMap((element) => {
      const isField = element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement;
      if (isField) return element.checkVisibility() ? [element.value] : [];
      const { shadowRoot } = element;
      if (!shadowRoot) return [];
      const shown = [...shadowRoot.children].filter((child) => child.checkVisibility());
      return [...shown.map((child) => (child as HTMLElement).innerText ?? ''), ...textIn(shadowRoot)];
    });
  const title = document.title && `(title: ${document.title})`;
  return [document.body?.innerText ?? '', ...textIn(document), title].join(' ').replace(/\s+/g, ' ').trim();
}

/**
 * Sends the Client App SDK's start-up events, once for each page, and says whether it did. The SDK accepts them only
 * from Genesys's origin, where a host page would leave the frame no storage, so they are made here.
 */
export function greetWidget(origins: string[]): boolean {
  if (window.__pkceMigrateGreeted) return false;
  window.__pkceMigrateGreeted = true;
  for (const hook of ['bootstrap', 'focus']) {
    const data = { protocol: 'purecloud-client-apps', purecloudEventType: 'appLifecycleHook', hook };
    for (const origin of origins) dispatchEvent(new MessageEvent('message', { data, origin, source: parent }));
  }
  return true;
}

export interface Control {
  selector: string;
  label: string;
  /** Its label, names, handler and target. */
  clues: string;
  isVisible: boolean;
}

export function listControls(): Control[] {
  const CONTROLS = 'a, button, input[type=submit], input[type=button], input[type=image], [role=button], [onclick]';
  return [...document.querySelectorAll<HTMLElement>(CONTROLS)].slice(0, 500).flatMap((element) => {
    if (element.matches(':disabled')) return [];
    const { id, localName } = element;
    const attribute = (name: string): string => element.getAttribute(name) ?? '';
    const text = element.textContent?.replace(/\s+/g, ' ').trim();
    const label = (text || attribute('value') || attribute('aria-label') || attribute('title') || id).slice(0, 60);
    const position = [...document.getElementsByTagName(localName)].indexOf(element) + 1;
    const selector = id ? `#${CSS.escape(id)}` : `xpath=(//${localName})[${position}]`;
    const action = element.closest('form')?.getAttribute('action');
    const clues = [label, id, action, ...['class', 'name', 'onclick', 'href'].map(attribute)].join(' ');
    return { selector, label, clues, isVisible: element.checkVisibility() };
  });
}
