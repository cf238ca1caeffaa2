import { afterEach, beforeEach, expect, it, vi } from 'vitest';

function area() {
  const items = new Map();
  return {
    items,
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, String(value)),
    removeItem: (key) => items.delete(key),
  };
}

let localStorage;
beforeEach(() => void (localStorage = area()));
afterEach(() => vi.unstubAllGlobals());

/** Gives a function that brings the tab to the front, and returns its storage. */
async function newTab() {
  vi.resetModules();
  const { tokenStorage } = await import('../../src/runtime/token-storage.js');
  const window = { localStorage, sessionStorage: area(), crypto, btoa };
  return () => (vi.stubGlobal('window', window), tokenStorage);
}

it('keeps the value in one tab, and out of localStorage', async () => {
  const [a, b] = [await newTab(), await newTab()];
  localStorage.setItem('token', 'old-secret');
  a().token = 'secret';
  expect([a().getItem('token'), a().token, 'token' in a()]).toEqual(['secret', 'secret', true]);
  expect([b().getItem('token'), b().token, 'token' in b()]).toEqual([null, undefined, false]);
  expect([...localStorage.items.values()].join()).not.toContain('secret');
});

it.each([
  ['a cleared localStorage', () => localStorage.items.clear()],
  ['removeItem', (storage) => storage.removeItem('token')],
  ['delete', (storage) => delete storage.token],
  ['an empty value', (storage) => storage.setItem('token', '')],
])('is signed out for good by %s in another tab', async (_, signOut) => {
  const [a, b] = [await newTab(), await newTab()];
  a().setItem('token', 'first');
  b().setItem('token', 'second');
  expect(a().getItem('token')).toBe('first');
  signOut(b());
  b().setItem('token', 'of another user');
  expect(a().getItem('token')).toBe(null);
});

it('is not signed out by a new tab that tidies up before its login', async () => {
  const [a, b] = [await newTab(), await newTab()];
  a().setItem('token', 'first');
  if (!b().getItem('token')) b().removeItem('token');
  expect(a().getItem('token')).toBe('first');
});
