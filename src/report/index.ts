import type { Report } from '../model/report.js';
import { jsonText } from './escape.js';
import type { Format, Renderer, RenderOptions } from './formats.js';

export { FORMATS, type Format, type RenderOptions } from './formats.js';

// Loaded on demand: a run pays only for the format that it prints.
const RENDERERS: Record<Format, () => Promise<Renderer>> = {
  pretty: async () => (await import('./pretty.js')).renderPretty,
  json: async () => jsonText,
  sarif: async () => (await import('./sarif.js')).renderSarif,
  github: async () => (await import('./github.js')).renderGithub,
  gitlab: async () => (await import('./gitlab.js')).renderGitlab,
  markdown: async () => (await import('./markdown.js')).renderMarkdown,
  html: async () => (await import('./html/page.js')).renderHtml,
};

/** The report as text that ends in a line break. The same report and options give the same bytes. */
export async function render(report: Report, format: Format, options: RenderOptions = {}): Promise<string> {
  return (await RENDERERS[format]())(report, options);
}
