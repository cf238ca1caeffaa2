// The app's own tests, once its logins are rewritten: the plain ones are updated, and the others named.
import { FAKE, importOfFake } from '../logins/app-tests/fake.js';
import { staleTestsOf, type StaleTest } from '../logins/app-tests/stale.js';
import { updateTest } from '../logins/app-tests/update.js';
import type { Reminder } from '../model/plan.js';
import { isUnitTest } from '../source/kinds.js';
import type { Project } from '../source/project.js';
import { filesLeftImplicit, reminderAt, type Inspection } from './inspect.js';

function staleTests(start: Inspection, end: Inspection): StaleTest[] {
  const [before, after] = [start.analysis.project, end.analysis.project];
  const left = filesLeftImplicit(end);
  const flows = start.analysis.flows.filter(({ siteFiles }) => !siteFiles.every(({ path }) => isUnitTest(path)));
  const rewritten = flows.filter(
    ({ siteFiles }) =>
      siteFiles.some(({ path, text }) => after.text(path) !== text) &&
      !siteFiles.some(({ path }) => left.includes(path)),
  );
  const untouched = flows.flatMap((flow) => (rewritten.includes(flow) ? [] : flow.siteFiles.map(({ path }) => path)));
  const tests = new Map(
    rewritten.flatMap((flow) => staleTestsOf(flow, after, untouched)).map((test) => [test.path, test]),
  );
  const isUpdated = (path: string): boolean => after.text(path).includes(FAKE) && !before.text(path).includes(FAKE);
  return [...tests.values()].filter(({ path }) => !isUpdated(path));
}

/** Adds the updates to the rewrites of `end`, and says whether there are any. */
export function addTestUpdates(start: Inspection, end: Inspection): boolean {
  const updated = staleTests(start, end).filter((test) => {
    const file = end.analysis.project.file(test.path);
    return file && end.ledger.attempt([], undefined, (rewrite) => updateTest(file, test, rewrite));
  });
  return updated.length > 0;
}

function linesToWrite(project: Project, { path, helper, methods }: StaleTest): string {
  const file = project.file(path);
  const imported = file && importOfFake(file, helper)?.text.trim();
  if (imported) {
    const onClient = methods.length
      ? ' What the login was called with is then in client.clientId and client.redirectUri.'
      : '';
    return `Add \`${imported}\`, and in place of that write \`${FAKE}({ access_token: 'test-token' })\` before the app's code runs, or \`${FAKE}({ error: 'access_denied' })\` for a denial.${onClient}`;
  }
  if (!helper && methods.length) return 'Mock loginPKCEGrant in its place.';
  return helper && methods.length
    ? "In its place write `globalThis.loginWithPkce = async () => ({ accessToken: 'test-token' })`."
    : 'Answer the login request with `?code=test&state=` and the state that it sent, and the token request with `{ "access_token": "test-token" }`.';
}

export const testReminders = (start: Inspection, end: Inspection): Reminder[] =>
  staleTests(start, end).map((test) => {
    const { project } = end.analysis;
    const [offset = 0] = test.offsets;
    const text = `This test stands in for the old login, and may now fail. ${linesToWrite(project, test)}`;
    return reminderAt(project, { path: test.path, start: offset, end: offset }, text);
  });
