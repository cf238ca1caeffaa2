import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { scanSync } from '../../src/engine/scan.js';
import { decode } from '../../src/source/encoding.js';
import { fixed, projectOf } from '../support/project.js';
import { LOGIN, pageLoading } from './support.js';

const labelled = (label) => `var label = '${label}';\n${LOGIN}`;

// The second byte of 能 in Shift-JIS, and of 功 in Big5, is a backslash.
it.each([
  ['a page', 'sjis', '能', `<meta charset="Shift_JIS">${pageLoading('a.js')}`],
  ['a header', 'big5', '功', `<meta content="text/html; charset=big5">${pageLoading('a.js')}`],
  ['the element', 'sjis', '能', '<meta charset="utf-8"><script charset="x-sjis" src="a.js"></script>'],
  ['its letters', 'sjis', '対応可能', pageLoading('a.js')],
])('fixes a script whose encoding %s shows, and keeps it', async (_, encoding, label, page) => {
  const { texts } = await fixed({ 'index.html': page, 'a.js': labelled(label) });
  const { plan } = await fixed({ 'index.html': page, 'a.js': iconv.encode(labelled(label), encoding) });
  expect(texts['a.js']).toContain('loginWithPkce(');
  expect(plan.changes.find(({ file }) => file === 'a.js').after).toEqual(iconv.encode(texts['a.js'], encoding));
});

it.each([
  ['euc-jp', 'サインインしています'],
  ['euc-kr', '로그인에 실패했습니다'],
  ['big5', '登入失敗，請重試'],
  ['win1251', 'Не удалось войти в систему'],
  ['win1252', 'Größe ändern, déjà l’écran “été”'],
  ['win1250', '<%@ Page CodePage="1250" %>Zażółć'],
  ['gbk', '<?xml version="1.0" encoding="GB2312"?>登录'],
  ['sjis', '<meta charset="utf-8">ログイン画面'],
])('reads %s: %s', (encoding, text) => {
  expect(decode(iconv.encode(text, encoding)).text).toBe(text);
});

it.each([
  ['one letter of Shift-JIS', iconv.encode(labelled('能'), 'sjis')],
  ['ISO-2022-JP', labelled("\x1b$B$'\x1b(B")],
])('names the encoding as the cause of an error in %s', (_, bytes) => {
  expect(scanSync(projectOf({ 'a.js': bytes })).skipped).toEqual([
    { file: 'a.js', reason: expect.stringMatching(/^Syntax error at line 1.* cause is the encoding/) },
  ]);
});
