import { testRule } from './cases.js';

const CLIENT = `import platformClient from 'purecloud-platform-client-v2';\nconst client = platformClient.ApiClient.instance;\n`;
const GOOD = `client.loginPKCEGrant('id', 'https://app.example.com/')`;
const BAD = `client.«loginPKCEGrant»('id', 'https://app.example.com/')`;

const app = (code) => CLIENT + code;
const redirectTo = (uri, before = '') => app(`${before}\nclient.loginPKCEGrant('id', ${uri});`);
const marked = (code) => code.replace('loginPKCEGrant', '«loginPKCEGrant»');
const fromNpm = (range, code) => ({
  'package.json': JSON.stringify({ dependencies: { 'purecloud-platform-client-v2': range } }),
  'app.js': app(code),
});
const bundled = (tools, code, more = {}) => ({
  'package.json': JSON.stringify({ dependencies: { 'purecloud-platform-client-v2': '^230.0.0', ...tools } }),
  'app.js': app(code),
  ...more,
});
const page = (url, code) =>
  `<script src="${url}"></script>\n<script>\nconst client = require('platformClient').ApiClient.instance;\n${code}\n</script>`;
const cdn = (version) => `https://sdk-cdn.mypurecloud.com/javascript/${version}/purecloud-platform-client-v2.min.js`;
const fromCdn = (version, code) => ({ 'index.html': page(cdn(version), code) });
const withAmd = (version, code) =>
  `requirejs(['${cdn(`amd/${version}`)}'], (sdk) => {\nconst client = sdk.ApiClient.instance;\n${code}\n});`;
const react = (code, root = '<StrictMode><App /></StrictMode>') => ({
  'App.jsx': app(code),
  'main.jsx': `import { App } from './App.jsx';\nroot.render(${root});`,
});
const framed = (sandbox, code) => ({
  'index.html': `<iframe sandbox="${sandbox}" src="widget.html"></iframe>`,
  'widget.html': page(cdn('latest'), code),
});
const POPUP = `client.loginPKCEGrant('id', uri, { authPopupConfiguration: { usePopup: true } });`;
const QUERY = 'new URLSearchParams(location.search)';
const HASH = 'new URLSearchParams(location.hash.slice(1))';

testRule('broken-sdk-pkce', {
  silent: {
    'a fixed redirect URI': app(`${GOOD}.then(() => show());`),
    "the app's own function": `function loginPKCEGrant(id, uri) {}\nloginPKCEGrant('id', location.href);`,
    'origin and path': redirectTo('location.origin + location.pathname'),
    'the address cut at the query': redirectTo(`location.href.split('?')[0]`),
    'the address cut at either mark': redirectTo(`location.href.split(/[?#]/)[0]`),
    'the address cut twice': redirectTo(`location.href.split('#')[0].split('?')[0]`),
    'the query replaced': redirectTo(`location.href.replace(location.search, '')`),
    'a URL relative to the address': redirectTo(`new URL('callback.html', location.href).href`),
    'parts of a URL': redirectTo('url.origin + url.pathname', 'const url = new URL(location.href);'),
    'a URL with its query emptied': redirectTo('url.href', `const url = new URL(location.href);\nurl.search = '';`),
    'an address kept from the way out': redirectTo(`sessionStorage.getItem('uri') || location.href`),
    'the query read first': app(`const id = ${QUERY}.get('id');\n${GOOD}.then(() => show(id));`),
    'the query passed as state': app(
      `client.loginPKCEGrant('id', uri, { state: location.search }).then((data) => show(data.state));`,
    ),
    'the hash passed as state': app(
      `client.loginPKCEGrant('id', uri, { state: location.hash }).then((data) => show(data.state));`,
    ),
    'the query read in the other branch': app(`if (needsLogin) ${GOOD};\nelse show(${QUERY}.get('id'));`),
    'the query read after a return': app(
      `function start() {\nif (needsLogin) { ${GOOD}; return; }\nshow(location.search);\n}`,
    ),
    'a reader that is defined later and called first': app(
      `const id = read();\n${GOOD};\nfunction read() { return ${QUERY}.get('id'); }`,
    ),
    'routing by hash': app(`${GOOD}.then(() => route(location.hash));`),
    'errors read from both parts': app(
      `const error = ${QUERY}.get('error') || ${HASH}.get('error');\nif (!error) ${GOOD};`,
    ),
    'a test for the code': app(`const code = ${QUERY}.get('code');\nif (code || wanted) ${GOOD};`),
    'an effect without StrictMode': react(`export function App() { useEffect(() => { ${GOOD}; }, []); }`, '<App />'),
    'an effect behind a ref': react(
      `export function App() { const ran = useRef(false);\nuseEffect(() => { if (ran.current) return; ran.current = true; ${GOOD}; }, []); }`,
    ),
    'an effect behind a module flag': react(
      `let once;\nexport function App() { useEffect(() => { if (!once) { once = true; ${GOOD}; } }, []); }`,
    ),
    'a shared promise': react(
      `let login;\nconst signIn = () => (login ??= ${GOOD});\nexport function App() { useEffect(() => { signIn(); }, []); }`,
    ),
    'a listener that an effect adds': react(
      `export function App() { useEffect(() => { button.addEventListener('click', () => ${GOOD}); }, []); }`,
    ),
    'two calls in turn': app(`const signIn = () => ${GOOD};\nawait signIn();\nawait signIn();`),
    'two calls in two branches': app(`const signIn = () => ${GOOD};\nif (a) signIn();\nelse signIn();`),
    'a kept verifier': app(
      `const verifier = sessionStorage.getItem('v') ?? client.generatePKCECodeVerifier(128);\nclient.loginPKCEGrant('id', uri, {}, verifier);`,
    ),
    'the first version that has it': fromNpm('^185.0.0', GOOD),
    'an open range': fromNpm('>=100.0.0', GOOD),
    'the first version without Buffer': withAmd('238.0.0', GOOD),
    'the build that brings its own Buffer': fromCdn('234.0.0', GOOD),
    'a bundler that takes the browser build': bundled({ webpack: '^5.0.0' }, GOOD),
    'a Vite that takes the browser build': bundled({ vite: '^8.0.0' }, GOOD),
    'a polyfill for the bundled source': bundled({ vite: '^5.0.0', 'vite-plugin-node-polyfills': '*' }, GOOD),
    'an alias for the browser build': bundled({ vite: '^5.0.0' }, GOOD, {
      'vite.config.js': `export default { resolve: { alias: { 'purecloud-platform-client-v2': 'purecloud-platform-client-v2/dist/web-cjs/bundle.js' } } };`,
    }),
    'the latest version': fromCdn('latest', GOOD),
    'a Buffer polyfill': withAmd('200.0.0', `window.Buffer = polyfill;\n${GOOD}`),
    'the first version with popups': fromNpm('258.1.0', POPUP),
    'a range that reaches popups': fromNpm('^258.0.0', POPUP),
    'a sandbox that keeps its origin': framed('allow-scripts allow-same-origin', GOOD),
  },
  found: {
    'location.href': [marked(redirectTo('window.location.href')), 'current address', 'error'],
    'location itself': [marked(redirectTo('window.location')), 'current address'],
    'the address in a setting': [
      marked(redirectTo('config.uri', 'const config = { uri: document.URL };')),
      'current address',
    ],
    'the address without its hash': [marked(redirectTo(`location.href.split('#')[0]`)), 'current address'],
    'the address put together': [
      marked(redirectTo('`${location.origin}${location.pathname}${location.search}`')),
      'current address',
    ],
    'the query read in a callback': [app(`${BAD}.then(() => show(${QUERY}.get('id')));`), 'erases', 'warning'],
    'the query read after await': [
      app(`await ${BAD};\nshow(new URL(location.href).searchParams.get('id'));`),
      'erases',
    ],
    'the query read by a named callback': [
      app(`function start() { show(${QUERY}.get('id')); }\n${BAD}.then(start);`),
      'erases',
    ],
    'the query read in another module': [
      {
        'auth.js': app(`export const signIn = () => ${BAD};`),
        'main.js': `import { signIn } from './auth.js';\nimport { id } from './query.js';\nawait signIn();\nshow(id());`,
        'query.js': `export const id = () => ${QUERY}.get('id');`,
      },
      'erases',
    ],
    'state read from the hash': [app(`const state = ${HASH}.get('state');\n${BAD};`), 'fragment', 'warning'],
    'an error looked for in the hash': [app(`if (!location.hash.includes('error=')) ${BAD};`), 'fragment'],
    'an error parsed from the hash': [
      app(`const reply = Object.fromEntries(${HASH});\nif (!reply.error) ${BAD};`),
      'fragment',
    ],
    'a token awaited in the hash': [app(`if (location.hash.includes('access_token')) ${BAD};`), 'fragment'],
    'an effect under StrictMode': [react(`export function App() { useEffect(() => { ${BAD}; }, []); }`), 'StrictMode'],
    'an effect with a flag of its own': [
      react(
        `export function App() { useEffect(() => { let live = true;\nconst go = async () => { if (live) await ${BAD}; };\ngo();\nreturn () => { live = false; }; }, []); }`,
      ),
      'StrictMode',
    ],
    'two calls at once': [
      app(`async function load(what) { await ${BAD}; }\nload('users');\nload('queues').then(show);`),
      'one verifier',
    ],
    'two calls in Promise.all': [
      app(`const load = () => ${BAD};\nawait Promise.all([load(), load()]);`),
      'one verifier',
    ],
    "the app's own code": [app(`const code = ${QUERY}.get('code');\nshowVoucher(code);\n${BAD};`), 'own code'],
    'a code in the redirect URI': [marked(redirectTo(`'https://app.example.com/?code=uk'`)), 'own code'],
    'a verifier that is not kept': [
      app(`client.«loginPKCEGrant»('id', uri, {}, client.generatePKCECodeVerifier(128));`),
      'anew',
    ],
    'a sandbox without storage': [framed('allow-scripts', BAD), 'localStorage'],
    'an old version from npm': [fromNpm('^184.1.0', BAD), 'version 184 of the SDK does not have it'],
    'an old version from the CDN': [fromCdn('129.0.0', BAD), 'version 129 of the SDK does not have it'],
    'an old version from a package CDN': [
      { 'index.html': page('https://cdn.example.com/purecloud-platform-client-v2@150.0.0/dist/web/sdk.js', BAD) },
      'version 150',
    ],
    'a version that needs Buffer': [withAmd('234.0.0', BAD), 'Buffer'],
    'source that Vite bundles': [bundled({ vite: '^5.0.0' }, BAD), 'Buffer', 'error'],
    'source that is imported by its path': [
      { ...bundled({}, BAD), 'app.js': app(BAD).replace(`-v2'`, `-v2/src/purecloud-platform-client-v2/index.js'`) },
      'Buffer',
      'error',
    ],
    'a region that comes from the state in the hash': [
      app(`client.setEnvironment(${HASH}.get('state'));\n${BAD};`),
      'fails here',
      'error',
    ],
    'a popup before it exists': [fromNpm('258.0.0', marked(POPUP)), 'no popup before version 258.1'],
  },
});
