import type { LoginOptions } from './login.js';
import { page } from './page.js';
import { openWithPkce, redirectWithPkce } from './redirect.js';

const LINK_ATTRIBUTE = 'data-pkce-login';

/** Returns the URL unchanged; a click on a link to it then signs in with PKCE. */
export function linkWithPkce<Url extends string | URL | null | undefined>(url: Url, options: LoginOptions = {}): Url {
  if (url && typeof document !== 'undefined') page.links[new URL(String(url), document.baseURI).href] = options;
  return url;
}

function formUrl(form: HTMLFormElement, submitter?: HTMLButtonElement): string {
  const url = new URL(form.getAttribute('action') || '', document.baseURI);
  url.search = '';
  new FormData(form).forEach((value, name) => {
    if (typeof value === 'string') url.searchParams.append(name, value);
  });
  if (submitter && submitter.name) url.searchParams.append(submitter.name, submitter.value);
  return url.href;
}

/** In the place of `form.submit()`, which fires no event. */
export function submitWithPkce(form: HTMLFormElement, options: LoginOptions = {}): void {
  redirectWithPkce(formUrl(form), options);
}

function optionsOf(element: Element): LoginOptions | undefined {
  if (!element.hasAttribute(LINK_ATTRIBUTE)) return page.links[(element as HTMLAnchorElement).href];
  return {
    tokenEndpoint: element.getAttribute(LINK_ATTRIBUTE) || undefined,
    popupInFrame: element.hasAttribute('data-pkce-popup'),
  };
}

function follow(event: Event): void {
  const element = event.currentTarget as Element;
  const options = optionsOf(element);
  const { button, ctrlKey, metaKey, shiftKey, submitter } = event as MouseEvent & { submitter?: HTMLButtonElement };
  if (event.defaultPrevented || !options || button > 1) return;
  event.preventDefault();
  const url =
    event.type === 'submit' ? formUrl(element as HTMLFormElement, submitter) : (element as HTMLAnchorElement).href;
  const name = button || ctrlKey || metaKey || shiftKey ? '_blank' : element.getAttribute('target') || '_self';
  const target = name === '_self' ? window : name === '_top' ? window.top : name === '_parent' && window.parent;
  if (target) redirectWithPkce(url, Object.assign({ target }, options));
  else openWithPkce(url, name, undefined, options);
}

/** Listens on the element itself, after the app's own handlers, which may cancel the event or stop its bubbling. */
function watchElement(event: Event): void {
  const tag = event.type === 'submit' ? 'FORM' : 'A';
  const element = (event.composedPath() as Element[]).find((step) => step.tagName === tag);
  if (element) element.addEventListener(event.type, follow, { once: true });
}

if (typeof document !== 'undefined') {
  ['click', 'auxclick', 'submit'].forEach((type) => {
    window.addEventListener(type, watchElement, true);
  });
}
