// In each source, «old→new» gives the exact text before and after. All else must stay as it is.
import { describe, expect, it } from 'vitest';
import { expectAdviceToWork } from '../../support/advice.js';
import { LOGIN } from '../../support/changes.js';
import { fixed } from '../../support/project.js';

const CHANGE = /«([^→]*)→([^»]*)»/g;
const SDK = `const client = require('platformClient').ApiClient.instance;\n`;
const signIn = (rest = '', uri = "'https://app.example/'") =>
  `«client.loginImplicitGrant(→loginWithPkce(client, »'id', ${uri}${rest})`;
const REQUEST = `function login() { «location.assign→redirectWithPkce»('${LOGIN}?client_id=a&response_type=«token→code»'); }\n`;
const wrapped = (code, options = '') => `«${code}→withLoginReply(${code}${options})»`;
const HASH = wrapped('location.hash');
const HREF = wrapped('location.href');
const PACKAGE = { 'package.json': '{ "dependencies": { "vite": "5" } }' };

const pageOf = (...scripts) => `<!doctype html>\n${scripts.map((src) => `<script src="${src}"></script>\n`).join('')}`;
const sdkApp = (code, rest) => ({ 'index.html': pageOf('app.js'), 'app.js': `${SDK}${code}\n${signIn(rest)};\n` });
const ownApp = (code) => ({ 'index.html': pageOf('app.js'), 'app.js': `${REQUEST}${code}\n` });
const builtApp = (path, code) => ({
  ...PACKAGE,
  'src/login.js': `import sdk from 'purecloud-platform-client-v2';\nconst client = sdk.ApiClient.instance;\n${signIn()};\n`,
  [path]: `${code}\n`,
});

const side = (files, which) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, text.replace(CHANGE, which)]));
const withoutHelper = (text) => text.replace(/^.*pkce-login.*\n+/gm, '');
const deadlineErrorsOf = (plan) => plan.left.filter(({ ruleId }) => /^(implicit-|fragment-token)/.test(ruleId));

function migrates(cases) {
  it.each(Object.entries(cases))('%s', async (_, files) => {
    const { plan, texts } = await fixed(side(files, '$1'));
    expect(deadlineErrorsOf(plan).map(({ reason }) => reason)).toEqual([]);
    const own = Object.fromEntries(Object.keys(files).map((path) => [path, withoutHelper(texts[path])]));
    expect(own).toEqual(side(files, '$2'));
    expect((await fixed(texts)).plan.changes).toEqual([]);
  });
}

describe('a read that cannot touch the reply stays', () => {
  migrates({
    'the query of a URL': sdkApp(`use(new URL(location.href).searchParams.get('id'), new URL(location).pathname);`),
    'a redirect URI': {
      'index.html': pageOf('app.js'),
      'app.js': `${SDK}const uri = location.href.split('?')[0];\n${signIn('', 'uri')};\n`,
    },
    'the part before the hash': sdkApp(`const [base] = location.href.split('#');\nuse(base);`),
    'a route that is a parameter of another address': sdkApp(`url.searchParams.set('next', location.hash);`),
    'a word that no state can bring back': sdkApp(`if (location.href.includes('dev')) debug();`),
    'a test of the host': sdkApp(`if (location.href.includes('localhost')) debug();`, ', { state: here }'),
    'a test for a route': sdkApp(`if (location.hash === '#/help' || location.hash.startsWith('#/')) help();`),
    'a parser that is asked only for keys of the query': sdkApp(
      `function param(name) {\n  const found = new RegExp('[?&]' + name + '=([^&#]*)').exec(location.href);\n  return found && found[1];\n}\nuse(param('queue'));`,
    ),
    'a tracker, a log and a base': sdkApp(
      `gtag('event', 'view', { page_location: location.href });\nconsole.log(location.hash);\nuse(new URL('a', document.baseURI));`,
    ),
    'a comparison of two locations': sdkApp(`if (window.location !== window.parent.location) framed();`),
    'a route that is kept as state': sdkApp('', ', { state: location.hash }'),
    'an address that is kept to come back to': sdkApp(
      `sessionStorage.setItem('back', location.href);\nfunction back() { location.href = sessionStorage.getItem('back'); }`,
    ),
    'a read after the SDK has wiped the fragment': {
      'index.html': pageOf('app.js'),
      'app.js': `${SDK}function route() { show(location.hash.slice(1)); }\n${signIn()}.then(() => route());\n`,
    },
    'a listener for a new fragment': sdkApp(`addEventListener('hashchange', () => show(location.hash));`),
    'a variable of another kind that is called location': sdkApp(
      'function label(location) { return `${location}`.trim(); }',
    ),
    'a page that only starts the login': {
      'index.html': pageOf('start.js'),
      'start.js': `show(location.hash);\n«location.assign→redirectWithPkce»('${LOGIN}?client_id=a&response_type=«token→code»&redirect_uri=https://app.example/done.html');\n`,
      'done.html': pageOf('done.js'),
      'done.js': `use(«new URLSearchParams(location.hash.slice(1))→loginParams()».get('access_token'));\n`,
    },
  });
});

describe('any other read is wrapped', () => {
  migrates({
    'settings in the state': sdkApp(`const launch = location.search || ${HASH};\nconfigure(launch.slice(1));`),
    'an error after the SDK has refused': {
      'index.html': pageOf('app.js'),
      'app.js': `${SDK}${signIn()}.catch(() => explain(${HASH}));\n`,
    },
    'a word that the state may hold': sdkApp(`if (${HREF}.includes('queueId')) open();`, ', { state: here }'),
    'an anchor that is used as a parser': sdkApp(
      `const parser = document.createElement('a');\nparser.href = ${HREF};\nuse(parser.hash);`,
    ),
    'a pattern for a query, which must take the first field too': ownApp(
      `${HASH}.replace(/[«→#»?&]+([^=&]+)=([^&]*)/g, (_, key, value) => key === 'access_token' && use(value));`,
    ),
    'a test of length': sdkApp(`if (${HASH}.length > 200) spin();`),
    'a fragment that is turned into a query': ownApp(
      `use(new URL(${HREF}.replace('#', '?')).searchParams.get('access_token'));`,
    ),
    'a separator that is not known': sdkApp(`window.after = (mark) => ${HREF}.split(mark)[1].split('&');`),
    'a read behind a test of the path': sdkApp(
      `function tail() {\n  const url = ${HREF};\n  if (url.includes('/done')) return url.split('#')[1];\n}\nuse(tail());`,
    ),
    'an alias of location': sdkApp(`const here = window.location;\nuse(${wrapped('here.hash')});`),
    'an alias of window': sdkApp(`(function (w) { use(${wrapped('w.location.hash')}); })(window);`),
    'a location that is taken from window': sdkApp(
      `function read() {\n  const { location: place } = window;\n  use(${wrapped('place.hash')});\n}`,
    ),
    'a destructured hash': sdkApp(`const { hash, search } = ${wrapped('location')};\nuse(hash, search);`),
    'a destructured parameter': sdkApp(`function read({ hash }) { use(hash); }\nread(${wrapped('location')});`),
    "a component's location": sdkApp(
      `window.View = ({ location: { hash } }) => use({ «hash→hash: withLoginReply(hash)» });`,
    ),
    'a location that goes to a library': sdkApp(`use(Router.parse(${wrapped('window.location')}));`),
    'a part that is chosen at run time': sdkApp(`use(${wrapped('location')}[part]);`),
    "jQuery's attr": sdkApp(`use(${wrapped("$(location).attr('hash')")});`),
    "the document's URL": sdkApp(`use(purl(${wrapped('document.URL')}).fparam('state'));`),
    'a message to the parent': ownApp(
      `if («location.hash.includes('access_token')→loginParams().has('access_token')») parent.postMessage(${HASH}, origin);`,
    ),
    'a fragment that is stored and parsed later': sdkApp(
      `sessionStorage.setItem('tail', ${HASH});\nfunction later() { return new URLSearchParams(sessionStorage.getItem('tail')); }`,
    ),
    'a script that names no token': {
      ...sdkApp(''),
      'index.html': pageOf('app.js', 'b.js'),
      'b.js': `use(${HASH});\n`,
    },
    'an event handler': { ...sdkApp(''), 'index.html': `${pageOf('app.js')}<body onload="use(${HASH})">\n` },
    'a page at the redirect URI with no login call': {
      'index.html': pageOf('app.js'),
      'app.js': `${SDK}${signIn('', "'https://app.example/done.html'")}.then(use);\n`,
      'done.html': pageOf('done.js'),
      'done.js': `use(${HASH});\n`,
    },
    "Vue's route, in a file that nothing imports": builtApp(
      'src/pages/home.js',
      `import { useRoute } from 'vue-router';\nexport const read = () => use(${wrapped('useRoute().hash')});`,
    ),
    "a composable's copy": builtApp(
      'src/home.js',
      `import { useRouteHash } from '@vueuse/router';\nimport 'vue';\nconst tail = useRouteHash('');\nif (${wrapped('tail.value')}.includes('access_token')) use();`,
    ),
    "React Router's snapshot": builtApp(
      'src/Home.jsx',
      `import { useLocation } from 'react-router';\nexport function Home() {\n  const location = useLocation();\n  useEffect(() => use(${wrapped('location')}.hash), [location]);\n}`,
    ),
    "Angular's fragment": builtApp(
      'src/home.js',
      `import '@angular/core';\nexport const watch = (route) => route.fragment.subscribe((text) => use(${wrapped('text', ', { bare: true }')}));`,
    ),
  });
});

describe('a wrapped value does not go back into an address', () => {
  migrates({
    'a redirect URI that is also searched': {
      'index.html': pageOf('app.js'),
      'app.js': `${SDK}const here = ${HREF};\ninspect(here);\n${signIn('', '«here→withoutLoginReply(here)»')};\n`,
    },
    'a fragment that is put back with the query': sdkApp(
      `const tail = ${HASH};\ninspect(tail);\nhistory.replaceState(null, '', «location.pathname + '?a=1' + tail→withoutLoginReply(location.pathname + '?a=1' + tail)»);`,
    ),
    'a default route': sdkApp(
      `location.hash = «location.hash || '#/home'→withoutLoginReply(withLoginReply(location.hash) || '#/home')»;`,
    ),
    'pairs that are written back': sdkApp(
      `const pairs = new URLSearchParams(${HASH}.slice(1));\npairs.set('tab', tab);\nlocation.hash = «pairs.toString()→withoutLoginReply(pairs.toString())»;`,
    ),
    'a page that tests the fragment and forwards it': {
      ...sdkApp(''),
      'index.html': pageOf('forward.js'),
      'forward.js': `if (${HASH}) location.replace(«'app.html' + location.hash→forwardLoginReply('app.html' + location.hash)»);\n`,
      'app.html': pageOf('app.js'),
    },
    'a cut at a position that another read found': sdkApp(
      `const at = «location.href→withLoginReply(location.href)».indexOf('#');\nshow(«location.href→withLoginReply(location.href)».slice(at));`,
    ),
    'a move that keeps the fragment does not clear the reply': ownApp(
      `const tail = location.hash;\nhistory.replaceState(null, '', location.pathname + tail);\nuse(«new URLSearchParams(location.hash.slice(1))→loginParams()».get('access_token'));`,
    ),
  });
});

describe('a wipe of the fragment clears the reply', () => {
  migrates({
    'with the event that the app listens for': ownApp(
      `keep(${HASH}.split('=')[1] + 'access_token', parse(${HASH}).access_token);\naddEventListener('hashchange', draw);\n«→clearLoginReply({ hashchange: true });\n»location.hash = '';`,
    ),
    "through a composable's ref": builtApp(
      'src/home.js',
      `import { useRouteHash } from '@vueuse/router';\nconst tail = useRouteHash('');\nuse(${wrapped('tail.value')});\n«→clearLoginReply();\n»tail.value = '';`,
    ),
    'by a router that moves to the same path': ownApp(
      `function done() {\n  keep(parse(${HASH}).access_token);\n  «→clearLoginReply();\n  »router.replace('/');\n}`,
    ),
  });
});

describe('what can be neither shown harmless nor wrapped declines', () => {
  const library = (code) => `${code}\n${'function pad(){return 1};'.repeat(200)}`;
  it.each([
    ['an address that is assigned to itself', sdkApp('var location = window.location.href;'), 'remove it, then'],
    [
      'a fragment that goes into a query',
      sdkApp(`location.href = '/session?' + location.hash.slice(1);`),
      "'/session?' + location.hash.slice(1) puts the fragment",
    ],
    [
      'a fragment that goes to another site',
      sdkApp(`location.replace('https://other.example/app' + location.hash);`),
      'another site',
    ],
    [
      'a link that hands the token to another page',
      {
        ...ownApp(`use(parse(location.hash).access_token);\nlink.href = 'two.html' + location.hash;`),
        'two.html': pageOf('app.js'),
      },
      'have two.html read it there',
    ],
    [
      "another window's state",
      sdkApp(`if (parent.location.hash.includes('state=')) use();`),
      'parent.location.hash is the address of another window',
    ],
    [
      'a test of text from nowhere',
      sdkApp(`if (Router.current().includes('access_token')) use();`),
      "Router.current().includes('access_token') looks for access_token",
    ],
    [
      'a template',
      builtApp('src/Home.vue', `<template><p v-if="$route.hash.length">Wait</p></template>`),
      'is read in a template',
    ],
    [
      'a library that reads the state',
      {
        ...sdkApp(''),
        'index.html': pageOf('app.js', 'kit.min.js'),
        'kit.min.js': library(`var s=location.hash.split("&state=")[1];`),
      },
      'kit.min.js reads the reply from location.hash',
    ],
    [
      "a library's parser that is asked for the state",
      {
        ...sdkApp(`use(hashParam('state'));`),
        'index.html': pageOf('kit.min.js', 'app.js'),
        'kit.min.js': library(`function hashParam(n){return new URLSearchParams(location.hash.slice(1)).get(n)};`),
      },
      'for hashParam()',
    ],
    [
      'a script that does not parse',
      { ...sdkApp(''), 'index.html': pageOf('app.js', 'b.js'), 'b.js': 'use(location.hash;\n' },
      'b.js',
    ],
  ])('%s', async (_, files, reason) => {
    const { plan } = await fixed(side(files, '$1'));
    expect(plan.changes).toEqual([]);
    expect(deadlineErrorsOf(plan)[0].reason).toContain(reason);
  });
});

describe('the edit that a decline asks for is enough', () => {
  const request = side({ request: REQUEST }, '$1').request;
  const login = `${SDK}client.loginImplicitGrant('id', 'https://app.example/');\n`;
  const app = (code) => ({ 'index.html': pageOf('app.js'), 'app.js': `${code}\n` });
  const token = `new URLSearchParams(location.hash.slice(1)).get('access_token')`;
  it.each([
    ['remove it', app(`${login}«var location = window.location.href;→»`)],
    [
      'in the body of a POST',
      app(
        `${login}fetch(«'/session?' + location.hash.slice(1)→'/session', { method: 'POST', body: location.hash.slice(1) }»);`,
      ),
    ],
    [
      'take it from location.hash',
      app(`${login}if («Router.current()→location.hash».includes('access_token')) use();`),
    ],
    [
      'in place of the fragment',
      app(
        `${request}opener.postMessage({ hash: «location.hash→${token}» }, origin);\nonmessage = (event) => use(«new URLSearchParams(event.data.hash).get('access_token')→event.data.hash»);`,
      ),
    ],
    [
      '{ immediate: true }',
      {
        ...PACKAGE,
        'src/app.js': `import { watch } from 'vue';\n${request}const route = useRoute();\nwatch(() => route.hash, () => use(${token})«→, { immediate: true }»);\n`,
      },
    ],
  ])('%s', (advice, files) => expectAdviceToWork(files, advice));
});

it('declines a library in a vendor folder that reads the reply, and names one that reads only an anchor', async () => {
  const withLibrary = (code) => ({
    ...side(sdkApp(''), '$1'),
    'index.html': pageOf('vendor/kit.js', 'app.js'),
    'vendor/kit.js': `${code}\n${'function pad(){return 1};'.repeat(200)}`,
  });
  const { plan } = await fixed(withLibrary('var e=location.hash.split("#error=")[1];'));
  expect(deadlineErrorsOf(plan)[0].reason).toContain('kit.js reads the reply from location.hash');
  const { reminders } = (await fixed(withLibrary('scroll(location.hash);'))).plan;
  expect(reminders).toContainEqual({ file: 'vendor/kit.js', text: expect.stringContaining('reads location.hash') });
});

it('wraps a read in a script that is loaded by its name', async () => {
  const { texts } = await fixed({
    ...side(sdkApp(`$.getScript('late.js');`), '$1'),
    'late.js': 'use(location.hash);\n',
  });
  expect(texts['late.js']).toContain('use(withLoginReply(location.hash));');
});

it('lets a test for either kind of reply stand, where an app has both SDK logins', async () => {
  const both = (test) => side(sdkApp(`if (${test}) client.loginPKCEGrant('id', 'https://app.example/');`), '$1');
  const hasCode = `new URLSearchParams(location.search).has('code')`;
  expect(deadlineErrorsOf((await fixed(both(`location.hash.includes('access_token') || ${hasCode}`))).plan)).toEqual(
    [],
  );
  expect(deadlineErrorsOf((await fixed(both(hasCode))).plan)[0].reason).toContain(`${hasCode} handles the code`);
});
