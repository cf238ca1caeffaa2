// The scripts of a page, and which of them could meet the callback's address before the helper does.
import { memo } from '../../model/memo.js';
import { attributeOf, type Element } from '../../source/markup.js';
import type { SourceFile } from '../../source/parse.js';
import { resolveScriptUrl } from '../../source/resolve.js';

export interface PageScript {
  element: Element;
  isModule: boolean;
  /** Its `src` as written. */
  url?: string;
  /** The project's file at that URL. */
  path?: string;
}

export const LIBRARY_URL =
  /jquery|bootstrap|unpkg|jsdelivr|cdnjs|ajax\.(googleapis|aspnetcdn)|gstatic|fontawesome|tailwind|purecloud|pure\.cloud|genesys|\/\/[\w.-]*cdn/i;
const TRACKER_URL = /sentry|segment|analytics|track|\brum\b|bugsnag|rollbar|logrocket|amplitude|mixpanel|pendo|heap/i;
const RUNNABLE_TYPE = /^\s*$|module|script|babel|jsx/i;
/** A script that adds another script may be a tracker's snippet. */
const MAY_READ_ADDRESS = /\b(location|history)\b|document\.(URL|documentURI|baseURI)|createElement\((['"`]script|\w\))/;
const CHANGES_ADDRESS = /(replace|push)State|location\.(replace|assign)\(|location(\.(href|search|pathname))?\s*=[^=]/;

export const scriptsOn = memo(({ project, path: page, elements, text }: SourceFile): PageScript[] =>
  elements.flatMap((element) => {
    const type = attributeOf(element, 'type')?.value ?? '';
    if (element.tag !== 'script' || !RUNNABLE_TYPE.test(type)) return [];
    const source = attributeOf(element, 'src');
    const url = source && text.slice(source.raw.start, source.raw.end);
    return { element, isModule: /module/i.test(type), url, path: url && resolveScriptUrl(project, page, url) };
  }),
);

function codeOf(page: SourceFile, { element: { content }, url, path }: PageScript): string {
  return url === undefined ? page.text.slice(content?.start ?? 0, content?.end ?? 0) : page.project.text(path ?? '');
}

function mayReadAddress(page: SourceFile, script: PageScript): boolean {
  const { url } = script;
  if (url && /^(https?:)?\/\//i.test(url)) return TRACKER_URL.test(url) || !LIBRARY_URL.test(url);
  return MAY_READ_ADDRESS.test(codeOf(page, script));
}

/** The classic scripts that may read the address. They run before every module and bundle, wherever they stand. */
export const earlyScriptsOn = memo((page: SourceFile): PageScript[] =>
  scriptsOn(page).filter((script) => !script.isModule && mayReadAddress(page, script)),
);

export const changesAddress = (page: SourceFile, script: PageScript): boolean =>
  CHANGES_ADDRESS.test(codeOf(page, script));
