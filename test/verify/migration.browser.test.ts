// The built executable, from an app on the implicit grant to one that signs in.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { JQUERY_URL, OFFLINE_FLAGS, SDK_URL, cli, folderOf } from '../support/browser.js';

const SDK_WIDGET = {
  'queues.html': `<script src="${SDK_URL}"></script>\n<script src="queues.js"></script>\n`,
  'queues.js': `const sdk = require('platformClient');
const region = new URLSearchParams(location.search).get('region');
sdk.ApiClient.instance.setEnvironment(region);
sdk.ApiClient.instance.loginImplicitGrant('queue-board', location.href).then(() => {
  return new sdk.RoutingApi().getRoutingQueues();
});
`,
};

const JQUERY_PAGE = {
  'index.html': `<script src="${JQUERY_URL}"></script>
<button id="sign-in">Sign in</button>
<script>
  var accessToken = new URLSearchParams(location.hash.slice(1)).get('access_token');
  if (accessToken) {
    $.ajax('https://api.mypurecloud.de/api/v2/routing/skills', { headers: { Authorization: 'Bearer ' + accessToken } });
  }
  $('#sign-in').on('click', function () {
    var query = $.param({ client_id: 'skills', response_type: 'token', redirect_uri: 'https://tools.example.com/skills/' });
    location.href = 'https://login.mypurecloud.de/oauth/authorize?' + query;
  });
</script>
`,
};

test.each([
  ['an SDK widget, whose page and parameters are not given', SDK_WIDGET, ['--frame']],
  ['a jQuery page', JQUERY_PAGE, ['--site', 'https://tools.example.com/skills', '--click', '#sign-in']],
])('%s fails as it is, and passes after fix', async (_name, files, flags) => {
  const root = folderOf(files);
  const screenshot = join(folderOf({}), 'failure.png');
  const verify = (...more) => cli('verify', root, ...OFFLINE_FLAGS, '--screenshot', screenshot, ...flags, ...more);

  const before = await verify('--format', 'json');
  const report = JSON.parse(before.stdout);
  expect(before.code).toBe(1);
  expect(report).toMatchObject({ version: 1, passed: false, screenshot });
  expect(report.steps[0]).toEqual({ id: 'request', status: 'fail', message: expect.stringMatching(/implicit grant/) });

  await cli('fix', root);
  expect(await verify()).toMatchObject({ code: 0, stdout: expect.stringMatching(/Passed[^]*client was not checked/) });
});

test('a malformed --map is exit 2', async () => {
  expect(await cli('verify', '--offline', '--map', 'lib.js', folderOf(JQUERY_PAGE))).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('--map takes URL=FILE'),
  });
});
