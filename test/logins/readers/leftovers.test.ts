// The check of a finished rewrite, given results that a faulty rewrite could leave.
import { expect, it } from 'vitest';
import { inspect } from '../../../src/engine/inspect.js';
import { openProject } from '../../../src/engine/target.js';
import { leftoversOf } from '../../../src/logins/readers/leftovers.js';
import { pageWith } from '../../support/changes.js';
import { fixed, projectOf } from '../../support/project.js';

const APP = pageWith(`const client = require('platformClient').ApiClient.instance;
client.loginImplicitGrant('id', 'https://app.example/');`);

const analysisOf = (files) => inspect(openProject(projectOf(files), {}), {}).analysis;

it.each([
  ['', undefined],
  ['use(withLoginReply(location.hash));', undefined],
  ['use(location.hash);', "location.hash would no longer see the login's reply"],
  ["if (Router.current().includes('access_token')) use();", 'looks for access_token'],
])('with %j left in the result', async (code, reason) => {
  const { texts } = await fixed(APP);
  const after = analysisOf({ ...texts, 'app.js': `${code}\n${texts['app.js']}` });
  expect(leftoversOf(analysisOf(APP).flows, after)).toEqual(
    reason ? [['app.js', expect.stringContaining(reason)]] : [],
  );
});
