import { expect, it } from 'vitest';
import { LOGIN } from '../source/support.js';
import { findingsIn } from '../support/project.js';

const page = '<script src="a.js"></script><script src="b.js"></script>';

it.each([
  "settings.type = 'token';",
  "settings.type\n  = 'token';",
  "settings.type /* the grant */ = 'token';",
  "(settings.type) = 'token';",
  "settings.type ||= 'token';",
])('follows a setting that another script of the page assigns: %s', (assignment) => {
  const request = `var settings = {};\nlocation.href = 'https://login.mypurecloud.com/oauth/authorize?response_type=' + settings.type;`;
  expect(findingsIn({ 'index.html': page, 'a.js': request, 'b.js': assignment }, 'implicit-request')).toHaveLength(1);
});

it.each([
  '&lt;script src="a.js"&gt;',
  'Add this script &lt;script src=a.js &gt;',
  '&#60;script src=&#34;a.js&#34;&#62;',
])('does not take a page that shows %s for one that loads it', (shown) => {
  const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'">`;
  const verdict = (body) => findingsIn({ 'index.html': page, 'a.js': LOGIN, 'help.html': policy + body })[0].fix;
  expect([verdict(`<pre>${shown}</pre>`), verdict(page)]).toEqual(['auto', 'manual']);
});

it.each([
  ["'http://0.0.0.0:8080/'", 'manual'],
  ["'http://app.' + domain", 'manual'],
  ["'http://localhost.example.com/'", 'manual'],
  ["'http://localhost:' + port", 'auto'],
  ["'http://app.localhost/'", 'auto'],
  ["'http://' + location.host", 'auto'],
])('a login that returns to %s is %s, by whether browsers offer Web Crypto there', (uri, fix) => {
  const login = LOGIN.replace("'https://app.example.com/'", uri);
  expect(findingsIn({ 'a.js': login }, 'implicit-sdk-login')).toMatchObject([{ fix }]);
});
