/** Puts an element above the app. A click removes it. */
export function showAbove(tag: string, className: string, text: string): HTMLElement {
  const element = document.createElement(tag);
  element.textContent = text;
  element.className = className;
  element.style.cssText = 'position:fixed;top:1em;left:1em;z-index:9999;padding:.5em;background:#fff;color:#000';
  element.addEventListener('click', () => {
    element.remove();
  });
  // The helper may run before there is a body.
  ((document.body as HTMLElement | null) || document.documentElement).appendChild(element);
  return element;
}

/** For failures that the implicit grant did not have, and that an app therefore may not show. */
export function showError(error: Error): void {
  console.error(error.message);
  showAbove('p', 'pkce-error', error.message).setAttribute('role', 'alert');
}
