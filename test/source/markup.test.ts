import { describe, expect, it } from 'vitest';
import { scanSync } from '../../src/engine/scan.js';
import { scriptUrlsIn } from '../../src/source/script-urls.js';
import { findingsIn, fixed, projectOf } from '../support/project.js';
import { LOGIN, placesOf } from './support.js';

const STORE = "localStorage.setItem('access_token', reply.access_token);";
const LINK = 'https://login.mypurecloud.com/oauth/authorize?response_type=token&amp;client_id=abc';

function placeOf(file, text, needle) {
  const lines = text.slice(0, text.indexOf(needle)).split('\n');
  return `${file}:${lines.length}:${lines.at(-1).length + 1}`;
}

describe('true line and column', () => {
  it.each([
    ['a.html', `<p>é &amp; ü</p><script>let a;</script>\r\n\t<script>  ${STORE}</script>`],
    ['b.html', `<SCRIPT LANGUAGE="JavaScript" TYPE="TEXT/JAVASCRIPT">\n<!--\n ${STORE}\n//-->\n</SCRIPT>`],
    ['d.html', `<script lang="json">\n ${STORE}</script>`],
    ['c.html', `<p>\n  <button onclick="${STORE}">`],
    ['e.html', `<script>document.write('<script src="a.js"><\\/script>');\n ${STORE}`],
    ['a.xhtml', `<?xml version="1.0"?>\n<script src="a.js"/><script><![CDATA[\n  ${STORE}\n]]></script>`],
    [
      'a.vue',
      `<template><p v-if="a < b">{{ a<b }}</p></template>\n<script setup lang="TS">\nlet a = <any>b; ${STORE}\n</script>`,
    ],
    ['b.vue', `<template><textarea v-model="a" /><title /></template>\n<script>\n  ${STORE}\n</script>`],
    ['a.svelte', `<button on:click={() => a > "b"}>{a<b}</button>\n<script lang="ts">\n  ${STORE}\n</script>`],
    ['b.svelte', `<svelte:head><title>{a}</title></svelte:head>\n<SCRIPT>\n  ${STORE}\n</SCRIPT>`],
    [
      'a.ejs',
      `<% if (a < b) { %>\n<script>\nvar a = <%- JSON.stringify(\nb) %>;\n<% if (c) { %> ${STORE} <% } %></script><% } %>`,
    ],
    [
      'b.ejs',
      `<script>\nvar a = '<%= b['c'] %>';\n<%- include('one.js') %> <%- include('two.js') %>\n ${STORE}</script>`,
    ],
    [
      'a.hbs',
      `{{!-- <script> }} <!-- --}}\n<script>\nvar a = {{{json b}}};\n{{#if c}} ${STORE} {{else}} d(); {{/if}}</script>`,
    ],
    ['b.hbs', `<script>\nvar a = {{ b }};\n{{~#if c~}} ${STORE} {{~/if~}}</script>`],
    ['a.njk', `{# <!-- #}<script>\n{# it's a note #}{% if a %}var b = {{ c | dump }};{% endif %} ${STORE}</script>`],
    ['a.php', `<?php $a = $b->c; ?>\n<script>var a = <?= $a ?>; ${STORE}</script>`],
    ['a.cshtml', `@model A\n<script>var a = @Html.Raw(Model.B); ${STORE}</script>`],
  ])('of a script in %s', (file, text) => {
    const { findings, skipped } = scanSync(projectOf({ [file]: text }));
    expect(skipped).toEqual([]);
    expect(placesOf(findings)).toEqual([placeOf(file, text, STORE)]);
  });

  it.each(['html', 'vue', 'svelte', 'ejs', 'hbs'])('of a link in .%s', (extension) => {
    const text = `<template>\n  <p>é</p> <A class=b\n    HREF="${LINK}">Sign in</A>\n</template>`;
    const file = `a.${extension}`;
    expect(placesOf(findingsIn({ [file]: text }, 'implicit-request'))).toEqual([placeOf(file, text, 'token&')]);
  });

  it('of a syntax error in a page', () => {
    const { skipped } = scanSync(projectOf({ 'a.html': `<p>\n<script>\n${STORE}\n  var = ;</script>` }));
    expect(skipped).toEqual([{ file: 'a.html', reason: expect.stringContaining('line 4, column 7') }]);
  });
});

it.each([
  ['a.html', `<!-- <script>${STORE}</script> -->`],
  ['b.html', `<script type="text/plain">${STORE}</script><textarea><script>${STORE}</script></textarea>`],
  ['a.ejs', `<%# <script>${STORE}</script> %>`],
  ['a.hbs', `{{!-- {{a}} <script>${STORE}</script> --}}`],
  ['a.njk', `{# <script>${STORE}</script> #}`],
])('finds nothing in code that never runs in %s', (file, text) => {
  expect(findingsIn({ [file]: text })).toEqual([]);
});

describe('server templates', () => {
  it('keeps the template tags in a script that it rewrites', async () => {
    const script = `var user = <%- JSON.stringify(user) %>;\n${LOGIN.replace("'abc'", "'<%= ids['web'] %>'")}`;
    const { plan, texts } = await fixed({ 'views/a.ejs': `<script>\n${script}</script>\n` });
    expect(texts['views/a.ejs']).toContain('var user = <%- JSON.stringify(user) %>;');
    expect(texts['views/a.ejs']).toContain("loginWithPkce(client, '<%= ids['web'] %>'");
    expect(plan.migrated[0].clientIds).toEqual([]);
  });

  it('sees a script element with a template tag before its src', async () => {
    const page = '<script nonce="<%= nonce %>" data-src="other.js" src="/js/login.js"></script>';
    const { texts } = await fixed({ 'views/a.ejs': page, 'public/js/login.js': LOGIN });
    expect(texts['views/a.ejs']).toContain('<script src="/js/pkce-login.js" nonce="<%= nonce %>">');
  });

  it.each([
    ['ejs', "<%- include('../partials/head') %>"],
    ['hbs', '{{> head}}'],
    ['njk', '{% include "partials/head.njk" %}'],
  ])('shares globals with a partial in another folder: %s', (extension, include) => {
    const request = `location.href = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=' + KIND;`;
    const files = {
      [`views/pages/a.${extension}`]: `${include}<script>${request}</script>`,
      [`views/partials/head.${extension}`]: "<script>var KIND = 'token';</script>",
      [`views/partials/unused.${extension}`]: "<script>var KIND = 'code';</script>",
    };
    expect(findingsIn(files, 'implicit-request')).toHaveLength(1);
  });
});

it.each([
  ['a.html', `<script data-if="a > b" data-note="${'long '.repeat(100)}"src=a.js></script>`, ['a.js']],
  ['a.html', '<script>var a = "<!--";</script><script src="a.js"></script><!-- -->', ['a.js']],
  ['a.html', '<!-- <script src="a.js"> --><textarea><script src="b.js"></textarea>&lt;script src="c.js">', []],
  ['a.html', `<script>document.write('<script src="a.js"><\\/script>')</script>`, ['a.js']],
  ['a.php', `<?php echo '<script src="a.js"></script>'; ?><script src="<?= "b" ?>.js">`, ['<?= "b" ?>.js', 'a.js']],
  ['a.pug', "script(defer src='a.js')", ['a.js']],
])('lists the scripts that %s loads: %s', (path, text, urls) => {
  expect(scriptUrlsIn(path, text)).toEqual(urls);
});
