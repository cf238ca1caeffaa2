// The edits that the repairs ask for are enough.
import { it } from 'vitest';
import { expectAdviceToWork } from '../support/advice.js';
import { LOGIN, pageWith } from '../support/changes.js';
import { REPLY, exchange, request } from './snippets.js';

const plain = (uri = 'https://app.test/') =>
  `location.href = '${LOGIN}?response_type=code&redirect_uri=${uri}&code_challenge_method=plain&code_challenge=' + codeVerifier;`;
const VERIFIER = "const codeVerifier = createVerifier();\nsessionStorage.setItem('verifier', codeVerifier);";
const KEPT = "sessionStorage.getItem('verifier')";

it.each([
  [
    'plain-challenge',
    `async function login() {\n${VERIFIER}\n${plain('http«→s»://desk.corp/')}\n}`,
    'serve the app over HTTPS',
  ],
  ['plain-challenge', `«→async function login() {»\n${VERIFIER}\n${plain()}\n«→}»`, 'put it in an async function'],
  [
    'verifier-not-cleared',
    `${VERIFIER}\nfunction back(code) {\nif (!code) return;\n«→const verifier = ${KEPT};»\nreturn ${exchange(`code_verifier: «${KEPT}→verifier»`)};\n}`,
    `write const verifier = ${KEPT}`,
  ],
  [
    'unverified-state',
    `const start = () => { ${request('«→state: crypto.randomUUID()»')} };
${REPLY}
if (code && query.get('state') === sessionStorage.getItem('state')) ${exchange()};`,
    'add state=crypto.randomUUID()',
  ],
  [
    'token-in-local-storage',
    `function save(token) {\n  localStorage.setItem('token', token);\n  «local→session»Storage.setItem('loggedIn', 'yes');\n}\nconst canEnter = () => «local→session»Storage.getItem('loggedIn');`,
    'write sessionStorage for localStorage at app.js:3, app.js:5',
  ],
  [
    'token-in-local-storage',
    `localStorage.setItem('token', token);\n«addEventListener('storage', refresh)→new BroadcastChannel('a').onmessage = refresh»;`,
    'use a BroadcastChannel',
  ],
  [
    'token-in-local-storage',
    `function put(key, value) {\n  log(key)«→;»\n  localStorage.setItem(key, value)\n}\nput('access_token', a)\nput('theme', b)`,
    'end the line before with a semicolon',
  ],
])('%s, case %#', (ruleId, code, advice) => expectAdviceToWork(pageWith(code), advice, { only: [ruleId] }));

it('lets a page that opens in a new tab keep the token', () => {
  const files = {
    'index.html': `<a href="stats.html" target="_blank"«→ rel="opener"»>Stats</a>\n<script>localStorage.token = token;</script>`,
    'stats.html': '<script>use(localStorage.token);</script>',
  };
  return expectAdviceToWork(files, 'rel="opener"');
});
