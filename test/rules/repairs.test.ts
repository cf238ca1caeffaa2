import { AUTHORIZE, DIGEST, REPLY, exchange, request } from './snippets.js';
import { testRepairs } from '../support/repairs.js';

const START = `function start() {\n  sessionStorage.setItem('verifier', made);\n}\n${REPLY}\n`;
const READ = `const verifier = sessionStorage.getItem('verifier');`;
const REMOVE = `«→\n  sessionStorage.removeItem('verifier');»`;

testRepairs(['verifier-not-cleared', 'verifier-in-local-storage'], {
  repaired: {
    'a read into a variable': `${START}function finish() {\n  ${READ}${REMOVE}\n  return ${exchange()};\n}`,
    'a read in the request': `${START}async function finish() {\n  const reply = await ${exchange(`code_verifier: sessionStorage.getItem('verifier')`)};${REMOVE}\n}`,
    'top-level code behind a test': `${START}if (code) {\n  ${READ}${REMOVE}\n  ${exchange()};\n}`,
    'a property': `${START}if (code) {\n  const verifier = window.sessionStorage.verifier;«→\n  window.sessionStorage.removeItem('verifier');»\n  ${exchange()};\n}`,
    'a constant key': `const KEY = 'verifier';\n${START}if (code) {\n  const verifier = sessionStorage.getItem(KEY);«→\n  sessionStorage.removeItem(KEY);»\n  ${exchange()};\n}`,
    'a read before a retry loop': `${START}async function finish() {\n  ${READ}${REMOVE}\n  if (!verifier) return;\n  const send = () => ${exchange()};\n  while (!(await send()).ok);\n}\nif (code) finish();`,
    localStorage: `${START}if (code) {\n  ${READ}${REMOVE}\n  ${exchange()};\n}`.replace(
      /session(?=Storage\.[gs]et)/g,
      '«local→session»',
    ),
  },
  declined: {
    'a read that follows the start of a login': [
      `${START}if (!code) start();\n${READ}\nif (code) ${exchange()};`,
      'may run before',
    ],
    'a read in a retry loop': [
      `${START}while (code && !done) {\n  ${READ}\n  done = await ${exchange()};\n}`,
      'more than once',
    ],
    'a function that retries itself': [
      `${START}function finish() {\n  ${READ}\n  ${exchange()}.catch(() => finish());\n}`,
      'more than once',
    ],
    'a caller that retries': [
      `${START}async function finish() {\n  ${READ}\n  await ${exchange()};\n}\ntry { await finish(); } catch { await finish(); }`,
      'more than once',
    ],
    'a read for each render': [
      `${START}function Callback() {\n  if (!code) return null;\n  ${READ}\n  useEffect(() => { ${exchange()}; }, []);\n}`,
      'more than once',
    ],
    'two reads': [
      `${START}if (sessionStorage.getItem('verifier')) {\n  ${READ}\n  ${exchange()};\n}`,
      'several places',
    ],
    'a reader of several keys': [
      `${START}function load(key) {\n  const value = sessionStorage.getItem(key);\n  return value;\n}\nload('theme');\nif (code) ${exchange(`code_verifier: load('verifier')`)};`,
      'several places',
    ],
    'a read in a return': [
      `${START}function finish() {\n  return ${exchange(`code_verifier: sessionStorage.getItem('verifier')`)};\n}`,
      'write const verifier =',
    ],
  },
});

const HASHED = '«verifier→await createChallenge(verifier)»';
const METHOD = `code_challenge_method: '«plain→S256»'`;
const PLAIN = request(`code_challenge: verifier, code_challenge_method: 'plain'`);
const FIXED = request(`code_challenge: ${HASHED}, ${METHOD}`);
const inAsync = (code) => `async function login(verifier) {\n  ${code}\n}`;

testRepairs(['plain-challenge'], {
  repaired: {
    'an async function': inAsync(FIXED),
    'a function that nothing waits for': `«→async »function login(verifier) {\n  ${FIXED}\n}\nlogin(made);`,
    'a listener': `button.addEventListener('click', «→async »(event) => {\n  event.preventDefault();\n  ${FIXED}\n});`,
    'a static method': `class Auth {\n  static «→async »login(verifier) {\n    ${FIXED}\n  }\n}`,
    'no method': inAsync(request(`code_challenge: ${HASHED}«→, code_challenge_method: 'S256'»`)),
    'a shorthand with no method': inAsync(
      `const code_challenge = verifier;\n  ${request(`code_challenge«→: await createChallenge(code_challenge), code_challenge_method: 'S256'»`)}`,
    ),
    'a property on its own line': inAsync(
      request(`\n    code_challenge: ${HASHED},«→\n    code_challenge_method: 'S256',»\n    state`),
    ),
    'a concatenation': inAsync(
      `location.href = '${AUTHORIZE}?response_type=code&code_challenge=' + «verifier→(await createChallenge(verifier))» + '&code_challenge_method=«plain→S256»';`,
    ),
    'an escaped verifier': inAsync(
      `location.href = \`${AUTHORIZE}?response_type=code&«→code_challenge_method=S256&»code_challenge=\${encodeURIComponent(${HASHED})}\`;`,
    ),
    'a setter': inAsync(
      `const url = new URL('${AUTHORIZE}?response_type=code');\n  url.searchParams.set('code_challenge', ${HASHED});«→\n  url.searchParams.set('code_challenge_method', 'S256');»\n  location.assign(url);`,
    ),
  },
  declined: {
    'a URL that is returned': [
      `function urlFor(verifier) {\n  return '${AUTHORIZE}?response_type=code&code_challenge=' + verifier;\n}\nlocation.assign(urlFor(made));`,
      'cannot wait',
    ],
    'a URL that is left for the caller': [
      `let url;\nfunction prepare(verifier) {\n  url = '${AUTHORIZE}?response_type=code&code_challenge=' + verifier;\n}\nprepare(made);\nlocation.assign(url);`,
      'cannot wait',
    ],
    'a handler that returns false': [`form.onsubmit = function () {\n  ${PLAIN}\n  return false;\n};`, 'cannot wait'],
    'a later preventDefault': [
      `form.onsubmit = async (event) => {\n  ${PLAIN}\n  event.preventDefault();\n};`,
      'will not wait',
    ],
    'a popup': [inAsync(PLAIN.replace('location.assign', 'window.open')), 'will not wait'],
    'an effect': [`useEffect(() => {\n  ${PLAIN}\n}, []);`, 'cannot wait'],
    'top-level code': [PLAIN, 'cannot wait'],
    'a fallback': [
      inAsync(request(`code_challenge: verifier, code_challenge_method: crypto.subtle ? 'S256' : 'plain'`)),
      'falls back',
    ],
    'a hash with no method': [inAsync(request(`code_challenge: encode(${DIGEST})`)), 'cannot tell'],
    'plain HTTP on a host that is only partly known': [
      inAsync(request(`redirect_uri: 'http://desk.' + domain, code_challenge: verifier`)),
      'plain HTTP',
    ],
    'an app on plain HTTP': [
      inAsync(request(`redirect_uri: 'http://intranet.example.com/', code_challenge: verifier`)),
      'plain HTTP',
    ],
  },
});

const KEPT = `sessionStorage.getItem('state')`;
const SENDS = `function start() {\n  ${request('state')}\n}\n${REPLY}\nconst returned = query.get('state');\n`;

testRepairs(['unverified-state'], {
  repaired: {
    'a refusal': `${SENDS}if (code) {\n  if («→!returned || »returned !== ${KEPT}) throw new Error();\n  ${exchange()};\n}`,
    'an acceptance': `${SENDS}if (code && «→returned && »returned === ${KEPT}) ${exchange()};`,
    'a refusal among conditions': `${SENDS}if (code && «→(!returned || »returned !== ${KEPT}«→)») throw new Error();\nif (code) ${exchange()};`,
    'a callback function': `${SENDS}function finish() {\n  if («→!returned || »returned !== ${KEPT}) return;\n  ${exchange()};\n}`,
  },
  declined: {
    'a check that a first visit passes too': [
      `${SENDS}if (returned !== ${KEPT}) throw new Error();\nif (code) ${exchange()};\nelse start();`,
      'no login is under way',
    ],
    'a request with no state': [
      `${SENDS.replace(', state }', ' }')}if (code && returned === ${KEPT}) ${exchange()};`,
      'may send no state',
    ],
  },
});
