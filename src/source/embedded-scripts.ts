// Where a page or component holds code, and what each piece of it can see.
import { extensionOf } from './kinds.js';
import { attributeOf, type Attribute, type Element } from './markup.js';
import type { Range } from './positions.js';

/**
 * The framework that runs a handler, which decides what its names mean. `vue-setup` and `svelte` see the top level of
 * the component's scripts. `vue` and `alpine` see the members of an instance. Vue sees none of the browser's globals.
 */
export type Framework = 'vue-setup' | 'vue' | 'svelte' | 'alpine';

export interface ScriptSite extends Range {
  language: string;
  isModule: boolean;
  element?: Element;
  isHandler?: boolean;
  framework?: Framework;
  /** It is read as one expression, which may start with a brace. */
  isExpression?: boolean;
  /** A script that Astro leaves as it is, so that it can import nothing. */
  isUnbundled?: boolean;
}

const SCRIPT_TYPE = /^\s*(|module|(text|application)\/(x-)?(javascript|ecmascript|babel|jsx|typescript))\s*(;|$)/i;
const VUE_EVENT = /^(@|v-on:)[a-z[]/;
const ALPINE_CODE = /^x-(on:|(init|effect|data)$)/;
const SVELTE_EVENT = /^on:?[a-z]/;

const valueOf = (element: Element, name: string): string => attributeOf(element, name)?.value.toLowerCase() ?? '';

function scriptSite(element: Element, extension: string): ScriptSite[] {
  const { content, attributes } = element;
  if (!content || !SCRIPT_TYPE.test(valueOf(element, 'type')) || valueOf(element, 'runat') === 'server') return [];
  const site = { ...content, element, language: valueOf(element, 'lang') || 'js' };
  const isModule = /^(vue|svelte)$/.test(extension) || valueOf(element, 'type').includes('module');
  if (extension !== 'astro') return [{ ...site, isModule }];
  return [attributes.length ? { ...site, isModule, isUnbundled: true } : { ...site, language: 'ts', isModule: true }];
}

/** `@click` is Alpine's on a page that uses Alpine and not Vue. Alpine's build for strict policies is as closed as Vue. */
function frameworkOfPage(elements: Element[], text: string): Framework {
  const names = new Set(elements.flatMap(({ attributes }) => attributes.map(({ name }) => name.split(/[-:]/, 1)[0])));
  return names.has('x') && !names.has('v') && !text.includes('@alpinejs/csp') ? 'alpine' : 'vue';
}

type HandlerReader = (attribute: Attribute) => Omit<ScriptSite, 'element' | 'isHandler'> | undefined;

function pageHandlers(elements: Element[], text: string, extension: string): HandlerReader {
  let framework: Framework | undefined;
  return ({ name, raw, value }) => {
    const plain = { ...raw, language: 'js', isModule: false };
    if (/^on[a-z]+$/.test(name)) return plain;
    if (name === 'href' && /^javascript:/i.test(value)) return { ...plain, start: raw.start + 'javascript:'.length };
    // In Razor, one @ starts the server's code and two stand for one.
    const written = extension === 'cshtml' ? name.replace(/^@/, '') : name;
    if (!VUE_EVENT.test(written) && !ALPINE_CODE.test(written)) return undefined;
    return { ...plain, framework: (framework ??= frameworkOfPage(elements, text)), isExpression: name === 'x-data' };
  };
}

function vueHandlers(scripts: ScriptSite[], text: string): HandlerReader {
  const isSetup = scripts.some(({ element }) => attributeOf(element!, 'setup'));
  const facts = {
    language: scripts[0]?.language ?? 'js',
    isModule: true,
    framework: isSetup ? 'vue-setup' : 'vue',
  } as const;
  return ({ name, raw }) =>
    VUE_EVENT.test(name)
      ? { ...raw, ...facts, isExpression: /^\s*(async\s+)?function\b/.test(text.slice(raw.start, raw.end)) }
      : undefined;
}

function svelteHandlers(scripts: ScriptSite[], text: string): HandlerReader {
  const facts = { language: scripts[0]?.language ?? 'js', isModule: true, framework: 'svelte' } as const;
  return ({ name, raw: { start, end } }) =>
    SVELTE_EVENT.test(name) && text[start] === '{' && text[end - 1] === '}'
      ? { start: start + 1, end: end - 1, ...facts, isExpression: true }
      : undefined;
}

/** In source order. */
export function scriptSitesOf(path: string, text: string, elements: Element[]): ScriptSite[] {
  const extension = extensionOf(path);
  const scripts = elements.flatMap((element) => scriptSite(element, extension));
  let readHandler = pageHandlers(elements, text, extension);
  if (extension === 'vue') readHandler = vueHandlers(scripts, text);
  if (extension === 'svelte') readHandler = svelteHandlers(scripts, text);
  const handlers = elements.flatMap((element) =>
    element.attributes.flatMap((attribute): ScriptSite[] => {
      const site = readHandler(attribute);
      return site ? [{ ...site, element, isHandler: true }] : [];
    }),
  );
  return [...scripts, ...handlers]
    .filter(({ start, end }) => text.slice(start, end).trim())
    .sort((a, b) => a.start - b.start);
}
