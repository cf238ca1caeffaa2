import { testRule } from './cases.js';
import { AUTHORIZE, REPLY, TOKEN, exchange, request } from './snippets.js';

const inBrowser = (code) => `${REPLY}\n${code}`;
const ISSUED = 'madeUp7hQ2xL9mT4vB8nR1cZ6kJ3sD5gW0yEaUoPi';
const onServer = (code) => `import https from 'node:https';\n${code}`;

testRule('client-secret-in-browser', {
  silent: {
    'a server': onServer(`${exchange('client_secret: process.env.SECRET')};`),
    'an empty secret': inBrowser(`${exchange(`client_secret: ''`)};`),
    'an undefined secret': inBrowser(`${exchange('client_secret: undefined')};`),
    "a payment's secret": inBrowser('confirmPayment({ client_secret: intent.client_secret });'),
    'a form field': inBrowser('save({ clientId: form.id.value, clientSecret: form.secret.value });'),
    ...Object.fromEntries(
      [
        '999',
        'xxxxxxxxxxxxxxxxxxxxxxxx',
        'YOUR_CLIENT_SECRET',
        '<client secret>',
        '${CLIENT_SECRET}',
        'changeme',
        'my-client-secret',
      ].map((text) => [
        `the placeholder ${text}`,
        inBrowser(`const config = { clientId, clientSecret: '${text}', gcClientSecret: '${text}' };`),
      ]),
    ),
    'a placeholder that is sent': inBrowser(`${exchange(`client_secret: 'PASTE-YOUR-SECRET-HERE'`)};`),
    'the name of a field': inBrowser(`const clientSecretField = 'oauth-client-secret-input-1';`),
    'a type': { 'app.ts': inBrowser('interface Client { client_id: string; client_secret: string }') },
  },
  found: {
    'a parameter': [inBrowser(`${exchange(`«client_secret: 'abc'»`)};`), 'client secret'],
    'a long value under a prefixed name': [inBrowser(`const «gcClientSecret = '${ISSUED}'»;`), 'client secret'],
    'the same in a setting': [inBrowser(`window.env = { «GENESYS_OAUTH_SECRET: '${ISSUED}'» };`), 'client secret'],
    'such a value once, where it is sent': [
      inBrowser(`const gcClientSecret = '${ISSUED}';\n${exchange('«client_secret: gcClientSecret»')};`),
      'client secret',
    ],
    'a Basic header': [inBrowser('const basic = «btoa(`${clientId}:${clientSecret}`)»;'), 'client secret'],
    'a build-time variable': [
      inBrowser('const config = { clientId, «clientSecret: import.meta.env.VITE_SECRET» };'),
      'client secret',
    ],
    "the SDK's server login": [inBrowser('client.loginClientCredentialsGrant(id, «clientSecret»);'), 'client secret'],
  },
});

testRule('insecure-transport', {
  silent: {
    HTTPS: request(`redirect_uri: 'https://app.example.com/'`),
    localhost: request(`redirect_uri: 'http://localhost:3000/'`),
    'other loopback names': `fetch('http://127.0.0.1:8080/oauth/token');\nfetch('http://[::1]/oauth/token');\nfetch('http://id.localhost/oauth/token');`,
    'a host that is not known': 'fetch(`http://${host}/oauth/token`);',
    'a link to documentation': `const help = 'http://docs.example.com/oauth/getting-started.html';`,
    'an unrelated request': `${request('state')}\nfetch('http://example.com/weather');`,
    'certificate checks left on': onServer(`https.request('${TOKEN}', { rejectUnauthorized: true });`),
    'a database without checks': `connect({ ssl: { rejectUnauthorized: false } }, access_token);`,
  },
  found: {
    'a token endpoint': [`fetch(«'http://id.example.com/oauth/token'»);`, 'endpoint uses plain HTTP'],
    'a host that starts like localhost': [`fetch(«'http://localhost.example.com/oauth/token'»);`, 'plain HTTP'],
    'an endpoint that is put together': [
      `const base = 'http://id.example.com';\nlocation.assign(base + '/authorize?client_id=id&«response_type=code»');`,
      'endpoint uses plain HTTP',
    ],
    'a redirect URI': [request(`«redirect_uri: 'http://app.example.com/'»`), 'redirect URI'],
    'an escaped redirect URI': [
      `location.assign('${AUTHORIZE}?response_type=code&«redirect_uri=http%3A%2F%2Fapp.example.com»');`,
      'redirect URI',
    ],
    "an SDK's redirect URI": [`client.loginPKCEGrant('id', «'http://app.example.com/'»);`, 'redirect URI'],
    rejectUnauthorized: [onServer(`https.request('${TOKEN}', { «rejectUnauthorized: false» });`), 'Certificate checks'],
    "Node's switch": [`«process.env.NODE_TLS_REJECT_UNAUTHORIZED» = '0';\nfetch('${TOKEN}');`, 'Certificate checks'],
  },
});

const withLogin = (code) => `${request('state', 'token')}\n${code}`;

testRule('secret-in-log', {
  silent: {
    'the word': withLogin(`console.log('No access_token yet');`),
    'facts about the token': withLogin(`console.log(token.length, !!token, token ? 'in' : 'out', token.slice(0, 4));`),
    'other kinds of token': withLogin('console.log(csrfToken, nextPageToken, hasToken);'),
    'the expiry': withLogin('console.log(reply.expires_in);\nuse(reply.access_token);'),
    'what the token fetched': withLogin(
      'const user = await fetch(url, { headers: { Authorization: token } });\nconsole.log(user);',
    ),
  },
  found: {
    'a token': [withLogin(`«console.log('Got', accessToken)»;`), 'log line holds the token'],
    'a whole reply': [
      withLogin('const reply = await response.json();\n«console.debug(reply)»;\nuse(reply.access_token);'),
      'token',
    ],
    "the SDK's result": [`client.loginImplicitGrant('id', uri).then((data) => «console.log(data)»);`, 'token'],
    'a verifier in an error': [withLogin('throw «new Error(`Refused ${codeVerifier}`)»;'), 'error holds the verifier'],
  },
});

const marked = exchange().replace(`grant_type: 'authorization_code'`, '«$&»');

testRule('unhandled-exchange-error', {
  silent: {
    'a status check': inBrowser(`const response = await ${exchange()};\nif (!response.ok) showError();`),
    'try and catch': inBrowser(`try { await ${exchange()}; } catch { showError(); }`),
    'a catch callback': inBrowser(`${exchange()}.then(use).catch(showError);`),
    'a caller that catches': inBrowser(`const trade = () => ${exchange()};\ntrade().then(use, showError);`),
    'a caller that checks': inBrowser(
      `const trade = () => ${exchange()};\nasync function go() { if ((await trade()).ok) show(); }`,
    ),
    'a server': onServer(`const { code } = query;\n${exchange()};`),
  },
  found: {
    'a bare request': [inBrowser(`async function trade() { return (await ${marked}).json(); }`), 'Nothing handles'],
    'a finally alone': [
      inBrowser(`async function trade() { try { await ${marked}; } finally { done(); } }`),
      'Nothing handles',
    ],
    'a catch for something else': [
      inBrowser(`function trade() { ${marked}.then(use); }\nfunction other() { load().catch(showError); }`),
      'Nothing handles',
    ],
  },
});
