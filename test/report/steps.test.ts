import { expect, it } from 'vitest';
import { migrationSteps } from '../../src/report/steps.js';
import { login } from './samples.js';

it("fills the steps in with each of the app's values once", () => {
  const [client, code, , , cleanUp] = migrationSteps([login(), login({ clientIds: ['client-1', 'client-2'] })]);
  expect(client.detail.match(/Code Authorization \/ PKCE/g)).toHaveLength(1);
  expect(client.detail).toContain('(https://app.example.com/)');
  expect(code.detail).toContain('(js/login.js)');
  expect(cleanUp.detail).toContain('(client-1, client-2)');
});

it('reads well when nothing is known', () => {
  const steps = migrationSteps([]);
  expect(steps).toHaveLength(5);
  expect(JSON.stringify(steps)).not.toMatch(/\(\)|undefined|Genesys/);
});

it('names the alternative where a browser cannot do PKCE', () => {
  const [{ detail }] = migrationSteps([login({ provider: 'twitch' })]);
  expect(detail).toContain('the device code flow');
  expect(detail).not.toContain('no secret');
});

it('points to a twin and --client-id, until the plan has swapped the id', () => {
  const text = (logins) => JSON.stringify(migrationSteps(logins));
  expect(text([login()])).toMatch(/--new-clients FOLDER.*other organisation.*--client-id OLD=NEW/);
  const swapped = text([login({ newClientIds: ['client-9'] })]);
  expect(swapped).toMatch(/new client \(client-9\).*old one \(client-1\)/);
  expect(swapped).not.toMatch(/--new-clients|--client-id/);
});
