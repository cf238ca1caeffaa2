import { describe, expect, it } from 'vitest';
import { createVerifier, randomState } from '../../src/runtime/index.js';
import { REPLY, URL_SAFE, exchange, request } from '../rules/snippets.js';
import { fixed } from '../support/project.js';
import { testRepairs } from '../support/repairs.js';

const WEAK = 'Math.random().toString(36).slice(2)';
const SEND = request('state');
const KEEP = `sessionStorage.setItem('code_verifier', verifier);`;
const PICK = 'letters.charAt(Math.floor(Math.random() * letters.length))';
const GENERATOR = `function randomText(length) {
  const letters = 'abcdef';
  let text = '';
  for (let i = 0; i < length; i++) text += ${PICK};
  return text;
}\n`;
const ENCODE = `const encode = (bytes) => btoa(String.fromCharCode(...bytes))${URL_SAFE};\n`;

testRepairs(['weak-random', 'short-verifier'], {
  repaired: {
    'a state': `const state = «${WEAK}→randomState()»;\n${SEND}`,
    'a number': `const state = «Math.floor(Math.random() * 1e6)→randomState()»;\n${SEND}`,
    'the clock': request('state: «Date.now()→randomState()»'),
    'a nonce': request('state, nonce: «String(Math.random())→randomState()»'),
    'two halves': `const state = «${WEAK} + ${WEAK}→randomState()»;\n${SEND}`,
    'a prefix': `const state = 'login-' + «${WEAK}→randomState()»;\n${SEND}`,
    'a separator': `const state = «${WEAK}→randomState()» + '|' + page;\n${SEND}`,
    'a UUID function': `«const part = () => ${WEAK};\nconst guid = () => part() + '-' + part();\n→»const state = «guid()→randomState()»;\n${SEND}`,
    'a callback passed by name': `«const hex = (byte) => byte.toString(16);\n→»const verifier = «Array.from(crypto.getRandomValues(new Uint8Array(32)), hex).join('')→createVerifier()»;\n${KEEP}`,
    'a prefix inside an encoding': `const state = btoa('login-' + «Math.random()→randomState()»);\n${SEND}`,
    'a time before a separator': `const state = \`\${Date.now()}:\${«Math.random()→randomState()»}\`;\n${SEND}`,
    'a field of a JSON state': `const state = JSON.stringify({ page: 'home', id: «${WEAK}→randomState()» });\n${SEND}`,
    'a UUID template': `const state = «'xxxx-4xxx'.replace(/x/g, () => ((Math.random() * 16) | 0).toString(16))→randomState()»;\n${SEND}`,
    'a generator that is then unused': `«${GENERATOR}→»const state = «randomText(16)→randomState()»;\n${SEND}`,
    'a generator that also makes ids': `${GENERATOR}row.id = randomText(4);\nconst state = «randomText(16)→randomState()»;\n${SEND}`,
    'a generator of both': `«${GENERATOR}→»const state = «randomText(16)→randomState()»;\nconst verifier = «randomText(43)→createVerifier()»;\n${KEEP}\n${SEND}`,
    'a shuffle nearby': `songs.sort(() => Math.random() - 0.5);\nconst state = «${WEAK}→randomState()»;\n${SEND}`,
    'a function that also stores': `function newState() {\n  const made = «${WEAK}→randomState()»;\n  sessionStorage.setItem('state', made);\n  return made;\n}\n${request('state: newState()')}`,
    'a state by way of storage': `sessionStorage.setItem('s', «${WEAK}→randomState()»);\n${request(`state: sessionStorage.getItem('s')`)}`,
    'a state that may be kept': `const state = sessionStorage.getItem('s') || «${WEAK}→randomState()»;\n${SEND}`,
    'a loop in place': `let state = «''→randomState()»;\n«for (let i = 0; i < 8; i++) state += Math.floor(Math.random() * 10);\n→»${SEND}`,
    'a number in a variable': `«const seed = Math.random();\n→»const state = «seed.toString(36)→randomState()»;\n${SEND}`,
    'a weak verifier': `const verifier = «${WEAK}→createVerifier()»;\n${KEEP}`,
    'a UUID as the verifier': `const verifier = «crypto.randomUUID()→createVerifier()»;\n${KEEP}`,
    'a short verifier': `${ENCODE}use(encode);\nconst verifier = «encode(crypto.getRandomValues(new Uint8Array(32)))→createVerifier()»;\n${KEEP}`,
    'bytes in a variable': `${ENCODE}use(encode);\n«const bytes = crypto.getRandomValues(new Uint8Array(32));\n→»const verifier = «encode(bytes)→createVerifier()»;\n${KEEP}`,
    'bytes filled in place': `${ENCODE}use(encode);\n«const bytes = new Uint8Array(32);\nwindow.crypto.getRandomValues(bytes);\n→»const verifier = «encode(bytes)→createVerifier()»;\n${KEEP}`,
    'a verifier in a stored object': `const verifier = «${WEAK}→createVerifier()»;\nsessionStorage.setItem('login', JSON.stringify({ verifier, tab: Math.random() }));\n${REPLY}\n${exchange(`code_verifier: JSON.parse(sessionStorage.getItem('login')).verifier`)};`,
    'a method in TypeScript': {
      'app.ts': `export class Auth {\n  login(): void {\n    const state: string = «${WEAK}→randomState()»;\n    ${SEND}\n  }\n}`,
    },
  },
  declined: {
    'a time that also sets an expiry': [
      `const state = Date.now();\nconst expiry = state + 60000;\n${SEND}`,
      'cannot separate',
    ],
    'a time that is data': [
      `const state = JSON.stringify({ startedAt: Date.now(), page });\n${SEND}`,
      'cannot separate',
    ],
    'a choice among words': [
      `const state = ['inbox', 'queues'][Math.floor(Math.random() * 2)].toString();\n${SEND}`,
      'cannot separate',
    ],
    'a state that is cut by position': [
      `const state = ${WEAK} + page;\n${SEND}\ngo(query.get('state').slice(11));`,
      'form of its state',
    ],
    'a verifier that is added to': [`let verifier = ${WEAK};\nverifier += ${WEAK};\n${KEEP}`, 'cannot separate'],
    'a verifier that is encoded afterwards': [
      `let verifier = ${WEAK};\nverifier = toHex(verifier);\n${KEEP}`,
      'cannot separate',
    ],
    'a time that is read back': [
      `const state = String(Date.now());\n${SEND}\nconst age = Date.now() - Number(query.get('state'));`,
      'form of its state',
    ],
    'a state whose length is checked': [
      `${GENERATOR}const state = randomText(16);\n${SEND}\nif (reply.state.length !== 16) fail();`,
      'form of its state',
    ],
    'a number that is parsed from storage': [
      `const state = Math.random();\n${SEND}\nuse(JSON.parse(sessionStorage.state));`,
      'form of its state',
    ],
    'a number in TypeScript': [
      { 'app.ts': `const state: number = Math.random();\nremember(state);\n${request('state: `${state}`')}` },
      'cannot separate',
    ],
    'a shared function with effects': [
      `function next() {\n  track();\n  return ${WEAK};\n}\nrow.id = next();\n${request('state: next()')}`,
      'cannot separate',
    ],
    'a loop with other work': [
      `let state = '';\nfor (let i = 0; i < 8; i++) {\n  state += Math.floor(Math.random() * 10);\n  progress(i);\n}\n${SEND}`,
      'cannot separate',
    ],
    'a verifier with another part': [`const verifier = userId + ${WEAK};\n${KEEP}`, 'cannot separate'],
    'bytes that have another use': [
      `${ENCODE}const bytes = crypto.getRandomValues(new Uint8Array(32));\nconst verifier = encode(bytes);\nseed(bytes);\n${KEEP}`,
      'cannot separate',
    ],
    'a verifier that is still bytes': [
      `const verifier = crypto.getRandomValues(new Uint8Array(32));\nsessionStorage.setItem('code_verifier', toHex(verifier));`,
      'cannot separate',
    ],
    'a server': [
      `import express from 'express';\nconst verifier = ${WEAK};\nsend({ code_verifier: verifier });`,
      'outside a browser',
    ],
    'code that a server renders': [
      {
        'package.json': '{ "dependencies": { "next": "14" } }',
        'app.js': `const state = ${WEAK};\nexport function login() { ${SEND} }`,
      },
      'outside a browser',
    ],
  },
});

describe('what a repair puts in', () => {
  it('holds 64 bytes for a verifier and 128 bits for a state', ({ onTestFinished }) => {
    globalThis.window = globalThis;
    onTestFinished(() => void delete globalThis.window);
    expect(createVerifier()).toMatch(/^[\w-]{86}$/);
    expect(randomState()).toMatch(/^[\da-f]{32}$/);
  });

  it('leaves a generator in another module to its other users', async () => {
    const text = `export ${GENERATOR}`;
    const app = `import { randomText } from './text.js';\nrow.id = randomText(4);\nconst state = randomText(16);\n${SEND}\n`;
    const { texts } = await fixed({ 'text.js': text, 'app.js': app });
    expect(texts['text.js']).toBe(text);
    expect(texts['app.js']).toContain('row.id = randomText(4);\nconst state = randomState();');
  });
});
