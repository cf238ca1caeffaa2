import { testRule } from './cases.js';
import { AUTHORIZE, REPLY, exchange, request } from './snippets.js';

const atType = (code) => code.replace(/response_type: '\w+'/, '«$&»');
const PKCE = `code_challenge: challenge, code_challenge_method: 'S256'`;

testRule('missing-state', {
  silent: {
    'a state': request(`state, ${PKCE}`),
    'a state that is added later': `let url = '${AUTHORIZE}?response_type=token&client_id=id';\nurl += '&state=' + state;\nlocation.assign(url);`,
    "a server's login": `import express from 'express';\nexpress().get('/', (_, res) => res.redirect('${AUTHORIZE}?response_type=code&client_id=id'));`,
    'the helper': `import { redirectWithPkce } from 'pkce-migrate/runtime';\nredirectWithPkce('${AUTHORIZE}?response_type=code&client_id=id');`,
  },
  found: {
    'an implicit request': [atType(request('scope', 'token')), 'has no state'],
    'a PKCE request': [atType(request(PKCE)), 'has no state'],
    'the verifier as state': [atType(request(`state: verifier, ${PKCE}`)), 'The verifier is sent as state'],
  },
});

const KEPT = `sessionStorage.getItem('state')`;
const callback = (check) => `${REPLY}\n${check}\n${exchange()};`;
const unchecked = (check) => callback(check).replace(`grant_type: 'authorization_code'`, '«$&»');

testRule('unverified-state', {
  silent: {
    'a test of the kept state': callback(
      `const kept = ${KEPT};\nif (!kept || query.get('state') !== kept) throw new Error();`,
    ),
    'a test for null': callback(
      `const state = query.get('state');\nif (state === null || state !== ${KEPT}) throw new Error();`,
    ),
    'a test with has': callback(`if (!query.has('state') || query.get('state') !== ${KEPT}) throw new Error();`),
    'undefined against null': callback(
      `const reply = Object.fromEntries(query);\nif (reply.state !== ${KEPT}) throw new Error();`,
    ),
    'a login kept under its state': callback(`const verifier = sessionStorage.getItem('login:' + query.get('state'));`),
    'a check in another module': {
      'app.js': `import { check } from './check.js';\n${callback(`check(query.get('state'));`)}`,
      'check.js': `export function check(state) { if (!state || state !== ${KEPT}) throw new Error(); }`,
    },
    "a server's exchange": `import express from 'express';\nconst { code } = req.query;\n${exchange()};`,
  },
  found: {
    'a state that only another package compares': [
      {
        'app/package.json': '{}',
        'app/main.js': `import '../calls/index.js';\nfetch('/oauth/token', { body: new URLSearchParams({ «grant_type: 'authorization_code'», code: new URLSearchParams(location.search).get('code') }) });`,
        'calls/package.json': '{}',
        'calls/index.js': 'export const hasMoved = (params, call) => params.state !== call.state;',
      },
      'never compares',
    ],
    'no check': [unchecked(''), 'never compares'],
    'a test for presence alone': [unchecked(`if (query.get('state') === null) throw new Error();`), 'never compares'],
    'a test of the type alone': [
      unchecked(`if (typeof query.get('state') !== 'string') throw new Error();`),
      'never compares',
    ],
    'a mismatch that is only logged': [
      unchecked(`if (query.get('state') !== ${KEPT}) console.warn('odd');`),
      'never compares',
    ],
    'null against null': [callback(`if («query.get('state') !== ${KEPT}») throw new Error();`), 'passes when'],
    'undefined loosely against null': [
      callback(`const reply = Object.fromEntries(query);\nif («reply.state != ${KEPT}») throw new Error();`),
      'passes when',
    ],
    'a check that needs a state to run': [
      callback(`const state = query.get('state');\nif (state && «state !== ${KEPT}») throw new Error();`),
      'is skipped',
    ],
  },
});
