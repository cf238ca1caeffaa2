// The helper where there is no browser: on a server, and in an app's unit tests.
import { afterEach, expect, test, vi } from 'vitest';
import { fakeLogin, hasLoginReply, loginReply, loginWithPkce, persistInSession } from '../../src/runtime/index.js';

afterEach(() => fakeLogin(null));

test('a faked login reaches readers and every login call, until it is undone', async () => {
  const client = { setAccessToken: vi.fn() };
  persistInSession(client);
  fakeLogin({ state: 'mine' });
  for (const caller of [client, client, {}]) {
    expect(await loginWithPkce(caller, 'id', 'uri')).toMatchObject({ accessToken: 'test-token', state: 'mine' });
  }
  expect(client.setAccessToken).toHaveBeenCalledWith('test-token');
  expect(loginReply()).toEqual({ access_token: 'test-token', token_type: 'bearer', expires_in: '3600', state: 'mine' });
  fakeLogin(null);
  expect(hasLoginReply()).toBe(false);
});

test('a faked denial rejects as the SDK does', async () => {
  fakeLogin({ error: 'access_denied', error_description: 'No' });
  await expect(loginWithPkce({}, 'id', 'uri')).rejects.toThrow('[access_denied] No');
  expect(loginReply().access_token).toBeUndefined();
});

test("a login that is not faked stays pending, as the SDK's did", async () => {
  const later = new Promise((resolve) => setImmediate(resolve, 'pending'));
  expect(await Promise.race([loginWithPkce({}, 'id', 'uri'), later])).toBe('pending');
});
