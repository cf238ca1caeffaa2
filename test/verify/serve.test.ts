import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reply } from '../../src/verify/http.js';
import { declaredHeaders } from '../../src/verify/serve/host-files.js';
import { mappedFiles, withoutMappedHashes } from '../../src/verify/serve/mapping.js';
import { projectOf } from '../support/project.js';

const NAME = 'Content-Security-Policy';
const POLICY = "connect-src 'self' https://a.example";
const listed = (source) => ({ headers: [{ source, headers: [{ key: NAME, value: POLICY }] }] });

test.each([
  ['www/_headers', `# All pages\r\n/*\r\n  ${NAME}: ${POLICY}\r\n/img/*\r\n  X-Other: 1\r\n`],
  ['www/_headers', `\uFEFFhttps://app.example.com/:folder/*\n  ${NAME}: ${POLICY}\n  Content-Encoding: br`],
  [
    'netlify.toml',
    `[[headers]]\nfor = "/*"\n[headers.values]\n${NAME} = """\nconnect-src 'self'\nhttps://a.example"""`,
  ],
  ['vercel.json', JSON.stringify(listed('/(.*)'))],
  ['firebase.json', JSON.stringify({ hosting: [listed('**/*.@(html|js)')] })],
  ['firebase.json', JSON.stringify({ hosting: listed('**') })],
  ['staticwebapp.config.json', JSON.stringify({ globalHeaders: { [NAME]: POLICY } })],
  [
    'www/.htaccess',
    `# Header set X-Old 1\n<IfModule mod_headers.c>\n\tHeader always set ${NAME} "${POLICY}"\n</IfModule>`,
  ],
  ['nginx.conf', `server {\n  add_header ${NAME} "${POLICY}" always;\n}`],
  ['web.config', `<add name="a"/><customHeaders><add name="${NAME}" value="${POLICY}" /></customHeaders>`],
])('the headers in %s are sent (%#)', (file, text) => {
  const root = projectOf({ [file]: text });
  expect(declaredHeaders(join(root, 'www'), root, new Set())('/desk/')).toEqual({ 'content-security-policy': POLICY });
});

test('a rule for every path covers the first page', () => {
  const root = projectOf({ _headers: '/*\n  X-A: 1' });
  expect(declaredHeaders(root, root, new Set())('/')).toEqual({ 'x-a': '1' });
});

test('a host file that cannot be read is named', () => {
  const [root, warnings] = [projectOf({ 'vercel.json': '{' }), new Set()];
  expect(declaredHeaders(root, root, warnings)('/')).toEqual({});
  expect([...warnings]).toEqual([expect.stringContaining('vercel.json')]);
});

test('a whole URL goes before a pattern, and a pattern keeps other hosts out', () => {
  const root = projectOf({ any: '', one: '' });
  const mapped = mappedFiles({
    'https://cdn.example/sdk/*': join(root, 'any'),
    'https://cdn.example/sdk/1/a.js': join(root, 'one'),
  });
  const fileFor = (url) => mapped.find(({ matches }) => matches(new URL(url)))?.file.slice(-3);
  const urls = ['https://cdn.example/sdk/1/a.js?v=1', 'https://cdn.example/sdk/2/a.js', 'https://cdn.example/b.js'];
  expect(urls.map(fileFor)).toEqual(['one', 'any', undefined]);
  expect(['https://cdn.example', 'https://other.example'].map((host) => mapped[1].mayBeOn(new URL(host)))).toEqual([
    true,
    false,
  ]);
  expect(() => mappedFiles({ 'cdn.example/*': join(root, 'any') })).toThrow('a pattern starts with');
});

test('only a mapped script loses its integrity hash', () => {
  const mapped = mappedFiles({ '*/jquery*.js': join(projectOf({ a: '' }), 'a') });
  const html =
    'é<script src="//cdn.example/jquery-3.js" integrity="one"></script><script src="a.js" integrity="two"></script>';
  const { body } = withoutMappedHashes(
    reply(200, 'text/html', Buffer.from(html)),
    new URL('https://app.example'),
    mapped,
  );
  expect(String(body)).toBe(html.replace('integrity="one"', ' '.repeat(15)));
});
